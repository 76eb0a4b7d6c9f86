package table

import "strings"

func skipSpace(text string) string {
	for text != "" && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}

// valueSize returns the length of the JSON value that text begins with, or -1 if
// that does not end within it. It looks only at quotes and brackets.
func valueSize(text string) int {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; c {
		case '"':
			for i++; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
			if depth == 0 && i < len(text) {
				return i + 1
			}
		case '{', '[':
			depth++
		case '}', ']', ',', ' ', '\t', '\n':
			if depth == 0 {
				return max(i, 1)
			}
			if c == '}' || c == ']' {
				depth--
				if depth == 0 {
					return i + 1
				}
			}
		}
	}
	return -1
}

// eachMember visits the members of the object that text begins with, until visit
// returns false. from is the text from the member's value on, and is not empty.
// It reports whether it came to a proper end of the object.
func eachMember(text string, visit func(name, from string) bool) bool {
	rest, more := strings.CutPrefix(text, "{")
	for more {
		rest = skipSpace(rest)
		if strings.HasPrefix(rest, "}") {
			return true
		}
		size := valueSize(rest)
		if size < 2 || rest[0] != '"' {
			return false
		}
		from, hasColon := strings.CutPrefix(skipSpace(rest[size:]), ":")
		from = skipSpace(from)
		if !hasColon || from == "" || !visit(unquote(rest[:size]), from) {
			return false
		}
		size = valueSize(from)
		if size < 0 {
			return false
		}
		rest = skipSpace(from[size:])
		if strings.HasPrefix(rest, "}") {
			return true
		}
		rest, more = strings.CutPrefix(rest, ",")
	}
	return false
}
