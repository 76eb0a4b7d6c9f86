package treetest

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"example.com/replay"
)

// Drive follows the legs of a result by the clock, and returns the first thing that breaks the rules or does
// not add up. The run must have all rides of the trace. It is for the optimum, and for a policy that
// answers each ride at once and orders nothing else: given each ride's taxi, it knows every leg in advance.
func Drive(r *replay.Run, result *replay.Result, trace *replay.Trace, distance func(a, b int32) int64) error {
	d := newDriver(r, result, trace, distance)
	legs := slices.Collect(result.Plan.Legs())
	for ride := range trace.Rides {
		want, err := d.expect(ride)
		if err != nil {
			return err
		}
		if len(legs) < len(want) || !slices.Equal(legs[:len(want)], want) {
			return fmt.Errorf("ride %d has the legs %+v, want %+v", ride, legs[:min(len(legs), len(want))], want)
		}
		legs = legs[len(want):]
		for _, leg := range want {
			d.pass(leg)
		}
	}
	if len(legs) > 0 {
		return fmt.Errorf("%d legs are left over", len(legs))
	}
	return d.checkSums()
}

// DriveAny is [Drive] for any policy in the street model, also one that holds rides or moves
// taxis. It takes the legs as they come, and checks that each can be driven.
func DriveAny(r *replay.Run, result *replay.Result, trace *replay.Trace, distance func(a, b int32) int64) error {
	d := newDriver(r, result, trace, distance)
	var before replay.Leg
	for leg := range result.Plan.Legs() {
		if leg.From != d.at[leg.Taxi] || leg.Depart < d.free[leg.Taxi] || leg.Distance != distance(leg.From, leg.To) {
			return fmt.Errorf("the leg %+v is of another length, or its taxi is at %d until %d", leg, d.at[leg.Taxi], d.free[leg.Taxi])
		}
		if !d.keepsTheRules(leg, before) {
			return fmt.Errorf("the leg %+v breaks the rules, after %+v", leg, before)
		}
		d.pass(leg)
		before = leg
	}
	return d.checkSums()
}

// driver is a fleet that goes through the legs of a result. It shares no code with the simulator.
type driver struct {
	run      *replay.Run
	result   *replay.Result
	rides    []replay.Ride
	distance func(a, b int32) int64
	online   bool

	at   []int32
	free []replay.Time

	empty, moved, loaded int64
	emptyByRide          []int64
	waits                map[int32]replay.Time // by ride, if it was served
}

const longAgo = -1 << 50

func newDriver(r *replay.Run, result *replay.Result, trace *replay.Trace, distance func(a, b int32) int64) *driver {
	return &driver{
		run: r, result: result, rides: trace.Rides, distance: distance, online: result.Policy != replay.Optimum,
		at: slices.Clone(r.Instance.Start), free: slices.Repeat([]replay.Time{longAgo}, r.Params.Taxis),
		emptyByRide: make([]int64, len(trace.Rides)), waits: map[int32]replay.Time{},
	}
}

// takes returns how long a drive takes at the speed of some moment.
func (d *driver) takes(metres int64, at replay.Time) replay.Time {
	speed := d.run.Scope.Speed
	if d.run.Speeds != nil {
		speed = d.run.Speeds[at.TimeOfDay()/replay.Hour]
	}
	if speed == 0 {
		return 0
	}
	millimetresAnHour := int64(math.Round(speed * 1e6))
	return replay.Time((metres*3_600_000_000 + millimetresAnHour - 1) / millimetresAnHour)
}

func (d *driver) known(ride int) replay.Time {
	if !d.online {
		return longAgo
	}
	return d.rides[ride].PickupTime - d.run.Scope.Notice
}

func (d *driver) wait() replay.Time {
	if !d.online {
		return 0
	}
	return d.run.Scope.Wait
}

// offer is how a taxi would serve a ride if it were sent as soon as that is known.
type offer struct {
	distance               int64
	depart, arrive, pickup replay.Time
	inTime                 bool
}

func (d *driver) offer(taxi, ride int) offer {
	wanted := d.rides[ride].PickupTime
	o := offer{distance: d.distance(d.at[taxi], d.run.Instance.Demand.Requests[ride].Pickup), depart: max(d.free[taxi], d.known(ride))}
	takes := d.takes(o.distance, wanted)
	o.arrive = o.depart + takes
	o.pickup = max(o.arrive, wanted)
	o.inTime = !d.run.Scope.Timed || o.pickup <= wanted+d.wait()
	if d.wait() == 0 { // it arrives just in time
		o.depart, o.arrive, o.pickup = wanted-takes, wanted, wanted
	}
	return o
}

// expect returns the legs that a ride must have.
func (d *driver) expect(ride int) ([]replay.Leg, error) {
	request := d.run.Instance.Demand.Requests[ride]
	leg := func(kind replay.LegKind, taxi int, from, to int32, depart, arrive replay.Time) replay.Leg {
		if !d.run.Scope.Timed {
			depart = replay.NoTime
			arrive = replay.NoTime
		}
		return replay.Leg{Kind: kind, Taxi: int32(taxi), Ride: int32(ride), From: from, To: to, Depart: depart, Arrive: arrive, Distance: d.distance(from, to)}
	}
	taxi := int(d.result.OnGround.Taxis[ride])
	best := d.best(ride)
	if taxi != replay.Lost {
		o := d.offer(taxi, ride)
		if !o.inTime {
			return nil, fmt.Errorf("taxi %d comes too late for ride %d", taxi, ride)
		}
		if (d.result.Policy == "nearest" || d.result.Policy == "soonest") && taxi != best {
			return nil, fmt.Errorf("ride %d has taxi %d, want %d", ride, taxi, best)
		}
		return []replay.Leg{
			leg(replay.ApproachLeg, taxi, d.at[taxi], request.Pickup, o.depart, o.arrive),
			leg(replay.RideLeg, taxi, request.Pickup, request.Dropoff, o.pickup, o.pickup+d.duration(ride)),
		}, nil
	}
	if d.online && best != replay.Lost {
		return nil, fmt.Errorf("ride %d was lost, though taxi %d could make it", ride, best)
	}
	mover := d.mover(ride)
	if mover == replay.Lost {
		return nil, nil
	}
	now := d.known(ride)
	return []replay.Leg{leg(replay.MoveLeg, mover, d.at[mover], request.Pickup, now, now+d.takes(d.offer(mover, ride).distance, now))}, nil
}

func (d *driver) duration(ride int) replay.Time {
	return max(d.rides[ride].PickupTime, d.rides[ride].DropoffTime) - d.rides[ride].PickupTime
}

// best returns the nearest taxi that is in time or, for the policy of that name, the soonest; or Lost.
func (d *driver) best(ride int) int {
	best := replay.Lost
	var least []int64
	for taxi := range d.at {
		o := d.offer(taxi, ride)
		key := []int64{o.distance}
		if d.result.Policy == "soonest" {
			key = []int64{int64(o.pickup), o.distance}
		}
		if o.inTime && (best == replay.Lost || slices.Compare(key, least) < 0) {
			best = taxi
			least = key
		}
	}
	return best
}

// mover returns the taxi that drives to a lost ride, or Lost.
func (d *driver) mover(ride int) int {
	mover := replay.Lost
	if !d.online || d.run.Scope.Reposition == replay.NoReposition {
		return mover
	}
	for taxi, free := range d.free {
		if free <= d.known(ride) && (mover == replay.Lost || d.offer(taxi, ride).distance < d.offer(mover, ride).distance) {
			mover = taxi
		}
	}
	return mover
}

// keepsTheRules checks the times and the ends of a leg.
func (d *driver) keepsTheRules(leg, before replay.Leg) bool {
	took := leg.Arrive - leg.Depart
	if leg.Kind == replay.MoveLeg { // it may have been ordered in the hour before
		atSpeed := took == d.takes(leg.Distance, leg.Depart) || took == d.takes(leg.Distance, leg.Depart-replay.Hour)
		return atSpeed && leg.Depart >= d.known(max(0, int(leg.Ride)))
	}
	ride := int(leg.Ride)
	request, wanted := d.run.Instance.Demand.Requests[ride], d.rides[ride].PickupTime
	if leg.Kind == replay.ApproachLeg {
		return leg.To == request.Pickup && leg.Depart >= d.known(ride) && took == d.takes(leg.Distance, wanted)
	}
	_, twice := d.waits[leg.Ride]
	approached := before.Kind == replay.ApproachLeg && before.Ride == leg.Ride && before.Taxi == leg.Taxi
	inTime := leg.Depart == max(before.Arrive, wanted) && leg.Depart <= wanted+d.wait()
	return !twice && approached && inTime && leg.To == request.Dropoff && took == d.duration(ride)
}

func (d *driver) pass(leg replay.Leg) {
	d.at[leg.Taxi] = leg.To
	d.free[leg.Taxi] = leg.Arrive
	if leg.Kind == replay.RideLeg {
		d.loaded += leg.Distance
		d.waits[leg.Ride] = leg.Depart - d.rides[leg.Ride].PickupTime
		return
	}
	d.empty += leg.Distance
	if leg.Kind == replay.MoveLeg {
		d.moved += leg.Distance
	}
	if leg.Ride != replay.NoRide {
		d.emptyByRide[leg.Ride] += leg.Distance
	}
}

// checkSums holds the result's figures against the legs that were driven.
func (d *driver) checkSums() error {
	r := d.result
	lost := len(d.rides) - len(d.waits)
	if d.empty != *r.GroundCost || d.moved != *r.MoveCost || lost != r.Lost || d.loaded != d.run.GroundLoaded-r.LostDistance {
		return fmt.Errorf("the legs lose %d rides, and drive %d empty, %d of it in moves, and %d loaded; the result is %+v", lost, d.empty, d.moved, d.loaded, r)
	}
	if !slices.Equal(d.emptyByRide, r.OnGround.Approaches) {
		return fmt.Errorf("the rides are assigned %v empty, and their legs have %v", r.OnGround.Approaches, d.emptyByRide)
	}
	if !d.run.Scope.Model().IsStreet() || len(d.waits) == 0 {
		return nil
	}
	waits := slices.Sorted(maps.Values(d.waits))
	var total replay.Time
	for _, wait := range waits {
		total += wait
	}
	median, p90 := waits[(len(waits)-1)/2], waits[(9*len(waits)-1)/10]
	if total != *r.TotalWait || median != *r.MedianWait || p90 != *r.P90Wait {
		return fmt.Errorf("riders wait %v, and the result has the sum %d, median %d and 90th percentile %d", waits, *r.TotalWait, *r.MedianWait, *r.P90Wait)
	}
	if r.LoadedShare != nil && *r.LoadedShare+*r.ApproachShare > 1+1e-12 {
		return fmt.Errorf("the fleet is loaded for %v of its time, and empty for %v", *r.LoadedShare, *r.ApproachShare)
	}
	return nil
}
