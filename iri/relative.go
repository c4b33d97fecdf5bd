package iri

import (
	"strings"
	"unicode/utf8"
)

// Relative returns the reference that RDG writes for target when base is the
// entry before it. Resolve(base, Relative(base, target)) is always target,
// provided that target has a scheme.
func Relative(base, target string) string {
	b, t := split(base), split(target)
	var ref string
	switch {
	case b.scheme != t.scheme:
		return target
	case b.authority != t.authority:
		ref = target[len(t.scheme):]
	case b.path != t.path:
		ref = relativePath(b.path, t.path, target[len(t.scheme)+len(t.authority):])
	case b.query != t.query:
		ref = target[len(target)-len(t.query)-len(t.fragment):]
	default:
		ref = t.fragment
	}
	if ref == "" {
		return target
	}
	// Equal parts settle nearly every case without building the resolved IRI.
	if r := split(ref); r.scheme == "" && resolve(b, r) == t || Resolve(base, ref) == target {
		return ref
	}
	return target
}

// relativePath shortens tail, which is path followed by its query and fragment.
func relativePath(basePath, path, tail string) string {
	shared := 0
	for i := 0; i < len(basePath) && i < len(path) && basePath[i] == path[i]; i++ {
		if path[i] == '/' {
			shared = i + 1
		}
	}
	ups := strings.Count(basePath[shared:], "/")
	if ups == 0 {
		return tail[shared:]
	}
	if len("../")*ups > utf8.RuneCountInString(path[:shared]) {
		return tail
	}
	return strings.Repeat("../", ups) + tail[shared:]
}
