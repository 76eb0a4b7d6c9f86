package importers

import (
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
)

// vehicleNumbers stands a number in for each vehicle's id, which is never kept.
type vehicleNumbers map[string]int32

func (v vehicleNumbers) of(id string) int32 {
	number, known := v[id]
	if !known {
		number = int32(len(v))
		v[strings.Clone(id)] = number
	}
	return number
}

// listVehicles returns the vehicle of each ride, numbered in the order of the rides, or nil if none has one.
func (c *collector) listVehicles(order []timeKey) []int32 {
	if len(c.vehicles) == 0 {
		return nil
	}
	vehicles, numbers := make([]int32, len(order)), map[int32]int32{replay.NoVehicle: replay.NoVehicle}
	for i, key := range order {
		vehicle := c.rides.at(key.ride).vehicle
		if _, known := numbers[vehicle]; !known {
			numbers[vehicle] = int32(len(numbers) - 1)
		}
		vehicles[i] = numbers[vehicle]
	}
	return vehicles
}

// listRoundedEnds returns those of [replay.Trace].
func (c *collector) listRoundedEnds(order []timeKey) (ends []int32) {
	if c.trace.Vehicles == nil || !c.hasRole("duration") || !c.hasRole("dropoff_time") {
		return nil
	}
	for _, key := range order {
		ends = append(ends, int32(c.rides.at(key.ride).roundedEnd))
	}
	return ends
}

// missedRide is a skipped row that was, or may have been, a ride of a known vehicle.
type missedRide struct {
	times      [2]replay.Time
	origin     origin
	vehicle    int32
	swap       [2]int16 // see draft
	roundedEnd uint8
	instant    [2]bool
}

// miss remembers a row that is skipped, if it leaves a gap among the rides of a vehicle.
func (c *collector) miss(d *draft, why reason) {
	isRide := why == lonePing || !c.fromPings && why != repeatedHeader && (!d.vacant || c.rowKind != layout.Legs)
	if !isRide || d.vehicle == replay.NoVehicle {
		return
	}
	m := missedRide{[2]replay.Time{d.PickupTime, d.DropoffTime}, d.origin, d.vehicle, d.swap, d.roundedEnd, d.instant}
	if why == undated && isEarly(d.PickupTime) {
		m.times[0] = replay.NoTime
	}
	c.missed = append(c.missed, m)
}

// listAfterSkips returns the rides that follow a missed one on their vehicle.
func (c *collector) listAfterSkips(order []timeKey) (after []int32) {
	if c.missed == nil {
		return nil
	}
	at := func(ride int32) *draft { return c.rides.at(order[ride].ride) }
	asDriven := (*draft).compare
	inFile := func(a, b *draft) int { return a.origin.compare(b.origin) }
	ridesOf := make([][]int32, len(c.vehicles))
	for ride := range int32(len(order)) {
		if vehicle := at(ride).vehicle; vehicle != replay.NoVehicle {
			ridesOf[vehicle] = append(ridesOf[vehicle], ride)
		}
	}
	// mark finds the two rides between which each missed one lies, and takes the later.
	mark := func(compare func(a, b *draft) int, timed bool) {
		for _, rides := range ridesOf {
			slices.SortFunc(rides, func(a, b int32) int { return compare(at(a), at(b)) })
		}
		for _, m := range c.missed {
			if (m.times[0] != replay.NoTime) != timed {
				continue
			}
			rides := ridesOf[m.vehicle]
			missed := &draft{Ride: replay.Ride{PickupTime: m.times[0], DropoffTime: m.times[1]}, origin: m.origin, roundedEnd: m.roundedEnd}
			next, _ := slices.BinarySearchFunc(rides, missed, func(ride int32, missed *draft) int { return compare(at(ride), missed) })
			if next > 0 && next < len(rides) {
				after = append(after, slices.MaxFunc(rides[next-1:next+1], func(a, b int32) int { return asDriven(at(a), at(b)) }))
			}
		}
	}
	mark(asDriven, true)
	mark(inFile, false) // a row without a time is placed by its line
	slices.Sort(after)
	return slices.Compact(after)
}
