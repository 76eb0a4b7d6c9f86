package replay

import (
	"encoding/binary"
	"errors"
	"iter"
	"slices"
)

// LegKind says what a leg is driven for.
type LegKind uint8

// The kinds of leg. Their numbers are stored.
const (
	ApproachLeg LegKind = iota // empty, to a pickup that the taxi then serves
	RideLeg                    // from a pickup to its drop-off
	MoveLeg                    // any other empty drive
)

// String returns "approach", "ride" or "move".
func (k LegKind) String() string { return [...]string{"approach", "ride", "move"}[k] }

const (
	// NoRide is the ride of a move that no ride caused.
	NoRide = -1
	// Unknown is a taxi, a place or a distance that [Run.RebuildPlan] could not tell.
	Unknown = -1
)

// Leg is one drive of one taxi.
type Leg struct {
	Kind LegKind
	Taxi int32
	// Ride is an index into the demand's requests. For a move, it is the lost ride that caused it.
	Ride     int32
	From, To int32 // places of the demand
	// Both are NoTime in the paper's model.
	Depart, Arrive Time
	Distance       int64 // on the ground
}

// Plan is what each taxi of a fleet did, as legs. A ride that is served has an approach, which
// may have no length, and then a ride leg. A ride that has neither is lost.
//
// A month has millions of legs, so they are packed in memory as they are in the database. A leg
// begins with a byte. Its two low bits are the kind. Each of the others says that one number is
// not the one expected, and that the difference follows as a signed varint:
//
//	bit  number    expected
//	2    taxi      that of the leg before, or 0
//	3    ride      for a ride leg, that of the leg before; otherwise the next, from 0
//	4    from      where the taxi's last leg ended, or its start
//	5    to        the ride's drop-off for a ride leg, and otherwise its pickup; 0 without a ride
//	6    depart    the arrival of the leg before, or NoTime
//	7    duration  0
//
// The distance comes last, as a signed varint.
type Plan struct {
	start    []int32
	requests []Request
	packed   []byte
	end      cursor // after the last leg
	total    Tally
}

const (
	kindBits = 0b11

	taxiBit = 1 << (iota + 1)
	rideBit
	fromBit
	toBit
	departBit
	durationBit
)

// NewPlan returns a plan with no legs, for some taxis' first places and some rides.
func NewPlan(start []int32, requests []Request) *Plan {
	p := &Plan{start: start, requests: requests}
	p.end = p.begin()
	return p
}

// Taxis returns the size of the fleet.
func (p *Plan) Taxis() int { return len(p.start) }

// Add appends a leg. Each taxi's legs must be added in the order in which it drives them.
func (p *Plan) Add(leg Leg) { p.add(&leg) }

func (p *Plan) add(leg *Leg) {
	const usualSize = 8 // bytes for each ride
	if p.packed == nil {
		p.packed = make([]byte, 0, usualSize*len(p.requests))
	}
	c := &p.end
	head := len(p.packed)
	packed := append(p.packed, byte(leg.Kind))
	write := func(bit byte, difference int64) {
		if difference != 0 {
			packed[head] |= bit
			packed = binary.AppendVarint(packed, difference)
		}
	}
	write(taxiBit, int64(leg.Taxi-c.taxi))
	write(rideBit, int64(leg.Ride-c.expectedRide(leg.Kind)))
	write(fromBit, int64(leg.From-c.placeOf(leg.Taxi)))
	write(toBit, int64(leg.To-p.expectedEnd(leg.Kind, leg.Ride)))
	write(departBit, int64(leg.Depart-c.time))
	write(durationBit, int64(leg.Arrive-leg.Depart))
	p.packed = binary.AppendVarint(packed, leg.Distance)
	c.pass(leg)
	p.total.add(leg.Kind, leg.Distance)
}

// AddRide appends an approach, and then the leg of its ride, which has some duration and distance.
// It gives the same plan as two calls of [Plan.Add], sooner: the rest of a ride's leg is as expected.
func (p *Plan) AddRide(approach Leg, duration Time, distance int64) {
	p.add(&approach)
	packed := append(p.packed, byte(RideLeg))
	if duration != 0 {
		packed[len(packed)-1] |= durationBit
		packed = binary.AppendVarint(packed, int64(duration))
	}
	p.packed = binary.AppendVarint(packed, distance)
	p.end.time += duration
	p.end.places[approach.Taxi] = p.requests[approach.Ride].Dropoff
	p.total.add(RideLeg, distance)
}

// Legs yields the legs in the order in which they were added, so each taxi's in order of time.
func (p *Plan) Legs() iter.Seq[Leg] {
	return func(yield func(Leg) bool) {
		r := legReader{plan: p, cursor: p.begin(), rest: p.packed}
		var leg Leg
		for len(r.rest) > 0 {
			if !r.read(&leg) || !yield(leg) {
				return
			}
		}
	}
}

// Packed returns the legs as they are stored. The caller must not change the bytes.
func (p *Plan) Packed() []byte { return p.packed }

// UnpackPlan returns the plan of an instance whose legs [Plan.Packed] returned.
func UnpackPlan(in *Instance, packed []byte) (*Plan, error) {
	p := NewPlan(in.Start, in.Demand.Requests)
	r := legReader{plan: p, cursor: p.end, rest: packed}
	places := len(in.Demand.Places)
	for len(r.rest) > 0 {
		var leg Leg
		if !r.read(&leg) || !isIndexOrNone(leg.From, places) || !isIndexOrNone(leg.To, places) {
			return nil, errors.New("a leg is malformed")
		}
		p.total.add(leg.Kind, leg.Distance)
	}
	if len(packed) > 0 {
		p.packed = packed
	}
	p.end = r.cursor
	return p, nil
}

func isIndexOrNone(i int32, length int) bool { return i >= -1 && int(i) < length }

// cursor is what the legs so far lead one to expect of the next.
type cursor struct {
	places     []int32 // by taxi
	taxi, ride int32
	time       Time
}

func (p *Plan) begin() cursor {
	return cursor{places: slices.Clone(p.start), ride: NoRide, time: NoTime}
}

func (c *cursor) expectedRide(kind LegKind) int32 {
	if kind == RideLeg {
		return c.ride
	}
	return c.ride + 1
}

func (c *cursor) placeOf(taxi int32) int32 {
	if taxi == Unknown {
		return Unknown
	}
	return c.places[taxi]
}

func (p *Plan) expectedEnd(kind LegKind, ride int32) int32 {
	switch {
	case ride == NoRide:
		return 0
	case kind == RideLeg:
		return p.requests[ride].Dropoff
	}
	return p.requests[ride].Pickup
}

func (c *cursor) pass(leg *Leg) {
	c.taxi = leg.Taxi
	c.ride = leg.Ride
	c.time = leg.Arrive
	if leg.Taxi != Unknown {
		c.places[leg.Taxi] = leg.To
	}
}

// legReader unpacks legs one by one.
type legReader struct {
	plan *Plan
	cursor
	rest      []byte
	head      byte // of the current leg
	malformed bool
}

// read unpacks the next leg, and reports whether it is well formed.
func (r *legReader) read(leg *Leg) bool {
	r.head = r.rest[0]
	r.rest = r.rest[1:]
	leg.Kind = LegKind(r.head & kindBits)
	leg.Taxi = r.taxi + int32(r.difference(taxiBit))
	leg.Ride = r.expectedRide(leg.Kind) + int32(r.difference(rideBit))
	if leg.Kind > MoveLeg || !isIndexOrNone(leg.Taxi, len(r.places)) || !isIndexOrNone(leg.Ride, len(r.plan.requests)) {
		return false
	}
	leg.From = r.placeOf(leg.Taxi) + int32(r.difference(fromBit))
	leg.To = r.plan.expectedEnd(leg.Kind, leg.Ride) + int32(r.difference(toBit))
	leg.Depart = r.time + Time(r.difference(departBit))
	leg.Arrive = leg.Depart + Time(r.difference(durationBit))
	leg.Distance = r.number()
	r.pass(leg)
	return !r.malformed && (leg.Ride != NoRide || leg.Kind == MoveLeg)
}

func (r *legReader) difference(bit byte) int64 {
	if r.head&bit == 0 {
		return 0
	}
	return r.number()
}

func (r *legReader) number() int64 {
	n, size := binary.Varint(r.rest)
	if size <= 0 {
		r.malformed = true
		return 0
	}
	r.rest = r.rest[size:]
	return n
}
