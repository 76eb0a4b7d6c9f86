package value

import (
	"strings"
	"time"
)

// DayMillis is the length of a day.
const DayMillis = 24 * 60 * 60 * 1000

// Order is a set of ways to read a date such as 01/02/2024.
type Order uint8

// The orders of a date's fields.
const (
	MonthFirst Order = 1 << iota
	DayFirst
	YearFirst // for a two-digit year; a year of four digits is never in doubt
)

// Stamp is a date, a time of day, or both.
type Stamp struct {
	Millis            int64 // since 1970 or, without a date, since midnight
	HasDate, HasClock bool
	Zoned             bool  // it is an instant, and Millis is in UTC
	Offset            int16 // in minutes

	// Fits holds the orders in which the date is valid, or 0 if its order is
	// not in question. If it fits both, Millis is the month-first reading and
	// the day-first one is Swap days later.
	Fits Order
	Swap int16
	// The first and last field of a date with a two-digit year, if the first
	// could be the year as well; otherwise 0.
	Outer [2]uint8
}

// ParseStamp reads a date, a time of day, or both. order is 0, or the one order
// to read a doubtful date in.
func ParseStamp(s string, order Order) (Stamp, bool) {
	if stamp, ok := isoStamp(s); ok {
		return stamp, true
	}
	if len(s) > 64 {
		return Stamp{}, false
	}
	s, _, _ = strings.Cut(s, " (") // JavaScript ends with the name of the zone
	in := scanner(s)
	var stamp Stamp
	if !in.atClock() && !in.date(&stamp, order) {
		return stamp, false
	}
	in.skip(" ,_T")
	if in != "" && !in.clock(&stamp) {
		return stamp, false
	}
	return stamp, in == "" && (stamp.HasDate || stamp.HasClock)
}

// isoStamp reads the most common form, 2006-01-02 15:04:05, quickly.
func isoStamp(s string) (Stamp, bool) {
	if len(s) != 19 || s[4] != '-' || s[7] != '-' || s[10] != ' ' && s[10] != 'T' || s[13] != ':' || s[16] != ':' {
		return Stamp{}, false
	}
	var n [7]int
	for i, at := range [...]int{0, 2, 5, 8, 11, 14, 17} {
		tens, ones := s[at]-'0', s[at+1]-'0'
		if tens > 9 || ones > 9 {
			return Stamp{}, false
		}
		n[i] = int(tens)*10 + int(ones)
	}
	day, ok := dayNumber(n[0]*100+n[1], n[2], n[3])
	millis := day*DayMillis + int64(n[4]*3600+n[5]*60+n[6])*1000
	return Stamp{Millis: millis, HasDate: true, HasClock: true}, ok && n[4] < 24 && n[5] < 60 && n[6] < 60
}

// dayNumber returns the days since 1970, if the date exists.
func dayNumber(year, month, day int) (int64, bool) {
	if year < 1 || month < 1 || month > 12 || day < 1 {
		return 0, false
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return t.Unix() / (DayMillis / 1000), day <= 28 || t.Day() == day
}

// scanner is the text that remains to be read.
type scanner string

func (in *scanner) skip(set string) { *in = scanner(strings.TrimLeft(string(*in), set)) }

func (in *scanner) take(set string) bool {
	ok := *in != "" && strings.IndexByte(set, (*in)[0]) >= 0
	if ok {
		*in = (*in)[1:]
	}
	return ok
}

// number reads up to most digits.
func (in *scanner) number(most int) (n, size int) {
	for ; size < most && size < len(*in) && (*in)[size]-'0' <= 9; size++ {
		n = n*10 + int((*in)[size]-'0')
	}
	*in = (*in)[size:]
	return n, size
}

// word reads letters, in lower case.
func (in *scanner) word() string {
	size := 0
	for size < len(*in) && (*in)[size]|0x20-'a' < 26 {
		size++
	}
	word := strings.ToLower(string((*in)[:size]))
	*in = (*in)[size:]
	return word
}

func (in *scanner) atClock() bool {
	ahead := *in
	_, size := ahead.number(2)
	return size > 0 && ahead.take(":hH")
}

// position returns which of the names word is, or abbreviates, counting from 1.
func position(word string, count int, name func(int) string) int {
	for i := 1; i <= count && len(word) >= 3; i++ {
		if strings.HasPrefix(strings.ToLower(name(i)), word) {
			return i
		}
	}
	return 0
}

func (in *scanner) date(stamp *Stamp, order Order) bool {
	if ahead := *in; position(ahead.word(), 7, func(i int) string { return time.Weekday(i - 1).String() }) > 0 {
		*in = ahead
		in.skip(" ,.")
	}
	var n, size [3]int // a month's name has the size 0
	ahead := *in
	if compact, length := ahead.number(8); length == 8 {
		*in, n, size = ahead, [3]int{compact / 10000, compact / 100 % 100, compact % 100}, [3]int{4, 2, 2}
	} else if !in.dateFields(&n, &size) {
		return false
	}
	year := n[2]
	if size[2] == 2 {
		year = fullYear(year)
	}
	var day int64
	switch {
	case size[0] == 4:
		day, stamp.HasDate = dayNumber(n[0], n[1], n[2])
	case size[2] != 2 && size[2] != 4:
	case order == YearFirst && size[0] == 2 && size[2] == 2:
		day, stamp.HasDate = dayNumber(fullYear(n[0]), n[1], n[2])
	case size[0] == 0:
		day, stamp.HasDate = dayNumber(year, n[0], n[1])
	case size[1] == 0:
		day, stamp.HasDate = dayNumber(year, n[1], n[0])
	default:
		day = stamp.doubtful(year, n[0], n[1], order)
		if _, valid := dayNumber(fullYear(n[0]), n[1], n[2]); valid && size == [3]int{2, 2, 2} {
			stamp.Outer = [2]uint8{uint8(n[0]), uint8(n[2])}
		}
	}
	stamp.Millis = day * DayMillis
	return stamp.HasDate
}

func (in *scanner) dateFields(n, size *[3]int) bool {
	for i := range n {
		if i > 0 && !in.take("-/., ") {
			return false
		}
		in.skip(" ")
		if n[i], size[i] = in.number(4); size[i] == 0 {
			n[i] = position(in.word(), 12, func(i int) string { return time.Month(i).String() })
		}
	}
	return size[0]+size[1] > 0 && size[2] > 0
}

func fullYear(twoDigits int) int { return 1970 + (twoDigits+30)%100 }

// doubtful reads a date whose first two fields are a day and a month, in
// either order.
func (s *Stamp) doubtful(year, first, second int, order Order) int64 {
	monthFirst, fitsMonthFirst := dayNumber(year, first, second)
	dayFirst, fitsDayFirst := dayNumber(year, second, first)
	if fitsMonthFirst && (order == 0 || order == MonthFirst) {
		s.Fits |= MonthFirst
	}
	if fitsDayFirst && (order == 0 || order == DayFirst) {
		s.Fits |= DayFirst
	}
	if s.HasDate = s.Fits != 0; s.Fits == DayFirst {
		return dayFirst
	}
	if s.Fits == MonthFirst|DayFirst {
		s.Swap = int16(dayFirst - monthFirst)
	}
	return monthFirst
}

func (in *scanner) clock(stamp *Stamp) bool {
	hour, size := in.number(2)
	separated := in.take(":.hH")
	minute, minuteSize := in.number(2)
	if size == 0 || minuteSize != 2 || !separated && size != 2 {
		return false
	}
	var second, millis int
	if !separated || in.take(":.") {
		if second, size = in.number(2); size != 2 && (separated || size != 0) {
			return false
		}
		if in.take(".,") {
			for millis, size = in.number(3); size < 3; size++ {
				millis *= 10
			}
			in.skip("0123456789")
		}
	}
	in.skip(" \u00a0\u202f")
	hour, ok := in.meridiem(hour)
	offset, zoned := in.zone()
	elapsed := int64((hour*60+minute)*60+second)*1000 + int64(millis)
	stamp.Millis += elapsed - int64(offset)*60_000
	stamp.HasClock, stamp.Zoned, stamp.Offset = true, zoned, int16(offset)
	return ok && minute < 60 && second <= 60 && (elapsed <= DayMillis || !stamp.HasDate && separated) // a timetable's day runs on past 24:00
}

// meridiem applies an AM or PM, if one follows.
func (in *scanner) meridiem(hour int) (int, bool) {
	ahead := *in
	afternoon := ahead.take("pP")
	if !afternoon && !ahead.take("aA") {
		return hour, true
	}
	if ahead.skip(". "); !ahead.take("mM") {
		return hour, true
	}
	ahead.skip(". ")
	if *in = ahead; afternoon {
		return hour%12 + 12, hour <= 12
	}
	return hour % 12, hour <= 12
}

// zoneHours has the abbreviations of North America and Europe.
var zoneHours = map[string]int{
	"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3,
	"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
}

// zone reads an offset in minutes, if one follows.
func (in *scanner) zone() (minutes int, ok bool) {
	ahead := *in
	if hours, named := zoneHours[ahead.word()]; named {
		*in, minutes, ok = ahead, hours*60, true
	}
	ahead = *in
	sign := 1
	if ahead.take("-") {
		sign = -1
	} else if !ahead.take("+") {
		return minutes, ok
	}
	hours, size := ahead.number(2)
	ahead.take(":")
	rest, _ := ahead.number(2)
	if size == 0 || hours > 14 || rest > 59 {
		return minutes, ok
	}
	ahead.skip(" ")
	ahead.word() // as in "-0500 EST"
	*in = ahead
	return sign * (hours*60 + rest), true
}
