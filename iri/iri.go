// Package iri splits, resolves and shortens IRI references as RFC 3986
// describes. Unlike net/url it never re-encodes or tidies anything, because a
// changed IRI is a different RDF term.
package iri

import "strings"

// parts holds the five components of RFC 3986 appendix B. Each keeps its
// delimiter, so an absent part ("") differs from an empty one ("?").
type parts struct {
	scheme, authority, path, query, fragment string
}

func split(ref string) parts {
	var p parts
	if i := strings.IndexByte(ref, '#'); i >= 0 {
		ref, p.fragment = ref[:i], ref[i:]
	}
	if i := strings.IndexByte(ref, '?'); i >= 0 {
		ref, p.query = ref[:i], ref[i:]
	}
	if i := strings.IndexByte(ref, ':'); i > 0 && strings.IndexByte(ref[:i], '/') < 0 {
		p.scheme, ref = ref[:i+1], ref[i+1:]
	}
	if strings.HasPrefix(ref, "//") {
		end := len(ref)
		if i := strings.IndexByte(ref[2:], '/'); i >= 0 {
			end = i + 2
		}
		p.authority, ref = ref[:end], ref[end:]
	}
	p.path = ref
	return p
}

// IsAbsolute reports whether ref begins with a well-formed scheme and a colon.
func IsAbsolute[Text string | []byte](ref Text) bool {
	for i := range len(ref) {
		switch c := ref[i]; {
		case 'a' <= c|0x20 && c|0x20 <= 'z':
		case i == 0:
			return false
		case c == ':':
			return true
		case '0' <= c && c <= '9', c == '+', c == '-', c == '.':
		default:
			return false
		}
	}
	return false
}

// Resolve resolves ref against base by RFC 3986 section 5.2. A reference that
// has a scheme is returned as it stands, dot segments and all.
func Resolve(base, ref string) string {
	r := split(ref)
	if r.scheme != "" {
		return ref
	}
	t := resolve(split(base), r)
	return t.scheme + t.authority + t.path + t.query + t.fragment
}

func resolve(base, ref parts) parts {
	ref.scheme = base.scheme
	if ref.authority != "" {
		ref.path = removeDotSegments(ref.path)
		return ref
	}
	ref.authority = base.authority
	switch {
	case ref.path == "":
		ref.path = base.path
		if ref.query == "" {
			ref.query = base.query
		}
		return ref
	case ref.path[0] == '/':
	case base.authority != "" && base.path == "":
		ref.path = "/" + ref.path
	default:
		ref.path = base.path[:strings.LastIndexByte(base.path, '/')+1] + ref.path
	}
	ref.path = removeDotSegments(ref.path)
	return ref
}

// removeDotSegments is RFC 3986 section 5.2.4.
func removeDotSegments(in string) string {
	if !strings.HasPrefix(in, ".") && !strings.Contains(in, "/.") {
		return in
	}
	out := make([]byte, 0, len(in))
	for in != "" {
		switch {
		case strings.HasPrefix(in, "../"):
			in = in[3:]
		case strings.HasPrefix(in, "./"), strings.HasPrefix(in, "/./"):
			in = in[2:]
		case in == "/.":
			in = "/"
		case strings.HasPrefix(in, "/../"):
			in, out = in[3:], dropLastSegment(out)
		case in == "/..":
			in, out = "/", dropLastSegment(out)
		case in == "." || in == "..":
			in = ""
		default:
			end := len(in)
			if i := strings.IndexByte(in[1:], '/'); i >= 0 {
				end = i + 1
			}
			in, out = in[end:], append(out, in[:end]...)
		}
	}
	return string(out)
}

func dropLastSegment(path []byte) []byte {
	end := len(path) - 1
	for end > 0 && path[end] != '/' {
		end--
	}
	return path[:max(end, 0)]
}
