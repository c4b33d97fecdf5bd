package term

import "unicode/utf8"

// IsNameStart reports whether c is in PN_CHARS_BASE of the Turtle and N-Quads
// grammars, which is XML's NameStartChar less the colon and the underscore.
func IsNameStart(c rune) bool {
	if c < 0xC0 {
		return 'a' <= c|0x20 && c|0x20 <= 'z'
	}
	return c <= 0x2FF && c != 0xD7 && c != 0xF7 ||
		0x370 <= c && c <= 0x1FFF && c != 0x37E ||
		c == 0x200C || c == 0x200D ||
		0x2070 <= c && c <= 0x218F ||
		0x2C00 <= c && c <= 0x2FEF ||
		0x3001 <= c && c <= 0xD7FF ||
		0xF900 <= c && c <= 0xFDCF ||
		0xFDF0 <= c && c <= 0xFFFD ||
		0x10000 <= c && c <= 0xEFFFF
}

// IsNameChar reports whether c is in PN_CHARS, which is XML's NameChar less the
// colon and the full stop.
func IsNameChar(c rune) bool {
	return IsNameStart(c) || '0' <= c && c <= '9' || c == '_' || c == '-' ||
		c == 0xB7 || 0x300 <= c && c <= 0x36F || c == 0x203F || c == 0x2040
}

// LabelLength returns the length of the blank node label that text begins
// with, or 0. A label may hold full stops, but not end in one.
func LabelLength(text []byte) int {
	length := 0
	for at := 0; at < len(text); {
		c := text[at]
		if 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || c == '_' {
			at++
			length = at
			continue
		}
		if c < utf8.RuneSelf && c != '-' && c != '.' {
			return length
		}
		char, size := utf8.DecodeRune(text[at:])
		switch {
		case char == utf8.RuneError && size == 1, at == 0 && !IsNameStart(char):
			return length
		case IsNameChar(char):
			length = at + size
		case char != '.':
			return length
		}
		at += size
	}
	return length
}

// TagLength returns the length of the letters, digits and hyphens that text
// begins with.
func TagLength(text []byte) int {
	for i, c := range text {
		if c != '-' && (c < '0' || c > '9') && (c|0x20 < 'a' || c|0x20 > 'z') {
			return i
		}
	}
	return len(text)
}
