package policy

import (
	"cmp"
	"context"
	"errors"

	"example.com/replay"
)

// Street is what a policy may know of the fleet and the riders in the street model. [StreetOf]
// returns it. A slice that it returns is valid until the same method is called again, or the
// policy returns. The speed and the wait are in [Setup.Model].
type Street interface {
	// Now returns the time. In Choose, that is when the ride became known.
	Now() replay.Time
	// Place returns where a taxi will be once it is free.
	Place(taxi int) int32
	// Free returns when a taxi's last drive ends or ended, and replay.Always if it has had none.
	Free(taxi int) replay.Time
	// Waiting returns the rides that are known and have no taxi yet, the oldest first. In
	// Choose, the current ride is the last of them. Any others are being held.
	Waiting() []Hail
	// Lost returns the rides that were lost since the policy was last called.
	Lost() []Hail
	// Offers returns up to so many of the taxis that can serve a waiting ride if they are sent
	// now: those with the earliest pickup, then the shortest approach, and then the lowest number.
	Offers(ride Hail, most int) []Offer
}

// StreetOf returns the street that a fleet is on, or nil outside the street model.
func StreetOf(fleet Fleet) Street {
	if on, ok := fleet.(interface{ Street() Street }); ok {
		return on.Street()
	}
	return nil
}

// needsStreet returns a [Definition.Suits] that refuses every other model, for some reason.
func needsStreet(reason string) func(replay.Model, int) error {
	return func(model replay.Model, _ int) error {
		if !model.IsStreet() {
			return errors.New(reason + "; add --wait 5min")
		}
		return nil
	}
}

// Hail is a ride that has become known.
type Hail struct {
	replay.Request
	Ride     int         // its number: rides count from 0, in the order in which they become known
	Wanted   replay.Time // its pickup time, if the rider does not have to wait
	Duration replay.Time
}

// Offer is how one taxi would serve a ride.
type Offer struct {
	Taxi     int
	Approach int64       // the distance on the ground
	Pickup   replay.Time // when the taxi arrives, or when the ride is wanted if that is later
}

// Compare puts the better of two offers first, as [Street.Offers] does.
func (o Offer) Compare(other Offer) int {
	switch {
	case o.Pickup != other.Pickup:
		return cmp.Compare(o.Pickup, other.Pickup)
	case o.Approach != other.Approach:
		return cmp.Compare(o.Approach, other.Approach)
	}
	return cmp.Compare(o.Taxi, other.Taxi)
}

// Orders are what a policy has taxis do in the street model, besides serving the current ride.
// They are carried out in the order of the fields. A drive is never cut short, so a taxi
// that is on one sets off at its end.
type Orders struct {
	// Serve sends taxis to rides that are held. A taxi that cannot make it gives way to the nearest that can.
	Serve []Pairing
	// Drive moves taxis empty.
	Drive []Drive
	// WakeIn, if above 0, has the policy woken so many milliseconds from now, in place of any
	// moment that it asked for before. The policy must be a [Planner].
	WakeIn replay.Time
}

// IsZero reports whether nothing is ordered.
func (o Orders) IsZero() bool { return len(o.Serve) == 0 && len(o.Drive) == 0 && o.WakeIn == 0 }

// Pairing names the taxi for a ride that is held.
type Pairing struct{ Ride, Taxi int }

// Drive sends a taxi empty to a place.
type Drive struct {
	Taxi int
	To   int32
}

// Planner is a policy that also acts between rides, in the street model.
//
// It is woken just before the first ride becomes known, and then whenever [Orders.WakeIn] says. At one
// moment, waking comes before any ride. A wake that falls into a break, when no ride is held and none has
// become known for [replay.LongestLull], is put off until just before the next ride.
//
// A ride that it holds is lost once its rider has waited too long, or if no taxi can get to it
// after the orders of a wake.
type Planner interface {
	Policy
	Wake(ctx context.Context, street Street) (Orders, error)
}
