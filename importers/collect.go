package importers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/replay"
	"example.com/replay/importers/internal/atlas"
	"example.com/replay/importers/internal/layout"
)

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

	rides      drafts
	pings      pingLog
	fromPings  bool
	places     *atlas.Atlas   // from Options.Places
	stations   []*atlas.Atlas // lists that came with the rides
	passedOver error          // why the first table that gave no rides did not
	numbers    map[string]int32
	vehicles   vehicleNumbers
	dates      *dateEvidence
	skipped    map[reason]*tally
	flawed     [len(flawWarnings)]tally

	conditions   []layout.Condition
	zone         *time.Location // or nil
	layout       *layout.Layout // of the table that is being read
	rowKind      layout.RowKind // of any table that has an occupancy
	anyVacant    bool           // among all rows, skipped ones too
	cancelled    cancellations
	missed       []missedRide
	stationNames stationNames
	measures     []replay.Measures // of the first rides with positions and a distance
	measuresUnit float64
}

func newCollector(options Options) (*collector, error) {
	vehicles := vehicleNumbers{}
	c := &collector{
		options: options, trace: &replay.Trace{},
		numbers: map[string]int32{}, vehicles: vehicles, pings: pingLog{vehicles: vehicles}, skipped: map[reason]*tally{},
	}
	var errDates, errWhere, errZone error
	c.dates, errDates = newDateEvidence(options.DateOrder)
	c.conditions, errWhere = parseConditions(options.Where)
	c.zone, errZone = loadZone(options.TimeZone)
	return c, cmp.Or(errDates, errWhere, errZone)
}

// Check returns an error if the options cannot be meant, whatever the files hold.
func (o Options) Check() error {
	_, err := newCollector(o)
	return err
}

// begin starts on a table, which must be of one kind with those before it.
func (c *collector) begin(name string, l *layout.Layout) error {
	t := c.trace
	named, hasTimes := l.Shape == layout.Names, l.Ends[0].Time != nil
	c.tables = append(c.tables, name)
	c.layout = l
	if c.rowKind != layout.Legs && l.Rows != layout.Rides {
		c.rowKind = l.Rows
	}
	c.dates.examples = append(c.dates.examples, [eitherOrder + 1]dateExample{})
	if len(c.tables) == 1 {
		t.Named = named
		t.Space = l.Frame.Space
		c.hasTimes = hasTimes
		c.fromPings = l.Pings()
	}
	hadDistances := c.hasRole("distance")
	var differ string
	switch {
	case named != t.Named || l.Frame.Space != t.Space:
		differ = "give their places in different ways"
	case l.Pings() != c.fromPings:
		differ = "are not both GPS pings"
	case hasTimes != c.hasTimes:
		differ = "do not both have pickup times"
	case hadDistances && l.Distance != nil && (t.DistanceUnit == 0) != (l.DistanceUnit == 0):
		differ = "do not both name the unit of their distances"
	}
	if differ != "" {
		return fmt.Errorf("%s and %s %s, so they cannot be one trace; import them one at a time", c.tables[0], name, differ)
	}
	if named {
		t.DistanceUnit = cmp.Or(t.DistanceUnit, l.DistanceUnit)
	}
	for _, column := range l.Mapping() {
		if !slices.Contains(t.Columns, column) {
			t.Columns = append(t.Columns, column)
		}
	}
	if l.Ends[0].ClockOnly && l.Ends[0].Date == nil {
		l.Warnings = append(l.Warnings, "the pickup times have no date, so all rides were put on one day")
	}
	for _, warning := range l.Warnings {
		// The parts of one log would each bring the same.
		if !slices.ContainsFunc(t.Warnings, func(w string) bool { return strings.HasSuffix(w, ": "+warning) }) {
			t.Warnings = append(t.Warnings, name+": "+warning)
		}
	}
	return nil
}

// hasRole reports whether any table so far has had a column for a role.
func (c *collector) hasRole(role string) bool {
	return slices.ContainsFunc(c.trace.Columns, func(column replay.Column) bool { return column.Role == role })
}

// take adds what a source has found.
func (c *collector) take(f *finding) error {
	if err := c.checkSize(); err != nil || f == nil {
		return err
	}
	c.trace.Rows++
	c.anyVacant = c.anyVacant || f.vacant
	if f.vehicleID != "" {
		f.vehicle = c.vehicles.of(f.vehicleID)
	}
	if f.why != "" {
		c.miss(&f.draft, f.why)
		return c.skip(f.origin, f.why, func() string { return f.row.Text() })
	}
	if c.trace.Named {
		f.Pickup = c.place(f.names[0], f.origin)
		f.Dropoff = c.place(f.names[1], f.origin)
	} else {
		f.Pickup = c.stationNames.number(f.names[0])
		f.Dropoff = c.stationNames.number(f.names[1])
		c.takeDistance(&f.Ride)
	}
	if f.cancelled != "" {
		c.cancelled.note(f.origin, c.layout.Status, f.cancelled)
	}
	for i := 0; f.flaws>>i != 0; i++ {
		if f.flaws>>i&1 != 0 {
			c.flawed[i].note(f.origin)
		}
	}
	c.rides.add(&f.draft)
	if len(c.trace.Places) > maxPlaces {
		return fmt.Errorf("%s: more than %d places, which is the limit; is the pickup column right?", c.where(f.origin), maxPlaces)
	}
	return nil
}

// checkSize stops an import before it runs out of memory.
func (c *collector) checkSize() error {
	const perRide, perPing, perMiss = 220, 130, 80 // bytes at the peak, while they are sorted
	held := int64(c.rides.count)*perRide + int64(len(c.pings.pings))*perPing + int64(len(c.missed))*perMiss
	name := c.tables[len(c.tables)-1]
	if c.rides.count > maxRides {
		return fmt.Errorf("%s: more than %d rides, which is the limit; split the log", name, maxRides)
	}
	if c.options.Memory <= 0 || held <= c.options.Memory {
		return nil
	}
	return &replay.MemoryError{Work: name + ": its rows so far need", Needed: held, Available: c.options.Memory, WayOut: "split the log"}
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
