package importers

import (
	"cmp"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
)

// longestStop is the longest that a vehicle may stand between two legs of one ride.
const longestStop = 10 * replay.Minute

// joinLegs makes rides of a table of legs. Only occupied legs are rides, and those that follow
// each other are one. It leaves any other table as it is.
func (c *collector) joinLegs() error {
	if c.rowKind != layout.Legs && c.rowKind != layout.MaybeLegs {
		return nil
	}
	legs := c.legsInOrder()
	if c.rowKind == layout.MaybeLegs && !c.confirmLegs(legs) {
		return nil
	}
	var ride, previous *draft
	for _, leg := range legs {
		var why reason
		switch {
		case leg.vacant:
			why = emptyLeg
			ride = nil
			if c.trace.Named && leg.Distance > 0 && leg.Pickup != leg.Dropoff {
				c.trace.EmptyLegs = append(c.trace.EmptyLegs, replay.EmptyLeg{From: c.trace.Places[leg.Pickup].Name, To: c.trace.Places[leg.Dropoff].Name, Distance: leg.Distance})
			}
		case ride != nil && c.continues(previous, leg):
			why = laterLeg
			ride.DropoffTime, ride.To, ride.Dropoff = leg.DropoffTime, leg.To, leg.Dropoff
			ride.Distance += leg.Distance
		default:
			ride = leg
		}
		previous = leg
		if why != "" {
			leg.joined = true
			if err := c.skip(leg.origin, why, nil); err != nil {
				return err
			}
		}
	}
	return nil
}

// legsInOrder returns each vehicle's legs as it drove them. Without a column for the vehicle, each table is one.
// If no row is vacant, they are all rides, and it returns none.
func (c *collector) legsInOrder() (legs []*draft) {
	if !c.anyVacant {
		return nil
	}
	for i := range c.rides.count {
		legs = append(legs, c.rides.at(i))
	}
	slices.SortFunc(legs, func(a, b *draft) int {
		if order := cmp.Compare(a.driver(), b.driver()); order != 0 {
			return order
		}
		return a.compare(b)
	})
	return legs
}

// driver returns a number that the legs of one vehicle share.
func (d *draft) driver() int32 {
	if d.vehicle == replay.NoVehicle {
		return -1 - d.table
	}
	return d.vehicle
}

// continues reports whether a leg comes straight after another of its vehicle. If no time passes
// in between, its position may have drifted by any amount.
func (c *collector) continues(before, after *draft) bool {
	if before.driver() != after.driver() {
		return false
	}
	if before.DropoffTime == replay.NoTime {
		return c.meet(before, after)
	}
	pause := after.PickupTime - before.DropoffTime
	if pause == 0 && before.vehicle != replay.NoVehicle {
		return true
	}
	return pause >= -replay.Minute && pause <= longestStop && c.meet(before, after)
}

// meet reports whether a leg begins where another ends.
func (c *collector) meet(before, after *draft) bool {
	const drift = 50 // metres
	if c.trace.Named {
		return before.Dropoff == after.Pickup
	}
	return before.To == after.From || c.trace.Space != replay.Plane && rulerAt(before.To, c.trace.Space).distance(after.From) < drift
}

// confirmLegs reports whether rows with a count of riders are legs, and says so. A vehicle's empty leg begins
// just where and when the one before ends, or ends so at the next. A ride whose riders were not counted
// seldom does, and there are few of those.
func (c *collector) confirmLegs(legs []*draft) bool {
	linked := func(i int) bool {
		if i < 1 || i >= len(legs) || legs[i-1].driver() != legs[i].driver() || !c.meet(legs[i-1], legs[i]) {
			return false
		}
		return legs[i-1].DropoffTime == replay.NoTime || max(legs[i].PickupTime-legs[i-1].DropoffTime, legs[i-1].DropoffTime-legs[i].PickupTime) <= replay.Minute
	}
	var vacant tally
	inChain := 0
	for i, leg := range legs {
		if leg.vacant {
			vacant.note(leg.origin)
			if linked(i) || linked(i+1) {
				inChain++
			}
		}
	}
	isOccupancy := func(column replay.Column) bool { return column.Role == "occupied" || column.Role == "vacant" }
	header := c.trace.Columns[slices.IndexFunc(c.trace.Columns, isOccupancy)].Header
	if 3*inChain > 2*vacant.count && 8*vacant.count > len(legs) && vacant.count < len(legs) {
		c.warn("the rows follow on from each other, so they were read as a vehicle's legs, of which only those with a rider in %q are rides; --column occupied=none keeps them all", header)
		return true
	}
	if 4*vacant.count > len(legs) {
		c.warnOf(&vacant, "{has|have} no rider in %q, and {was|were} kept; if {it is an empty leg|they are empty legs}, --column occupied=HEADER skips {it|them}", header)
	}
	c.trace.Columns = slices.DeleteFunc(c.trace.Columns, isOccupancy)
	return false
}
