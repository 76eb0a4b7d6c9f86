// Package layout finds out which column of a ride log holds what, from the
// meaning of the headers' words and from the values. It knows no file's headers
// by heart.
package layout

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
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

// RowKind says what a row of a log stands for.
type RowKind uint8

// The kinds of row. All but the first have a column that says whether a rider is on board.
const (
	Rides     RowKind = iota
	Pings             // positions of a vehicle; the two ends are the same columns
	Legs              // drives of a vehicle
	MaybeLegs         // legs if each begins where the last ended, and otherwise rides with a count of riders
)

// End holds the columns that describe a pickup or a drop-off. Absent ones are nil.
type End struct {
	Place, X, Y *Column
	Time, Date  *Column // Date is set only beside a Time that may lack the day
	Station     *Column // its name, beside a position

	TimeScale, DateScale value.Timescale
	ClockOnly            bool // Time has no dates
	saysUTC, saysLocal   bool // in the header of Time
}

// Layout says how to read the rows of one table.
type Layout struct {
	Header   []string // nil if the table has none
	Columns  []*Column
	Width    int // of most rows
	Shape    Shape
	Ends     [2]End  // the pickup and the drop-off
	Distance *Column // beside positions, it has no role, and only serves to check them
	Duration *Column // in place of a drop-off time, in the rows that have it
	Wait     *Column // which is added to the pickup's Time
	Status   *Column // which may say of some rides that they were cancelled
	Vehicle  *Column
	Occupied *Column
	Rows     RowKind

	Frame         Frame
	Style         value.Style
	DistanceStyle value.Style
	DistanceUnit  float64 // in metres, or 0 if unknown
	durationUnit  float64 // of a bare number, in milliseconds
	waitUnit      float64 // likewise
	conditions    []condition
	minutesFirst  bool // a duration such as 9:30 is minutes and seconds
	vacantFlag    bool // Occupied says the opposite
	TLC           bool // the places are the taxi zones of New York
	Warnings      []string
}

// Options holds what the user has said about a table.
type Options struct {
	Columns        map[string]string // role to header, or to position from 1
	Where          []Condition
	NoHeader       bool
	CoordinateUnit float64
	// Matches, if not nil, counts the pairs of names that a file of places has both of.
	Matches func(pairs [][2]string) int
}

// ErrEmpty is the error for a table that has no row of data.
var ErrEmpty = errors.New("no usable rides")

// Detect finds the layout of a table, and leaves it at the first row of data.
// If it fails, it has consumed no row.
func Detect(t *table.Table, options Options) (*Layout, error) {
	// The first rows may all lack what the rest have, so look further if need be.
	const glance, long = 1000, 50_000
	l, dataAt, usable, err := detect(t, options, glance)
	if err != nil || usable < 0.5 {
		l, dataAt, _, err = detect(t, options, long)
	}
	if err := cmp.Or(checkUnread(t, l), err); err != nil {
		return nil, err
	}
	t.Skip(dataAt)
	t.Keep(l.used())
	return l, nil
}

// checkUnread fails if a column that cannot be read is needed, or could be what
// the layout lacks. It warns of one that merely might have served.
func checkUnread(t *table.Table, l *Layout) error {
	for _, i := range slices.Sorted(maps.Keys(t.Unread)) {
		if l == nil || slices.Contains(l.used(), i) || l.Ends[0].Time == nil && l.Columns[i].Meaning.Has(SaysTime|SaysDate) {
			return t.Unread[i]
		}
		if l.Columns[i].Meaning.Has(eitherSide | AnyAxis | SaysDistance | SaysDuration) {
			l.Warnings = append(l.Warnings, fmt.Sprintf("the column %q cannot be read, and was passed over", l.Columns[i].Header))
		}
	}
	return nil
}

func detect(t *table.Table, options Options, sample int) (l *Layout, dataAt int, usable float64, err error) {
	rows, err := t.Peek(sample)
	if err != nil {
		return nil, 0, 0, err
	}
	if len(rows) == 0 {
		return nil, 0, 0, fmt.Errorf("%s: %w: the file is empty", t.Name, ErrEmpty)
	}
	f := newFinder(t, options)
	f.Width = usualWidth(rows)
	dataAt = f.findHeader(t, rows) + 1
	first, where := rows[max(0, dataAt-1)], t.Name
	if !t.Typed {
		where = fmt.Sprintf("%s:%d", t.Name, first.Line)
	}
	f.rows = rows[dataAt:]
	if len(f.rows) == 0 {
		return nil, 0, 0, fmt.Errorf("%s: %w: there are no rows below the header", where, ErrEmpty)
	}
	f.Style = value.StyleOf(f.rows[:min(len(f.rows), 1000)], t.Delimiter)
	usable, err = f.find()
	if err != nil && otherScript(first.Raw) {
		err = errors.New("the header is in an encoding that is not read; save the file as UTF-8, as with: iconv -f CP949 -t UTF-8, for Korean")
	}
	if err != nil {
		return nil, 0, 0, fmt.Errorf("%s: %w", where, err)
	}
	return f.Layout, dataAt, usable, nil
}

// find gives the columns their roles, and returns the share of the sample that
// has both ends.
func (f *finder) find() (usable float64, err error) {
	header := slices.Clone(f.Header)
	header = append(header, make([]string, max(0, f.Width-len(header)))...)
	if err := f.filter(len(header)); err != nil {
		return 0, err
	}
	f.Columns = Profile(header, f.rows)
	InferSides(f.Columns)
	f.sideRepeats()
	if err := f.obey(f.options.Columns); err != nil {
		return 0, err
	}
	if usable, err = f.findEnds(); err != nil {
		return 0, err
	}
	if err := f.findTimes(); err != nil {
		return 0, err
	}
	if f.Pings() && f.Ends[0].Time == nil {
		return 0, errors.New("the pings have no time; name it with --column time=HEADER")
	}
	f.findDistance()
	f.findVehicle()
	f.findLegs()
	f.findStations()
	f.findStatus()
	f.eachRole(func(_ string, c *Column) {
		if doubt, ok := f.doubts[c]; ok {
			f.Warnings = append(f.Warnings, doubt)
		}
	})
	return usable, nil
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
