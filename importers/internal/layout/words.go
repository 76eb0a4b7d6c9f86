package layout

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Meaning is a set of things that a header's words say.
type Meaning uint32

// The meanings that words can have.
const (
	SaysPickup Meaning = 1 << iota
	SaysDropoff
	SaysLatitude
	SaysLongitude
	SaysX
	SaysY
	SaysTime     // a moment
	SaysDate     // a day
	SaysRequest  // when the ride was asked for
	SaysID       // an identifier
	SaysPlace    // a zone, station or the like
	SaysName     // as opposed to a number
	SaysRegion   // something too large to be a useful place
	SaysDistance // a length
	SaysDuration // or a part of a time, such as the hour
	SaysPerson   // a driver, vehicle or rider, never to be stored
	SaysAmount   // money, a count or the like
	SaysVehicle  // which is also SaysPerson
	SaysSpeed
	SaysFiller // known, but of no consequence
)

const eitherSide = SaysPickup | SaysDropoff

// Metres returns the length of the unit that a word names, or 0.
func Metres(word string) float64 { return metresPer[strings.ToLower(word)] }

// Words splits a header into lower-case words, at separators, digits and
// changes of case, and between known words that are run together.
func Words(header string) []string {
	var words []string
	for _, chunk := range cut(withoutAccents(header), func(a, b, _ rune) bool { return unicode.IsDigit(a) != unicode.IsDigit(b) }) {
		if known := segment(strings.ToLower(chunk)); known != nil {
			words = append(words, known...)
			continue
		}
		for _, part := range cut(chunk, func(a, b, c rune) bool { return unicode.IsUpper(b) && (unicode.IsLower(a) || unicode.IsLower(c)) }) {
			if known := segment(strings.ToLower(part)); known != nil {
				words = append(words, known...)
			} else {
				words = append(words, strings.ToLower(part))
			}
		}
	}
	return words
}

func withoutAccents(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(s))
}

// cut splits s at all but letters and digits, and between a and b wherever
// boundary(a, b, the one after) holds.
func cut(s string, boundary func(a, b, c rune) bool) []string {
	var parts []string
	for field := range strings.FieldsFuncSeq(s, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		runes, start := []rune(field+" "), 0
		for i := 1; i < len(runes); i++ {
			if i == len(runes)-1 || boundary(runes[i-1], runes[i], runes[i+1]) {
				parts, start = append(parts, string(runes[start:i])), i
			}
		}
	}
	return parts
}

// segment splits s into the fewest known words, or returns nil. Short words
// could spell almost anything, so one letter must come first or last, and a
// word of three letters or more must be among them unless s is as short as "ox".
func segment(s string) []string {
	if len(s) > 48 {
		return nil
	}
	best := make([][]string, len(s)+1)
	best[0] = []string{}
	for end := 1; end <= len(s); end++ {
		for start := range end {
			word := s[start:end]
			edge := start == 0 && strings.ContainsAny(word, "odxy") || end == len(s) && strings.ContainsAny(word, "xy")
			if best[start] == nil || vocabulary[word] == 0 || len(word) == 1 && !edge {
				continue
			}
			if best[end] == nil || len(best[start])+1 < len(best[end]) {
				best[end] = append(slices.Clone(best[start]), word)
			}
		}
	}
	if whole := best[len(s)]; whole == nil && len(s) > 3 && strings.ContainsAny(s[:1], "septf") {
		// An initial before one word, as in "slon" for the start or "treq" for a time.
		return only(vocabulary[s[1:]] != 0, []string{s[:1], s[1:]})
	}
	if len(s) > 4 && !slices.ContainsFunc(best[len(s)], func(w string) bool { return len(w) > 2 }) {
		return nil
	}
	return best[len(s)]
}

// Mean returns what some words say together.
func Mean(words []string) Meaning {
	var strong, weak Meaning
	for _, word := range words {
		if slices.Contains(weakSides, word) {
			weak |= vocabulary[word]
		} else {
			strong |= vocabulary[word]
		}
	}
	if strong&eitherSide == 0 {
		strong |= weak
	}
	return strong
}

// Has reports whether m shares any meaning with other.
func (m Meaning) Has(other Meaning) bool { return m&other != 0 }
