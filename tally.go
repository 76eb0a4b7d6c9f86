package replay

import (
	"slices"
	"sort"
)

// Every figure, chart and breakdown on the ground comes from the sums in this file.

// Tally is what some legs add up to.
type Tally struct {
	Served                    int   // rides
	Loaded, Approached, Moved int64 // the distance of each kind of leg
}

// Empty returns the distance driven without a rider, which is the cost on the ground.
func (t Tally) Empty() int64 { return t.Approached + t.Moved }

func (t *Tally) add(kind LegKind, distance int64) {
	switch kind {
	case ApproachLeg:
		t.Approached += distance
	case MoveLeg:
		t.Moved += distance
	case RideLeg:
		t.Served++
		t.Loaded += max(0, distance) // an Unknown one adds nothing
	}
}

// Total returns what all legs add up to.
func (p *Plan) Total() Tally { return p.total }

// Breakdown adds up the legs in each of some groups, which are numbered from 0.
func (p *Plan) Breakdown(groups int, groupOf func(Leg) int) []Tally {
	tallies := make([]Tally, groups)
	for leg := range p.Legs() {
		tallies[groupOf(leg)].add(leg.Kind, leg.Distance)
	}
	return tallies
}

// MovesIdleTaxis reports whether the plan has a move that no lost ride caused.
func (p *Plan) MovesIdleTaxis() bool {
	for leg := range p.Legs() {
		if leg.Ride == NoRide {
			return true
		}
	}
	return false
}

// Assignment returns who served each ride, and how far a taxi drove empty for it.
func (p *Plan) Assignment() *Assignment {
	a := &Assignment{Taxis: slices.Repeat([]int32{Lost}, len(p.requests)), Approaches: make([]int64, len(p.requests))}
	for leg := range p.Legs() {
		switch {
		case leg.Kind == RideLeg:
			a.Taxis[leg.Ride] = leg.Taxi
		case leg.Ride != NoRide:
			a.Approaches[leg.Ride] += leg.Distance
		}
	}
	return a
}

// SortedApproaches returns the approach to each ride that was served, from the shortest to the longest.
func (a *Assignment) SortedApproaches() []int64 {
	lengths := make([]int64, 0, len(a.Taxis))
	for ride, taxi := range a.Taxis {
		if taxi != Lost {
			lengths = append(lengths, a.Approaches[ride])
		}
	}
	slices.Sort(lengths)
	return lengths
}

// SortedTimes returns how long the approach to each ride that was served took, and how long its
// rider waited, each from the shortest to the longest. slots says when the rides were wanted.
func (p *Plan) SortedTimes(slots []Slot) (approaches, waits []Time) {
	approaches = make([]Time, 0, p.total.Served)
	waits = make([]Time, 0, p.total.Served)
	for leg := range p.Legs() {
		switch leg.Kind {
		case ApproachLeg:
			approaches = append(approaches, leg.Arrive-leg.Depart)
		case RideLeg:
			waits = append(waits, leg.Depart-slots[leg.Ride].Pickup)
		}
	}
	slices.Sort(approaches)
	slices.Sort(waits)
	return approaches, waits
}

// TotalWait returns how long the riders who are served wait in all. slots says when the rides were wanted.
func (p *Plan) TotalWait(slots []Slot) (total Time) {
	for leg := range p.Legs() {
		if leg.Kind == RideLeg {
			total += leg.Depart - slots[leg.Ride].Pickup
		}
	}
	return total
}

// WaitBreakdown is [Plan.TotalWait] for each of some groups, as in [Plan.Breakdown]. The instance must have its trace.
func (p *Plan) WaitBreakdown(in *Instance, groups int, groupOf func(Leg) int) []Time {
	waits := make([]Time, groups)
	for leg := range p.Legs() {
		if leg.Kind == RideLeg {
			waits[groupOf(leg)] += leg.Depart - in.Ride(int(leg.Ride)).PickupTime
		}
	}
	return waits
}

// TimeUse says how a fleet spends some time. All are in milliseconds, and
// the last three, one for each kind of leg, are summed over the taxis.
type TimeUse struct{ Elapsed, Loaded, Approaching, Moving float64 }

// timeOf returns the sum that a leg's time counts toward.
func (u *TimeUse) timeOf(kind LegKind) *float64 {
	switch kind {
	case ApproachLeg:
		return &u.Approaching
	case MoveLeg:
		return &u.Moving
	}
	return &u.Loaded
}

// Shares returns the parts of a fleet's time that it is loaded, and that it drives empty.
// Some time must have elapsed. Together they are at most 1.
func (u TimeUse) Shares(taxis int) (loaded, empty float64) {
	all := u.Elapsed * float64(taxis)
	return u.Loaded / all, (u.Approaching + u.Moving) / all
}

// IdleShare returns the part of a fleet's time that the two of [TimeUse.Shares] leave.
func IdleShare(loaded, empty float64) float64 { return max(0, 1-loaded-empty) }

// eachBusyPeriod visits the parts of the legs that lie within some periods, which are in order. Where
// the legs of one taxi overlap, as a log's own may, that time counts for the earlier one alone.
func (p *Plan) eachBusyPeriod(periods []Period, visit func(Leg, Period)) {
	busyUntil := slices.Repeat([]Time{Always}, p.Taxis())
	for leg := range p.Legs() {
		busy := Period{leg.Depart, leg.Arrive}
		if leg.Taxi != Unknown {
			busy.From = max(busy.From, busyUntil[leg.Taxi])
			busyUntil[leg.Taxi] = max(busyUntil[leg.Taxi], busy.Until)
		}
		i := sort.Search(len(periods), func(i int) bool { return periods[i].Until > busy.From })
		for ; i < len(periods) && periods[i].From < busy.Until; i++ {
			visit(leg, busy.within(periods[i]))
		}
	}
}

// TimeUse adds up the parts of the legs that lie within some periods, which are in order.
func (p *Plan) TimeUse(periods ...Period) TimeUse {
	use := TimeUse{Elapsed: float64(TotalLength(periods))}
	p.eachBusyPeriod(periods, func(leg Leg, busy Period) { *use.timeOf(leg.Kind) += float64(busy.Length()) })
	return use
}

// TimeUseByDay is [Plan.TimeUse] for each of some equal parts of the day, from midnight on by the log's
// own clock. It covers the working periods, up to the last pickup. The instance must have its trace.
func (p *Plan) TimeUseByDay(in *Instance, parts int) []TimeUse {
	pickup := func(ride int) Time { return in.Ride(ride).PickupTime }
	periods := in.WorkingPeriods()
	first, last := in.Core()
	periods[len(periods)-1].Until = pickup(last)

	uses := make([]TimeUse, parts)
	// spread counts a period by the clock that the log had at one ride.
	spread := func(period Period, ride int, sum func(*TimeUse) *float64) {
		eachPartOfDay(period.From+in.Clock(ride)-pickup(ride), period.Length(), parts, func(part int, length Time) {
			*sum(&uses[part]) += float64(length)
		})
	}
	current := 0 // the period of the ride before
	for ride := first + 1; ride <= last; ride++ {
		between := Period{pickup(ride - 1), pickup(ride)}
		spread(between.within(periods[current]), ride, func(u *TimeUse) *float64 { return &u.Elapsed })
		if between.Until > periods[current].Until {
			current++
		}
	}
	p.eachBusyPeriod(periods, func(leg Leg, busy Period) {
		spread(busy, in.RideOf(leg), func(u *TimeUse) *float64 { return u.timeOf(leg.Kind) })
	})
	return uses
}

// eachPartOfDay tells how much of a length of time, from some moment on, falls into each part of the day.
func eachPartOfDay(from, length Time, parts int, visit func(part int, length Time)) {
	size := Day / Time(parts)
	if days := length / Day; days > 0 {
		for part := range parts {
			visit(part, days*size)
		}
	}
	at := from.TimeOfDay()
	for left := length % Day; left > 0; {
		step := min(left, size-at%size)
		visit(int(at/size)%parts, step)
		at += step
		left -= step
	}
}

// RideOf returns the ride at whose time a leg counts: its own or, for a move that has
// none, the last that was picked up before it. That case needs the instance's trace.
func (in *Instance) RideOf(leg Leg) int {
	if leg.Ride != NoRide {
		return int(leg.Ride)
	}
	later := sort.Search(len(in.Demand.Seq), func(ride int) bool { return in.Ride(ride).PickupTime > leg.Depart })
	return max(0, later-1)
}
