package importers

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// dateEvidence settles whether 01/02/2024 is in January or February: from the
// whole table that it is in or, failing that, from the other tables. Until then
// such a date is read month first.
type dateEvidence struct {
	given value.Order // by the user

	// For each table, the first date that fits month first only, day first only, and both.
	examples [][eitherOrder + 1]dateExample
	// The values that the first and last field take in dates like 24/01/02.
	outer        [2]map[uint8]bool
	short        dateExample
	notYearFirst bool

	zoned, unzoned tally
}

const eitherOrder = value.MonthFirst | value.DayFirst

type dateExample struct {
	origin
	text string
}

func newDateEvidence(order string) (*dateEvidence, error) {
	given, ok := map[string]value.Order{"": 0, "mdy": value.MonthFirst, "dmy": value.DayFirst, "ymd": value.YearFirst}[order]
	if !ok {
		return nil, fmt.Errorf("unknown date order %q; choose mdy, dmy or ymd", order)
	}
	return &dateEvidence{given: given, outer: [2]map[uint8]bool{{}, {}}}, nil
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
	if first := &d.examples[at.table][s.Fits]; first.text == "" && (s.Swap != 0 || s.Fits != eitherOrder) {
		*first = example()
	}
	d.notYearFirst = d.notYearFirst || s.Outer[1] == 0
	if !d.notYearFirst {
		if d.short.text == "" {
			d.short = example()
		}
		d.outer[0][s.Outer[0]] = true
		d.outer[1][s.Outer[1]] = true
	}
}

// dayFirst reports, for each table, whether its dates in doubt must be read day
// first after all. It warns if the tables differ.
func (d *dateEvidence) dayFirst(where func(origin) string) (swapped []bool, warning string, err error) {
	// In dates such as 24/01/02, a log has more distinct days than years. So if the
	// first field takes no more values than the last, it could well be the year.
	if d.short.text != "" && !d.notYearFirst && len(d.outer[0]) <= len(d.outer[1]) {
		return nil, "", fmt.Errorf("%s: the date %q could begin or end with its year; say which with --date-order ymd, dmy or mdy", where(d.short.origin), d.short.text)
	}
	differ := func(month, day dateExample) string {
		return fmt.Sprintf("%s: the date %q has the month first, but %q at %s has the day first", where(month.origin), month.text, day.text, where(day.origin))
	}
	var anyMonth, anyDay dateExample
	for _, e := range d.examples {
		anyMonth = cmp.Or(anyMonth, e[value.MonthFirst])
		anyDay = cmp.Or(anyDay, e[value.DayFirst])
	}
	for _, e := range d.examples {
		month, day, both := e[value.MonthFirst], e[value.DayFirst], e[eitherOrder]
		if month.text == "" && day.text == "" && both.text != "" {
			month, day = anyMonth, anyDay
		}
		switch {
		case month.text != "" && day.text != "":
			return nil, "", fmt.Errorf("%s; say which is right for %s with --date-order mdy or dmy", differ(month, day), where(cmp.Or(both, day).origin))
		case month.text == "" && day.text == "" && both.text != "":
			return nil, "", fmt.Errorf("%s: the date %q could have the month or the day first, and every other date fits both too; say which with --date-order mdy or dmy",
				where(both.origin), both.text)
		}
		swapped = append(swapped, day.text != "")
	}
	if anyMonth.text != "" && anyDay.text != "" {
		warning = differ(anyMonth, anyDay) + "; each file was read in its own order"
	}
	return swapped, warning, nil
}
