package importers

import (
	"fmt"
	"strings"

	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// dateEvidence settles, from the whole log, whether 01/02/2024 is in January or
// February. Until then such a date is read month first.
type dateEvidence struct {
	given value.Order // by the user

	// The first date that fits month first only, day first only, and both.
	example map[value.Order]dateExample
	// The values that the first and last field take in dates like 24/01/02.
	outer        [2]map[uint8]bool
	short        dateExample
	notYearFirst bool

	zoned, unzoned tally
}

type dateExample struct {
	origin
	text string
}

func newDateEvidence(order string) (*dateEvidence, error) {
	given, ok := map[string]value.Order{"": 0, "mdy": value.MonthFirst, "dmy": value.DayFirst, "ymd": value.YearFirst}[order]
	if !ok {
		return nil, fmt.Errorf("unknown date order %q; choose mdy, dmy or ymd", order)
	}
	return &dateEvidence{given: given, example: map[value.Order]dateExample{}, outer: [2]map[uint8]bool{{}, {}}}, nil
}

func (d *dateEvidence) see(s *value.Stamp, at origin, row *table.Row, end *layout.End) {
	if s.Zoned {
		d.zoned.note(at)
	} else if s.HasClock {
		d.unzoned.note(at)
	}
	if s.Fits == 0 || d.given != 0 {
		return
	}
	example := func() dateExample {
		column := end.Time
		if end.Date != nil {
			column = end.Date
		}
		return dateExample{at, strings.Clone(row.Cell(column.Index).Text)}
	}
	if _, seen := d.example[s.Fits]; !seen && (s.Swap != 0 || s.Fits != value.MonthFirst|value.DayFirst) {
		d.example[s.Fits] = example()
	}
	if d.notYearFirst = d.notYearFirst || s.Outer[1] == 0; !d.notYearFirst {
		if d.short.text == "" {
			d.short = example()
		}
		d.outer[0][s.Outer[0]], d.outer[1][s.Outer[1]] = true, true
	}
}

// dayFirst reports whether the dates in doubt must be read day first after all.
func (d *dateEvidence) dayFirst(where func(origin) string) (bool, error) {
	month, anyMonthFirst := d.example[value.MonthFirst]
	day, anyDayFirst := d.example[value.DayFirst]
	both, anyInDoubt := d.example[value.MonthFirst|value.DayFirst]
	switch {
	// In dates such as 24/01/02, a log has more distinct days than years. So if the
	// first field takes no more values than the last, it could well be the year.
	case d.short.text != "" && !d.notYearFirst && len(d.outer[0]) <= len(d.outer[1]):
		return false, fmt.Errorf("%s: the date %q could begin or end with its year; say which with --date-order ymd, dmy or mdy", where(d.short.origin), d.short.text)
	case anyMonthFirst && anyDayFirst:
		return false, fmt.Errorf("%s: the date %q has the month first, but %q at %s has the day first; say which is right with --date-order mdy or dmy",
			where(month.origin), month.text, day.text, where(day.origin))
	case anyInDoubt && !anyMonthFirst && !anyDayFirst:
		return false, fmt.Errorf("%s: the date %q could have the month or the day first, and every other date fits both too; say which with --date-order mdy or dmy", where(both.origin), both.text)
	}
	return anyDayFirst, nil
}
