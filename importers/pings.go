package importers

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/value"
)

// ping is one position of a vehicle.
type ping struct {
	time    replay.Time
	at      replay.Point
	origin  origin
	vehicle int32
	swap    int16 // see draft
	offset  int16
	instant bool
	taken   bool // a rider is on board
}

// pingLog holds the pings of all tables. They come in any order, so no ride is
// known until the last has been read.
type pingLog struct {
	pings    []ping
	vehicles vehicleNumbers
	gaps     tally // rides that span a long one between two pings
}

// keep is the source for one table of pings. It passes on the rows that are no
// pings, and keeps the others. rows yields each row as a ride that goes nowhere.
func (p *pingLog) keep(rows source, l *layout.Layout, file string) source {
	return func(ctx context.Context, yield func(*finding) error) error {
		return rows(ctx, func(f *finding) error {
			// A vacant ping ends a ride even if its position is of no use.
			if f.why != "" && (!f.vacant || f.why == excluded || f.PickupTime == replay.NoTime) {
				return yield(f)
			}
			name := file // as where each cab has a file of its own
			if l.Vehicle != nil {
				name = value.Name(f.row.Cell(l.Vehicle.Index))
			}
			p.pings = append(p.pings, ping{f.PickupTime, f.From, f.origin, p.vehicles.of(name), f.swap[0], f.offset, f.instant[0], !f.vacant})
			return yield(nil)
		})
	}
}

// rides is the source for the pings that were kept. A ride runs from the first to
// the last of two or more occupied pings in a row.
func (p *pingLog) rides(ctx context.Context, yield func(*finding) error) error {
	slices.SortFunc(p.pings, func(a, b ping) int {
		if a.vehicle != b.vehicle || a.time != b.time {
			return cmp.Or(int(a.vehicle-b.vehicle), cmp.Compare(a.time, b.time))
		}
		return cmp.Or(a.rank()-b.rank(), cmp.Compare(a.at.X, b.at.X), cmp.Compare(a.at.Y, b.at.Y)) // so that the order of the rows does not matter
	})
	var f finding
	longGap := p.longGap()
	for rest := p.pings; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].vehicle == rest[0].vehicle && rest[n].taken == rest[0].taken {
			n++
		}
		first, last := rest[0], rest[n-1]
		for i, this := range rest[:n] {
			f = finding{}
			f.origin = this.origin
			f.vehicle, f.offset = this.vehicle, this.offset
			f.Ride = replay.Ride{PickupTime: first.time, DropoffTime: last.time, From: first.at, To: last.at}
			switch {
			case i > 0 && this.time == rest[i-1].time:
				f.why = repeatedPing
			case !this.taken:
				f.why = vacantPing
			case i > 0:
				f.why = laterPing
			case first.time == last.time:
				f.why = lonePing
			case longestGap(rest[:n]) > longGap:
				p.gaps.note(this.origin)
			}
			if err := cmp.Or(yield(&f), ctx.Err()); err != nil {
				return err
			}
		}
		rest = rest[n:]
	}
	return nil
}

// longGap returns the longest time between two pings of a ride that raises no doubt. The pings must be sorted.
func (p *pingLog) longGap() replay.Time {
	const samples = 5000
	const least, most = 15 * replay.Minute, replay.Hour
	var gaps []replay.Time
	for i := 1; i < len(p.pings); i += 1 + len(p.pings)/samples {
		if p.pings[i-1].vehicle == p.pings[i].vehicle {
			gaps = append(gaps, p.pings[i].time-p.pings[i-1].time)
		}
	}
	if gaps == nil {
		return least
	}
	slices.Sort(gaps)
	return min(max(least, 5*gaps[(len(gaps)-1)/2]), most)
}

func longestGap(pings []ping) (longest replay.Time) {
	for i := 1; i < len(pings); i++ {
		longest = max(longest, pings[i].time-pings[i-1].time)
	}
	return longest
}

func (c *collector) warnOfGaps() {
	minutes := c.pings.longGap() / replay.Minute
	c.warnOf(&c.pings.gaps, "{spans|span} a gap of over %d minutes with no ping, so {it|each} may be several rides, and {was|were} kept; --max-duration skips long rides", minutes)
}

func (p ping) rank() int {
	if p.taken {
		return 1
	}
	return 0
}

// checkPings fails if the sorted pings of one vehicle are those of several, and
// warns if they may be.
func (c *collector) checkPings() error {
	const noise, fastest = 200, 0.1 // metres, and metres a millisecond
	const wayOut = "name the column that tells the vehicles apart with --column vehicle=HEADER"
	var twice, jumps tally
	pings := c.pings.pings
	for i := 1; i < len(pings); i++ {
		switch a, b := pings[i-1], pings[i]; {
		case a.vehicle != b.vehicle || a.at == b.at || a.at == (replay.Point{}) || b.at == (replay.Point{}):
		case a.time == b.time:
			twice.note(b.origin)
		case c.trace.Space != replay.Plane && rulerAt(a.at, c.trace.Space).distance(b.at) > noise+fastest*float64(b.time-a.time):
			jumps.note(b.origin)
		}
	}
	tolerated := max(1, len(pings)/20)
	if twice.count > tolerated && !c.hasRole("vehicle") {
		return fmt.Errorf("%s: %d pings put one vehicle in two places at once; %s", c.where(twice.first[0]), twice.count, wayOut)
	}
	if twice.count+jumps.count > tolerated {
		c.warn("%d pings have one vehicle move faster than 360 km/h; if they are of several, %s", twice.count+jumps.count, wayOut)
	}
	return nil
}
