package replay

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func sampleInstance() *Instance {
	return &Instance{Start: []int32{2, 0, 1}, Demand: &Demand{Places: make([]Place, 3), Requests: []Request{{0, 1}, {2, 2}, {1, 0}}}}
}

func planOf(in *Instance, legs ...Leg) *Plan {
	p := NewPlan(in.Start, in.Demand.Requests)
	for _, leg := range legs {
		p.Add(leg)
	}
	return p
}

func TestAnyLegsComeBackWhole(t *testing.T) {
	rng, in := rand.New(rand.NewPCG(1, 1)), sampleInstance()
	numbers := []int64{math.MinInt64, -1, 0, 0, 1, 300, math.MaxInt64}
	number := func() int64 { return numbers[rng.IntN(len(numbers))] }
	index := func() int32 { return rng.Int32N(4) - 1 }
	for range 500 {
		var legs []Leg
		for range rng.IntN(8) {
			leg := Leg{LegKind(rng.IntN(3)), index(), index(), index(), index(), Time(number()), Time(number()), number()}
			if leg.Ride == NoRide {
				leg.Kind = MoveLeg
			}
			legs = append(legs, leg)
		}
		want := planOf(in, legs...)
		got, err := UnpackPlan(in, want.Packed())
		if err != nil || !reflect.DeepEqual(got, want) || !slices.Equal(slices.Collect(got.Legs()), legs) {
			t.Fatalf("%+v came back as %+v, %v", legs, got, err)
		}
	}
}

func TestAddRideIsTwoAdds(t *testing.T) {
	in := sampleInstance()
	for _, duration := range []Time{0, 90_000} {
		approach := Leg{ApproachLeg, 1, 0, 0, 0, 10, 20, 5}
		next := Leg{MoveLeg, 1, NoRide, 1, 2, 20 + duration, 30 + duration, 7}
		want := planOf(in, approach, Leg{RideLeg, 1, 0, 0, 1, 20, 20 + duration, 64}, next)
		got := planOf(in)
		got.AddRide(approach, duration, 64)
		got.Add(next)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("a ride of %d ms: got %+v, want %+v", duration, got, want)
		}
	}
}

// These bytes are in databases, so they must keep their meaning.
func TestThePackedForm(t *testing.T) {
	got := planOf(sampleInstance(),
		Leg{ApproachLeg, 2, 0, 1, 0, NoTime, NoTime, 5},
		Leg{RideLeg, 2, 0, 0, 1, NoTime + 1, NoTime + 3, 64},
		Leg{MoveLeg, 0, NoRide, 1, 2, NoTime + 3, NoTime + 3, 0},
	).Packed()
	want := []byte{0b00000100, 4, 10, 0b11000001, 2, 4, 128, 1, 0b00111110, 3, 3, 1, 4, 0}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func FuzzUnpackPlan(f *testing.F) {
	for _, seed := range [][]byte{{0, 2, 1, 4}, {3, 0}, {0b100, 6, 0}, {0b1000, 8, 0}, {0b1001, 0, 0}, {0b10000, 8, 0}, {0}, {0, 128}} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, packed []byte) {
		in := sampleInstance()
		p, err := UnpackPlan(in, packed)
		if err != nil {
			return
		}
		for leg := range p.Legs() {
			if leg.Kind > MoveLeg || max(leg.Taxi, leg.Ride, leg.From, leg.To) > 2 || min(leg.Taxi, leg.Ride, leg.From, leg.To) < -1 {
				t.Errorf("%v was accepted, with the leg %+v", packed, leg)
			}
		}
		if a := p.Assignment(); len(a.Taxis) != 3 {
			t.Errorf("got %+v", a)
		}
	})
}
