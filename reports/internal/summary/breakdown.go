package summary

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"example.com/replay"
)

// Part is some rides of a run under one policy.
type Part struct {
	Key         string // "08", "Mon", or the name of a place
	Title       string // what people call that place, if that is known
	Rides, Lost int
	Cost        int64
	Excess      *int64 // over the optimum's cost for the same rides; nil without an optimum
}

// Waste is what a part costs beyond the optimum or, without one, in all.
func (p Part) Waste() int64 { return *cmp.Or(p.Excess, &p.Cost) }

// Partition divides the rides and legs of a run, which has its instance, into parts.
// A ride counts at the time and the place of its pickup, and so does the empty drive for it.
type Partition struct {
	run        *replay.Run
	parts      []Part // with their names and numbers of rides
	partOf     func(replay.Leg) int
	worstFirst bool           // the parts have no order of their own
	optimum    []replay.Tally // by part; nil without an optimum on the ground
}

func newPartition(run *replay.Run, parts []Part, ofRide func(ride int) int, ofLeg func(replay.Leg) int) Partition {
	for ride := range run.Rides {
		parts[ofRide(ride)].Rides++
	}
	p := Partition{run: run, parts: parts, partOf: ofLeg}
	if best := run.Result(replay.Optimum); best != nil && best.OnGround != nil {
		p.optimum = run.PlanOf(best).Breakdown(len(parts), ofLeg)
	}
	return p
}

// ByPlace has a part for each of the demand's areas, in their order. A grid cell without a station gets
// its latitude and longitude as a title, since its own name says little.
func ByPlace(run *replay.Run) Partition {
	in := run.Instance
	areas, areaOf := in.Demand.Areas()
	parts := make([]Part, len(areas))
	for i, title := range Titles(in) {
		parts[i] = Part{Key: areas[i].Name, Title: title}
	}
	if in.Trace != nil && !in.Trace.Named {
		for i, p := range InDegrees(in) {
			if p != nil && parts[i].Title == "" {
				parts[i].Title = fmt.Sprintf("%.3f, %.3f", p.At.Y, p.At.X)
			}
		}
	}
	ofRide := func(ride int) int { return areaOf(in.Demand.Requests[ride].Pickup) }
	p := newPartition(run, parts, ofRide, func(leg replay.Leg) int {
		if leg.Kind == replay.RideLeg {
			return areaOf(leg.From)
		}
		return areaOf(leg.To)
	})
	p.worstFirst = true
	return p
}

// ByHour has a part for each hour of the day. The run must have times.
func ByHour(run *replay.Run) Partition {
	parts := make([]Part, 24)
	for hour := range parts {
		parts[hour].Key = fmt.Sprintf("%02d", hour)
	}
	return byClock(run, parts, time.Time.Hour)
}

// ByWeekday has a part for each day of the week, from Monday on. The run must have times.
func ByWeekday(run *replay.Run) Partition {
	parts := make([]Part, 7)
	fromMonday := func(day time.Weekday) int { return (int(day) + 6) % 7 }
	for day := range time.Weekday(7) {
		parts[fromMonday(day)].Key = day.String()[:3]
	}
	return byClock(run, parts, func(t time.Time) int { return fromMonday(t.Weekday()) })
}

func byClock(run *replay.Run, parts []Part, partAt func(time.Time) int) Partition {
	in := run.Instance
	partOf := func(clock replay.Time) int { return partAt(time.UnixMilli(int64(clock)).UTC()) }
	ofRide := func(ride int) int { return partOf(in.Clock(ride)) }
	return newPartition(run, parts, ofRide, func(leg replay.Leg) int {
		ride := in.RideOf(leg)
		if leg.Ride != replay.NoRide {
			return ofRide(ride)
		}
		// The ride before may be hours ago. It only tells how the log's clock was set.
		return partOf(in.Clock(ride) + leg.Depart - in.Ride(ride).PickupTime)
	})
}

// MovesIdleTaxis reports whether a result has a move that no lost ride caused.
func MovesIdleTaxis(r replay.Result) bool { return r.Plan != nil && r.Plan.MovesIdleTaxis() }

// HasTimes reports whether an instance has its trace, and that has times.
func HasTimes(in *replay.Instance) bool { return in.Trace != nil && in.Trace.First != replay.NoTime }

// Parts returns all the parts, with their names and numbers of rides alone.
func (p Partition) Parts() []Part { return slices.Clone(p.parts) }

// Of returns all the parts under a result that has a cost on the ground.
func (p Partition) Of(result *replay.Result) []Part {
	parts := p.Parts()
	for i, tally := range p.run.PlanOf(result).Breakdown(len(parts), p.partOf) {
		parts[i].Lost = parts[i].Rides - tally.Served
		parts[i].Cost = tally.Empty()
		if p.optimum != nil {
			parts[i].Excess = new(tally.Empty() - p.optimum[i].Empty())
		}
	}
	return parts
}

// Breakdown is the parts of one result that have any rides or any cost.
type Breakdown struct {
	Outcome
	Parts []Part
}

// Breakdowns returns one for each result on the ground. Places come with the worst first.
func (p Partition) Breakdowns() (all []Breakdown) {
	for i := range p.run.Results {
		result := &p.run.Results[i]
		if result.OnGround == nil {
			continue
		}
		parts := slices.DeleteFunc(p.Of(result), func(x Part) bool { return x.Rides == 0 && x.Cost == 0 })
		if p.worstFirst {
			slices.SortStableFunc(parts, func(a, b Part) int {
				return cmp.Or(cmp.Compare(b.Waste(), a.Waste()), cmp.Compare(b.Cost, a.Cost))
			})
		}
		all = append(all, Breakdown{Outcome{p.run, result}, parts})
	}
	return all
}
