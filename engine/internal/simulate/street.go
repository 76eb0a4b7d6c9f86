package simulate

import (
	"slices"

	"example.com/replay"
	"example.com/replay/engine/policy"
)

// The methods in this file make a fleet a [policy.Street].

// Street serves [policy.StreetOf].
func (f *fleet) Street() policy.Street {
	if !f.drivesTakeTime {
		return nil
	}
	return f
}

func (f *fleet) Now() replay.Time { return f.now }

func (f *fleet) Free(taxi int) replay.Time { return f.free[taxi] }

func (f *fleet) Waiting() []policy.Hail {
	f.waitingHails = f.hails(f.waitingHails[:0], f.waiting)
	return f.waitingHails
}

func (f *fleet) Lost() []policy.Hail { return f.hails(nil, f.lost) }

func (f *fleet) hails(list []policy.Hail, rides []int) []policy.Hail {
	for _, ride := range rides {
		slot := f.Slots[ride]
		list = append(list, policy.Hail{Request: f.Requests[ride], Ride: ride, Wanted: slot.Pickup, Duration: slot.Free - slot.Pickup})
	}
	return list
}

// Offers goes by what the hail says, and not by its number, so it tells nothing of rides to come.
func (f *fleet) Offers(ride policy.Hail, most int) []policy.Offer {
	if most < 1 {
		return nil
	}
	offers := f.offers[:0]
	deadline := ride.Wanted + f.Model.Wait()
	reach := f.reach(ride.Wanted, deadline)
	f.idleTaxis().Search(ride.Pickup, reach, func(taxi int, approach int64) int64 {
		offer := policy.Offer{Taxi: taxi, Approach: approach, Pickup: max(ride.Wanted, f.arrival(taxi, approach, ride.Wanted))}
		if offer.Pickup > deadline {
			return reach
		}
		at, _ := slices.BinarySearchFunc(offers, offer, policy.Offer.Compare)
		if at == most {
			return reach
		}
		offers = slices.Insert(offers[:min(len(offers), most-1)], at, offer)
		if len(offers) < most {
			return reach
		}
		// A better offer comes no later than the worst so far. If that one is in good time, it is also no farther.
		worst := offers[most-1]
		deadline = worst.Pickup
		reach = f.reach(ride.Wanted, deadline)
		if worst.Pickup == ride.Wanted {
			reach = worst.Approach
		}
		return reach
	})
	f.offers = offers
	return offers
}
