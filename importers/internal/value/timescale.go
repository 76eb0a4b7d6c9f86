package value

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/replay/importers/internal/table"
)

// Timescale says what the bare numbers in a column of times stand for. The zero
// value takes none.
type Timescale struct {
	millis   float64 // per unit
	origin   int64
	compact  bool // 20130301083751
	dateless bool
	counted  bool
	instants bool // since 1970, in UTC
	digits   int  // if not 0, a time of day with so many digits and no colon
	style    Style
}

// TimescaleOf tells the timescale of a column from some of its cells: by their
// size, seconds to nanoseconds since 1970, or a spreadsheet's days. serial is
// [table.Table.Serial]. unit is the milliseconds in the unit that the header names, or 0.
func TimescaleOf(cells []table.Cell, style Style, serial int64, unit float64) Timescale {
	var numbers []float64
	filled, fine := 0, 0
	for _, c := range cells {
		if !Missing(c) {
			filled++
		}
		if x, ok := Number(c, style); ok {
			if numbers = append(numbers, x); math.Abs(x*1000-math.Round(x*1000)) > 1e-4 {
				fine++
			}
		}
	}
	if len(numbers) == 0 || serial == 0 && 2*len(numbers) < filled {
		return Timescale{}
	}
	slices.Sort(numbers)
	typical := numbers[len(numbers)/2]
	text := strconv.FormatFloat(typical, 'f', -1, 64)
	_, isCompact := ParseStamp(text, 0)
	t := Timescale{style: style}
	switch looksSerial := typical > 25569 && typical < 73050; {
	case unit != 0 && typical < 1e9: // a simulation's clock, which starts at 0
		t.millis = unit
	case isCompact && (strings.HasPrefix(text, "19") || strings.HasPrefix(text, "20")):
		t.compact = true
	case serial != 0 && looksSerial && (fine > 0 || typical-numbers[0] < 400 && numbers[len(numbers)-1]-typical < 400):
		t.millis, t.origin = DayMillis, serial
	case serial != 0 && slices.ContainsFunc(numbers, hasFraction) && numbers[0] >= 0 && typical <= 1 && numbers[len(numbers)-1] < 2:
		t.millis, t.dateless = DayMillis, true
	case looksSerial && 2*fine > len(numbers) && numbers[len(numbers)/10] > typical-3650:
		t.millis, t.origin = DayMillis, table.Serial1900
	case typical < 1e11:
		t.millis, t.counted = 1e3, typical < 1e6
	case typical < 1e14:
		t.millis = 1
	case typical < 1e17:
		t.millis = 1e-3
	default:
		t.millis = 1e-6
	}
	const year1990 = 20 * 365 * DayMillis // a simulation's clock does not run as far
	t.instants = t.origin == 0 && !t.dateless && typical*t.millis > year1990
	return t
}

func hasFraction(x float64) bool { return x != math.Trunc(x) }

// Counted reports whether the numbers are too small to hold a date.
func (t Timescale) Counted() bool { return t.counted }

var (
	dottedClock = regexp.MustCompile(`^\d\d?[.,][0-5]\d$`)
	plainClock  = regexp.MustCompile(`^(([01]?\d|2[0-4])?[0-5])?\d$`)
	longClock   = regexp.MustCompile(`^((([01]?\d|2[0-4])?[0-5])?\d[0-5])?\d$`)
)

var withoutMarks = strings.NewReplacer(".", "", ",", "")

// ClockOf tells how bare numbers beside a date give the time of day: as 23.05,
// 2305, 230500, seconds or a fraction of the day. It reports false if none fits,
// or if they could as well be hours.
func ClockOf(cells []table.Cell) (Timescale, bool) {
	all := func(form *regexp.Regexp) bool {
		return !slices.ContainsFunc(cells, func(c table.Cell) bool { return !form.MatchString(c.String()) })
	}
	most, whole := 0.0, true
	for _, c := range cells {
		x, _ := Number(c, NoThousands)
		most, whole = max(most, x), whole && x == math.Trunc(x)
	}
	switch {
	case all(dottedClock) && most >= 1, all(plainClock) && most > 24:
		return Timescale{digits: 4}, true
	case !whole && most <= 1:
		return Timescale{millis: DayMillis, dateless: true, style: NoThousands}, true
	case all(longClock) && most > 24:
		return Timescale{digits: 6}, true
	}
	return Timescale{millis: 1000, dateless: true}, whole && most > 2400 && most <= 86400
}

// Stamp reads a cell as a time.
func (t Timescale) Stamp(c table.Cell, order Order) (Stamp, bool) {
	const limit = 253402300800000 // the year 10000
	if c.Kind != table.Text && !c.IsNumber() {
		stamp := Stamp{Millis: int64(c.Number), HasDate: c.Kind != table.Clock, HasClock: c.Kind != table.Day, Zoned: c.Kind == table.Instant}
		return stamp, math.Abs(c.Number) < limit
	}
	if t.digits != 0 {
		text := withoutMarks.Replace(c.String())
		in, stamp := scanner(strings.Repeat("0", max(0, t.digits-len(text)))+text), Stamp{}
		ok := text != "" && in.clock(&stamp)
		return stamp, ok && in == ""
	}
	if t.compact {
		return ParseStamp(Name(c), order)
	}
	if t.millis != 0 {
		if x, ok := Number(c, t.style); ok {
			millis := math.Round(x * t.millis)
			stamp := Stamp{Millis: int64(millis) + t.origin, HasDate: !t.dateless, HasClock: t.origin == 0 || x != math.Trunc(x), Zoned: t.instants}
			if t.millis == DayMillis { // a day's fraction is not exact
				stamp.Millis = int64(math.Round(x*(DayMillis/1000)))*1000 + t.origin
			}
			// A spreadsheet that shows 1.37264E+09 has lost the minutes.
			rounded := x >= 1e9 && strings.ContainsAny(c.Text, "eE") && len(c.Text) < 13
			return stamp, math.Abs(millis) < limit && !rounded
		}
	}
	return ParseStamp(c.Text, order)
}
