package table

import (
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const dayMillis = 24 * 60 * 60 * 1000

// Kind says which field of a [Cell] holds its value.
type Kind uint8

// The kinds of cell. A text file has only Text.
const (
	Text    Kind = iota
	Number       // in Number
	Single       // likewise, from a 32-bit float, which has fewer digits
	Moment       // in Number, as milliseconds since 1970 on a wall clock
	Instant      // likewise, in UTC
	Day          // likewise, but with no time of day
	Clock        // in Number, as milliseconds since midnight or as a duration
)

// Cell is one value. The zero Cell is empty.
type Cell struct {
	Text   string // trimmed, unless it is binary; it may share memory with a large buffer
	Number float64
	Kind   Kind
}

// IsNumber reports whether the file marks the cell as a number.
func (c Cell) IsNumber() bool { return c.Kind == Number || c.Kind == Single }

// numberCell holds a number that is written as programs write it. An id of more
// digits than a float64 keeps stays text.
func numberCell(written string) Cell {
	const safeDigits = 15
	x, err := strconv.ParseFloat(written, 64)
	if err != nil || len(written) > safeDigits && !strings.ContainsAny(written, ".eE") {
		return Cell{Text: written}
	}
	return Cell{Kind: Number, Number: x}
}

func flagCell(set bool) Cell {
	if set {
		return Cell{Kind: Number, Number: 1}
	}
	return Cell{Kind: Number}
}

// String returns the cell as valid UTF-8. Text that is not is read as
// Windows-1252.
func (c Cell) String() string {
	switch c.Kind {
	case Number:
		return strconv.FormatFloat(c.Number, 'f', -1, 64)
	case Single:
		return strconv.FormatFloat(c.Number, 'f', -1, 32)
	case Moment, Instant:
		return time.UnixMilli(int64(c.Number)).UTC().Format("2006-01-02 15:04:05.999")
	case Day:
		return time.UnixMilli(int64(c.Number)).UTC().Format(time.DateOnly)
	case Clock:
		return time.UnixMilli(int64(c.Number)).UTC().Format("15:04:05.999")
	}
	if utf8.ValidString(c.Text) {
		return c.Text
	}
	runes := make([]rune, len(c.Text))
	for i, b := range []byte(c.Text) {
		runes[i] = charmap.Windows1252.DecodeByte(b)
		if runes[i] == utf8.RuneError { // the five bytes that the code page lacks must stay distinct, or names would merge
			runes[i] = rune(b)
		}
	}
	return trim(string(runes))
}

// trim removes spaces, control characters and stray byte-order marks from both ends.
func trim(s string) string {
	if s == "" || s[0]-'!' <= '~'-'!' && s[len(s)-1]-'!' <= '~'-'!' {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool { return r <= ' ' || r == '\ufeff' || r == '\u200b' || unicode.IsSpace(r) })
}
