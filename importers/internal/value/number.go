// Package value reads numbers, names, times and points as people write them.
package value

import (
	"math"
	"math/bits"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"example.com/replay/importers/internal/table"
)

// spreadsheetError matches what a failed formula leaves, such as #REF! or #DIV/0!.
var spreadsheetError = regexp.MustCompile(`(?i)^#(n/?[adv]|[¡¿]?\pL[\pL/_0]*[!?]|#+)$`)

// Missing reports whether a cell is empty, or spells that it has no value.
func Missing(c table.Cell) bool {
	if c.Kind != table.Text {
		return math.IsNaN(c.Number)
	}
	if strings.HasPrefix(c.Text, "#") {
		return spreadsheetError.MatchString(c.Text)
	}
	if c.Text == "" || len(c.Text) > 6 || c.Text[0]-'0' <= 9 {
		return c.Text == ""
	}
	switch strings.ToLower(c.Text) {
	case "null", "na", "n/a", "<na>", "nan", "nat", "none", "nil", `\n`, "(null)", "-", "--", "?", "–", "—":
		return true
	}
	return false
}

// Style says how a file writes numbers. It matters only for one like 1,234 or
// 1.234, whose mark could be a decimal one or a thousands separator.
type Style uint8

// The styles of number.
const (
	DecimalPoint Style = iota
	DecimalComma
	// NoThousands is for small numbers such as degrees: any mark is decimal.
	NoThousands
)

// Number reads a finite number.
func Number(c table.Cell, style Style) (float64, bool) {
	if c.Kind != table.Text {
		return c.Number, c.IsNumber() && !math.IsNaN(c.Number) && !math.IsInf(c.Number, 0)
	}
	if style != DecimalComma {
		if x, ok := plainDecimal(c.Text); ok {
			return x, true
		}
	}
	text, ok := Plain(c.Text, style)
	if !ok {
		return 0, false
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil
}

// plainDecimal reads the common case, digits with an optional sign and point.
func plainDecimal(s string) (float64, bool) {
	const mostDigits = 19 // that fit into 64 bits
	text, negative := strings.CutPrefix(s, "-")
	var whole uint64 // the digits, without the point
	point := -1
	for i := range len(text) {
		switch digit := text[i] - '0'; {
		case digit <= 9:
			whole = whole*10 + uint64(digit)
		case text[i] == '.' && point < 0:
			point = i
		default:
			return 0, false
		}
	}
	count, decimals := len(text), 0
	if point >= 0 {
		count--
		decimals = count - point
	}
	if count == 0 || count > mostDigits {
		return 0, false
	}
	x := quotient(whole, powersOfTen[decimals])
	if negative {
		x = -x
	}
	return x, true
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

// quotient returns the float that is nearest to a / power. So it agrees with
// strconv.ParseFloat, which takes three times as long for a coordinate of 17 digits.
func quotient(a, power uint64) float64 {
	if a < 1<<53 { // a float holds both exactly, and its division rounds rightly
		return float64(a) / float64(power)
	}
	// With both shifted to the left end, the integer quotient has 62 or 63 bits. Its last
	// bit is set if a remainder is left, so that it is never taken for a tie.
	shiftA, shiftPower := bits.LeadingZeros64(a), bits.LeadingZeros64(power)
	a <<= shiftA
	q, rest := bits.Div64(a>>2, a<<62, power<<shiftPower)
	q |= min(rest, 1)
	const exponentBias = 1023
	scale := math.Float64frombits(uint64(exponentBias+shiftPower-shiftA-62) << 52)
	return float64(int64(q)) * scale
}

var respell = strings.NewReplacer("−", "-", "\u00a0", "'", "\u202f", "'", " ", "'", "’", "'", "°", "")

// Plain rewrites a number with a decimal point and no thousands separators. It
// reports false for text that has no such form.
func Plain(s string, style Style) (string, bool) {
	if s == "" || s[0] >= 'A' && s[0] <= 'z' {
		return "", false
	}
	s = respell.Replace(width.Fold.String(s)) // which also takes full-width digits to plain ones
	if strings.Trim(s, "0123456789+-.,'eE") != "" || strings.ContainsAny(s, "xX_pP") {
		return "", false
	}
	whole, fraction := s, ""
	if last := strings.LastIndexAny(s, ".,"); last >= 0 {
		mark := s[last : last+1]
		couldGroup := style == DecimalPoint && mark == "," || style == DecimalComma && mark == "."
		if strings.Count(s, mark) == 1 && (!couldGroup || !grouped(s, mark)) {
			whole, fraction = s[:last], "."+s[last+1:]
		}
	}
	if at := strings.IndexAny(whole, ".,'"); at >= 0 {
		if mark := whole[at : at+1]; style != NoThousands && grouped(whole, mark) {
			return strings.ReplaceAll(whole, mark, "") + fraction, true
		}
		return "", false
	}
	return whole + fraction, true
}

// grouped reports whether s is a whole number with mark between its thousands.
func grouped(s, mark string) bool {
	groups := strings.Split(strings.TrimLeft(s, "+-"), mark)
	for i, g := range groups {
		if !digits(g) || len(g) > 3 || i > 0 && len(g) < 3 || i == 0 && g[0] == '0' {
			return false
		}
	}
	return true
}

func digits(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return s != ""
}

// StyleOf tells the style of a file from some of its rows. Where no number
// settles it, semicolons between the fields suggest decimal commas.
func StyleOf(rows []table.Row, delimiter byte) Style {
	votes := 0
	for _, row := range rows {
		for _, c := range row.Cells {
			last := strings.LastIndexAny(c.Text, ".,")
			if last < 0 {
				continue
			}
			point, ok := Number(c, DecimalPoint)
			if comma, _ := Number(c, DecimalComma); !ok || point != comma {
				continue
			}
			// A repeated mark groups thousands, so the decimal one is the other.
			if (c.Text[last] == ',') == (strings.Count(c.Text, c.Text[last:last+1]) == 1) {
				votes++
			} else {
				votes--
			}
		}
	}
	if votes > 0 || votes == 0 && delimiter == ';' && !hasMark(rows, '.') {
		return DecimalComma
	}
	return DecimalPoint
}

// hasMark reports whether some number in the rows is written with mark.
func hasMark(rows []table.Row, mark byte) bool {
	for _, row := range rows {
		for _, c := range row.Cells {
			if _, ok := Number(c, DecimalPoint); ok && strings.IndexByte(c.Text, mark) >= 0 {
				return true
			}
		}
	}
	return false
}
