// Package policy defines what a dispatch policy is, and holds the built-in ones.
//
// A policy only decides. The engine shows it one ride at a time, moves the
// taxis and keeps the score, so a policy can neither see ahead nor misreport.
package policy

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/metric"
)

// Policy picks the taxi for each ride. One value serves one run. If it is an
// [io.Closer], it is closed when that run ends, whether well or badly.
type Policy interface {
	// Choose is called once for each ride that a taxi can serve, in order.
	Choose(ctx context.Context, ride replay.Request, fleet Fleet) (Decision, error)
}

// Watcher is a policy that wants to know what the street model does without asking it.
//
// There, a taxi counts as idle if it will be free by the latest time for the pickup, but may still be
// too far away. If a policy chooses such a taxi, the nearest one that is in time serves, and the
// chosen one is among those that are Freed at the next ride.
type Watcher interface {
	// Lost is called in place of Choose for a ride that no taxi can get to, and for one that was held too long.
	Lost(ride replay.Request)
	// Withdrawn says that an idle taxi has left a place without being a Decision's Taxi. It will be Freed again.
	Withdrawn(taxi int, place int32)
}

// Annotator is a policy that may have something to say of its result, such as that its setting does not suit the rides.
type Annotator interface {
	// Notes is called after the last ride. A run keeps them among its own.
	Notes() []string
}

// Decision names the idle taxi that serves a ride.
type Decision struct {
	Taxi int
	// Moves are made on the tree before the taxi sets off. They add to the tree
	// cost. On the ground, only the taxi that serves moves.
	Moves []Move

	// The rest is for the street model alone. With Hold, no taxi is sent now, and the ride waits for later Orders.
	Hold   bool
	Orders Orders
}

// Move sends an idle taxi some way toward the pickup, on the tree.
type Move struct {
	Taxi     int
	Distance int64
}

// Busy is the approach of a taxi that cannot serve.
const Busy = math.MaxInt64

// Fleet is what a policy may know when it decides. The engine implements it,
// and may add methods. A slice that it returns is valid during one Choose.
type Fleet interface {
	// Place returns a taxi's latest drop-off, or its start.
	Place(taxi int) int32
	// BusyFor returns how many rides, from this one on, a taxi cannot serve.
	// It is 0 for an idle taxi. A policy sees no further than its Lookahead,
	// so the number is at most that or 1.
	BusyFor(taxi int) int
	// Approaches returns the ground distance from each taxi to a place, or Busy for
	// one that cannot be there in time for this ride.
	Approaches(place int32) []int64
	// Freed returns the taxis that became idle since the last ride: at the
	// first ride, all of them.
	Freed() []int
	// Booked returns the next Lookahead rides, beginning with this one.
	Booked() []Booking
}

// Nearest returns the nearest taxi that can serve the current ride. Ties go to the lowest number.
func Nearest(fleet Fleet, pickup int32) int {
	if quick, ok := fleet.(interface{ Nearest(pickup int32) int }); ok {
		return quick.Nearest(pickup)
	}
	approaches := fleet.Approaches(pickup)
	return slices.Index(approaches, slices.Min(approaches))
}

// Times returns those of the current ride as the log has them, or NoTime.
func Times(fleet Fleet) (pickup, dropoff replay.Time) {
	if clock, ok := fleet.(interface{ Times() (_, _ replay.Time) }); ok {
		return clock.Times()
	}
	return replay.NoTime, replay.NoTime
}

// Booking is a ride that is known in advance.
type Booking struct {
	replay.Request
	// Free is the position, among the bookings, of the first one that this
	// ride's taxi could serve next, or their number if there is none.
	Free int
}

// Setup is what a policy knows before the first ride. Place i of the ground is
// vertex i of the tree. No number or order here tells an outside policy when a place is used.
type Setup struct {
	Taxis  int
	Places int
	Sites  *[]replay.Place // the name and position of each place
	Seed   int64
	Model  replay.Model
	Tree   *metric.Tree
	Ground metric.Ground
	Rand   *rand.Rand // drawn from the run's seed; the only randomness to use
}

// Definition describes a policy, and makes one for each run.
type Definition struct {
	Name      string
	Summary   string
	Guarantee string
	Lookahead int  // how many rides it sees at once; 0 for an online policy
	NeedsHST  bool // it needs an HST, with rides and starts at the leaves
	// Volatile says that it may decide otherwise next time, so that no run of it stands for another.
	Volatile bool
	// Version, if not empty, tells apart policies of one name. Reports never average two versions.
	Version string
	// Suits, if not nil, may refuse a run. Its error completes "policy NAME ...".
	Suits func(model replay.Model, taxis int) error

	// New makes a policy. Open takes its place for one that can fail to start.
	New  func(Setup) Policy
	Open func(context.Context, Setup) (Policy, error)

	// Parse makes the definition a family, with a Name such as "batch:W". Given
	// the text after the colon, it returns that member. A family that is built on
	// another policy gets it from lookup.
	Parse func(argument string, lookup func(name string) (Definition, error)) (Definition, error)

	// yields marks a built-in policy that gives way to an outside one of its name, since
	// programs were free to take that name in an earlier release.
	yields bool
}

// Start makes the policy for one run. Pass it to [Close] when the run is over.
func (d Definition) Start(ctx context.Context, s Setup) (Policy, error) {
	switch {
	case d.Open != nil:
		return d.Open(ctx, s)
	case d.New != nil:
		return d.New(s), nil
	}
	return nil, errors.New("its definition has neither New nor Open")
}

// Close closes a policy, if it is an [io.Closer].
func Close(p Policy) error {
	if closer, ok := p.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
