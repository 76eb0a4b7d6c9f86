// Package layout finds out which column of a ride log holds what, from the
// meaning of the headers' words and from the values. It knows no file's headers
// by heart.
package layout

import (
	"fmt"
	"slices"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// Shape says how a log gives the two ends of a ride.
type Shape uint8

// The shapes of a log.
const (
	Names       Shape = iota // End.Place holds a name
	Coordinates              // End.X and End.Y hold numbers
	Points                   // End.Place holds a whole position
	Path                     // End.Place is one column for both ends
)

// End holds the columns that describe a pickup or a drop-off. Absent ones are nil.
type End struct {
	Place, X, Y *Column
	Time, Date  *Column // Date is set only beside a Time that may lack the day

	TimeScale, DateScale value.Timescale
	ClockOnly            bool // Time has no dates
}

// Layout says how to read the rows of one table.
type Layout struct {
	Header   []string // nil if the table has none
	Columns  []*Column
	Width    int // of most rows
	Shape    Shape
	Ends     [2]End // the pickup and the drop-off
	Distance *Column
	Duration *Column // in place of a drop-off time

	Frame        Frame
	Style        value.Style
	DistanceUnit float64 // in metres, or 0 if unknown
	DurationUnit float64 // in milliseconds
	TLC          bool    // the places are the taxi zones of New York
	Warnings     []string
}

// Options holds what the user has said about a table.
type Options struct {
	Columns        map[string]string // role to header, or to position from 1
	NoHeader       bool
	CoordinateUnit float64
}

// Detect finds the layout of a table, and leaves it at the first row of data.
func Detect(t *table.Table, options Options) (*Layout, error) {
	// The first rows may all lack what the rest have, so look further if need be.
	const glance, long = 1000, 50_000
	l, dataAt, usable, err := detect(t, options, glance)
	if err != nil || usable < 0.5 {
		l, dataAt, _, err = detect(t, options, long)
	}
	if err != nil {
		return nil, err
	}
	t.Skip(dataAt)
	t.Keep(l.used())
	return l, nil
}

func detect(t *table.Table, options Options, sample int) (l *Layout, dataAt int, usable float64, err error) {
	rows, err := t.Peek(sample)
	if err != nil {
		return nil, 0, 0, err
	}
	if len(rows) == 0 {
		return nil, 0, 0, fmt.Errorf("%s: no usable rides: the file is empty", t.Name)
	}
	l = &Layout{Width: usualWidth(rows)}
	header, where := make([]string, l.Width), fmt.Sprintf("%s:%d", t.Name, rows[0].Line)
	if at := headerRow(t, rows, options); at >= 0 {
		l.Header, dataAt, where = rows[at].Strings(), at+1, fmt.Sprintf("%s:%d", t.Name, rows[at].Line)
		header = append(slices.Clone(l.Header), header[min(len(l.Header), l.Width):]...)
		if at > 0 {
			l.Warnings = append(l.Warnings, fmt.Sprintf("line %d was taken as the header, and what stands above it as a title", rows[at].Line))
		}
	}
	if t.Typed {
		where = t.Name
	}
	if rows = rows[dataAt:]; len(rows) == 0 {
		return nil, 0, 0, fmt.Errorf("%s: no usable rides: there are no rows below the header", where)
	}
	l.Columns, l.Style = Profile(header, rows), value.StyleOf(rows[:min(len(rows), 1000)], t.Delimiter)
	inferSides(l.Columns)
	f := finder{Layout: l, rows: rows, serial: t.Serial, unit: options.CoordinateUnit}
	if err = f.obey(options.Columns); err == nil {
		usable, err = f.findEnds()
	}
	if err == nil {
		err = f.findTimes()
	}
	if err != nil {
		return nil, 0, 0, fmt.Errorf("%s: %w", where, err)
	}
	f.findDistance()
	l.eachRole(func(_ string, c *Column) {
		if doubt, ok := f.doubts[c]; ok {
			l.Warnings = append(l.Warnings, doubt)
		}
	})
	return l, dataAt, usable, nil
}

func usualWidth(rows []table.Row) (width int) {
	count := map[int]int{}
	for _, row := range rows {
		n := len(row.Cells)
		if count[n]++; count[n] > count[width] || count[n] == count[width] && n > width {
			width = n
		}
	}
	return width
}

// headerRow returns the position of the header, or -1 if there is none.
func headerRow(t *table.Table, rows []table.Row, options Options) int {
	if options.NoHeader && !t.Typed {
		return -1
	}
	byPosition := len(options.Columns) > 0
	for _, name := range options.Columns {
		_, ok := position(name)
		byPosition = byPosition && ok
	}
	at := FindHeader(t, rows, func(header string) bool {
		for _, name := range options.Columns {
			if Same(name, header) {
				return true
			}
		}
		return Mean(Words(header)).Has(eitherSide | SaysLatitude | SaysLongitude | SaysX | SaysY | SaysTime | SaysDate | SaysDistance | SaysID)
	})
	if at >= 0 && (!byPosition || t.Typed || at == 0) {
		return at
	}
	// No word helps. A header has text where the rows below it have data.
	hasData := func(row table.Row) bool { return slices.ContainsFunc(row.Cells, isData) }
	firstData := slices.IndexFunc(rows[:min(len(rows), 50)], func(row table.Row) bool { return hasData(row) && 2*filled(row) >= usualWidth(rows) })
	if firstData >= 0 || byPosition {
		return max(firstData, 0) - 1
	}
	return 0
}
