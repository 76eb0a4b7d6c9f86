package importers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
)

// tally counts rows of some kind, and remembers the first few.
type tally struct {
	count int
	first []origin
}

func (t *tally) note(at origin) {
	const remembered = 5
	t.count++
	if len(t.first) < remembered {
		t.first = append(t.first, at)
	}
}

// drafts is a list that grows without copying, so a large log is held once.
type drafts struct {
	chunks [][]draft
	count  int
}

const chunkBits = 12

func (d *drafts) add(ride *draft) {
	if d.count>>chunkBits == len(d.chunks) {
		d.chunks = append(d.chunks, make([]draft, 1<<chunkBits))
	}
	*d.at(d.count) = *ride
	d.count++
}

func (d *drafts) at(i int) *draft { return &d.chunks[i>>chunkBits][i&(1<<chunkBits-1)] }

// collector gathers the rides of all tables, and keeps the accounts.
type collector struct {
	options  Options
	trace    *replay.Trace
	tables   []string
	hasTimes bool

	rides   drafts
	numbers map[string]int32
	dates   *dateEvidence
	skipped map[reason]*tally
	flawed  [len(flawWarnings)]tally
}

func newCollector(options Options) (*collector, error) {
	dates, err := newDateEvidence(options.DateOrder)
	return &collector{
		options: options, trace: &replay.Trace{}, dates: dates,
		numbers: map[string]int32{}, skipped: map[reason]*tally{},
	}, err
}

// begin starts on a table, which must be of one kind with those before it.
func (c *collector) begin(name string, l *layout.Layout) error {
	t := c.trace
	named, hasTimes := l.Shape == layout.Names, l.Ends[0].Time != nil
	c.tables = append(c.tables, name)
	if len(c.tables) == 1 {
		t.Named = named
		t.Space = l.Frame.Space
		c.hasTimes = hasTimes
	}
	hadDistances := slices.ContainsFunc(t.Columns, func(c replay.Column) bool { return c.Role == "distance" })
	var differ string
	switch {
	case named != t.Named || l.Frame.Space != t.Space:
		differ = "give their places in different ways"
	case hasTimes != c.hasTimes:
		differ = "do not both have pickup times"
	case hadDistances && l.Distance != nil && (t.DistanceUnit == 0) != (l.DistanceUnit == 0):
		differ = "do not both name the unit of their distances"
	}
	if differ != "" {
		return fmt.Errorf("%s and %s %s, so they cannot be one trace; import them one at a time", c.tables[0], name, differ)
	}
	t.DistanceUnit = cmp.Or(t.DistanceUnit, l.DistanceUnit)
	for _, column := range l.Mapping() {
		if !slices.Contains(t.Columns, column) {
			t.Columns = append(t.Columns, column)
		}
	}
	for _, warning := range l.Warnings {
		t.Warnings = append(t.Warnings, name+": "+warning)
	}
	if l.Ends[0].ClockOnly && l.Ends[0].Date == nil {
		t.Warnings = append(t.Warnings, name+": the pickup times have no date, so all rides were put on one day")
	}
	return nil
}

// take adds what a source has found.
func (c *collector) take(f *finding) error {
	c.trace.Rows++
	if f.why != "" {
		return c.skip(f.origin, f.why, func() string { return f.row.Text() })
	}
	if c.trace.Named {
		f.Pickup = c.place(f.names[0], f.origin)
		f.Dropoff = c.place(f.names[1], f.origin)
	}
	for i := 0; f.flaws>>i != 0; i++ {
		if f.flaws>>i&1 != 0 {
			c.flawed[i].note(f.origin)
		}
	}
	c.rides.add(&f.draft)
	switch {
	case c.rides.count > maxRides:
		return fmt.Errorf("%s: more than %d rides, which is the limit; split the log", c.where(f.origin), maxRides)
	case len(c.trace.Places) > maxPlaces:
		return fmt.Errorf("%s: more than %d places, which is the limit; is the pickup column right?", c.where(f.origin), maxPlaces)
	}
	return nil
}

func (c *collector) where(at origin) string {
	return c.tables[at.table] + ":" + strconv.Itoa(int(at.line))
}

// lines lists the first lines of a tally, with their file if there are several.
func (c *collector) lines(t *tally) []string {
	var lines []string
	for _, at := range t.first {
		if len(c.tables) > 1 {
			lines = append(lines, c.where(at))
		} else {
			lines = append(lines, strconv.Itoa(int(at.line)))
		}
	}
	return lines
}

// warn adds a warning about the rows of a tally, if there are any.
func (c *collector) warn(t *tally, what string) {
	if t.count > 0 {
		c.trace.Warnings = append(c.trace.Warnings, fmt.Sprintf("%d of the rides %s (first at line %s)", t.count, what, strings.Join(c.lines(t), ", ")))
	}
}

// place returns the number of a named place.
func (c *collector) place(name string, at origin) int32 {
	number, ok := c.numbers[name]
	if !ok {
		number = int32(len(c.trace.Places))
		name = strings.Clone(name) // or it would keep a large buffer alive
		c.numbers[name] = number
		c.trace.Places = append(c.trace.Places, replay.Place{Name: name, Origin: c.where(at)})
	}
	return number
}

func (c *collector) skip(at origin, why reason, text func() string) error {
	if c.skipped[why] == nil {
		c.skipped[why] = &tally{}
	}
	c.skipped[why].note(at)
	if c.options.Reject != nil {
		if err := c.options.Reject(Rejected{File: c.tables[at.table], Line: int(at.line), Reason: string(why), Row: text()}); err != nil {
			return err
		}
	}
	if c.options.Strict {
		return fmt.Errorf("%s: %s; without --strict the row would be skipped and counted", c.where(at), why)
	}
	return nil
}

// account writes the skipped rows into the trace, the most common reason first.
func (c *collector) account() {
	for why, t := range c.skipped {
		c.trace.Skipped = append(c.trace.Skipped, replay.Skip{Reason: string(why), Count: t.count, First: c.lines(t)})
	}
	slices.SortFunc(c.trace.Skipped, func(a, b replay.Skip) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.Reason, b.Reason)) })
}

// noRides explains why nothing is left.
func (c *collector) noRides() error {
	var reasons []string
	for _, s := range c.trace.Skipped {
		reasons = append(reasons, fmt.Sprintf("%d with %s", s.Count, s.Reason))
	}
	if len(reasons) == 0 {
		return fmt.Errorf("%s: no usable rides", c.trace.Source)
	}
	first := c.skipped[reason(c.trace.Skipped[0].Reason)].first[0]
	return fmt.Errorf("%s: no usable rides: every row was skipped (%s)", c.where(first), strings.Join(reasons, ", "))
}
