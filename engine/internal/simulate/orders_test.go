package simulate

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/policy"
)

// script is a planner that answers from lists, and notes when it was called and what it saw.
type script struct {
	decisions []policy.Decision
	orders    []policy.Orders
	calls     []string
}

func next[T any](list *[]T) (first T) {
	if len(*list) > 0 {
		first, *list = (*list)[0], (*list)[1:]
	}
	return first
}

func (s *script) note(call string, street policy.Street) {
	numbers := func(hails []policy.Hail) (rides []int) {
		for _, h := range hails {
			rides = append(rides, h.Ride)
		}
		return rides
	}
	s.calls = append(s.calls, fmt.Sprint(call, " at ", int64(street.Now()), numbers(street.Waiting()), numbers(street.Lost())))
}

func (s *script) Choose(_ context.Context, _ replay.Request, fleet policy.Fleet) (policy.Decision, error) {
	if street := policy.StreetOf(fleet); street != nil {
		s.note("ride", street)
	}
	return next(&s.decisions), nil
}

func (s *script) Wake(_ context.Context, street policy.Street) (policy.Orders, error) {
	s.note("wake", street)
	return next(&s.orders), nil
}

func (s *script) expect(t *testing.T, scenario *Scenario, calls []string, legs ...replay.Leg) *Outcome {
	t.Helper()
	outcome, err := Play(t.Context(), scenario, s, 0, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	if got := slices.Collect(outcome.Plan.Legs()); !slices.Equal(got, legs) {
		t.Errorf("the legs are %+v", got)
	}
	if !slices.Equal(s.calls, calls) {
		t.Errorf("the calls are %q", s.calls)
	}
	return outcome
}

// A metre takes a second, and riders wait five.
var hail = replay.Scope{Speed: 3.6, Wait: 5000}

func leg(kind replay.LegKind, taxi, ride, from, to int32, depart, arrive replay.Time) replay.Leg {
	return replay.Leg{Kind: kind, Taxi: taxi, Ride: ride, From: from, To: to, Depart: depart, Arrive: arrive, Distance: ring{}.Distance(from, to)}
}

func TestAHeldRideIsServedLater(t *testing.T) {
	s := &script{
		decisions: []policy.Decision{{Hold: true, Orders: policy.Orders{WakeIn: 3000}}, {Taxi: 1}},
		// Taxi 1 is too far, so taxi 0 goes, and makes it to the millisecond. It is sent on while it is still busy.
		orders: []policy.Orders{{}, {Serve: []policy.Pairing{{Ride: 0, Taxi: 1}}, Drive: []policy.Drive{{Taxi: 0, To: 4}, {Taxi: 1, To: 5}}}},
	}
	outcome := s.expect(t, onRing(t, hail, []int32{0, 5}, [4]int32{2, 3, 10, 20}, [4]int32{6, 6, 13, 13}),
		[]string{"wake at 10000 [] []", "ride at 10000 [0] []", "wake at 13000 [0] []", "ride at 13000 [1] []"},
		leg(replay.ApproachLeg, 0, 0, 0, 2, 13_000, 15_000), leg(replay.RideLeg, 0, 0, 2, 3, 15_000, 25_000),
		leg(replay.MoveLeg, 0, replay.NoRide, 3, 4, 25_000, 26_000),
		leg(replay.ApproachLeg, 1, 1, 5, 6, 13_000, 14_000), leg(replay.RideLeg, 1, 1, 6, 6, 14_000, 14_000),
	)
	if outcome.Overruled != 1 {
		t.Errorf("%d choices were overruled", outcome.Overruled)
	}
}

func TestARideThatIsHeldTooLongIsLost(t *testing.T) {
	// The first is never thought of again. For the second, the wake comes when no taxi can make it any more.
	s := &script{decisions: []policy.Decision{{Hold: true}, {Hold: true, Orders: policy.Orders{WakeIn: 4000}}}}
	s.expect(t, onRing(t, hail, []int32{0}, [4]int32{2, 3, 10, 20}, [4]int32{4, 4, 30, 30}),
		[]string{"wake at 10000 [] []", "ride at 10000 [0] []", "ride at 30000 [1] [0]", "wake at 34000 [1] []"},
		leg(replay.MoveLeg, 0, 0, 0, 2, 15_001, 17_001), leg(replay.MoveLeg, 0, 1, 2, 4, 34_000, 36_000),
	)
}

func TestWakesPauseInABreak(t *testing.T) {
	const year = 365 * 24 * 3600
	s := &script{orders: slices.Repeat([]policy.Orders{{WakeIn: 4 * replay.Hour}}, 9)}
	s.expect(t, onRing(t, hail, []int32{0}, [4]int32{0, 0, 0, 0}, [4]int32{0, 0, year, year}),
		[]string{"wake at 0 [] []", "ride at 0 [0] []", "wake at 14400000 [] []", "wake at 31536000000 [] []", "ride at 31536000000 [1] []"},
		leg(replay.ApproachLeg, 0, 0, 0, 0, 0, 0), leg(replay.RideLeg, 0, 0, 0, 0, 0, 0),
		leg(replay.ApproachLeg, 0, 1, 0, 0, 1000*year, 1000*year), leg(replay.RideLeg, 0, 1, 0, 0, 1000*year, 1000*year),
	)
}

func TestOrdersThatCannotBeCarriedOutAreRefused(t *testing.T) {
	expectError := func(scope replay.Scope, p policy.Policy, want string) {
		_, err := Play(t.Context(), onRing(t, scope, []int32{0}, [4]int32{1, 2, 0, 1}, [4]int32{2, 2, 9, 9}), p, 0, func(int) {})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ordering := func(o policy.Orders) *script { return &script{decisions: []policy.Decision{{Orders: o}}} }
	for want, orders := range map[string]policy.Orders{
		"number 0, which it does not hold": {Serve: []policy.Pairing{{Ride: 0}}},
		"number 1, which it does not hold": {Serve: []policy.Pairing{{Ride: 1}}},
		"taxi 7":                           {Drive: []policy.Drive{{Taxi: 7}}},
		"places are 0 to 9":                {Drive: []policy.Drive{{To: 10}}},
		"counts from now":                  {WakeIn: 1_700_000_000_000},
		"above 0":                          {WakeIn: -1},
	} {
		expectError(hail, ordering(orders), want)
	}
	expectError(hail, struct{ policy.Policy }{ordering(policy.Orders{WakeIn: 1})}, "no method Wake")
	expectError(replay.Scope{Timed: true}, ordering(policy.Orders{WakeIn: 1}), "takes the street model")
	expectError(replay.Scope{}, &script{decisions: []policy.Decision{{Hold: true}}}, "takes the street model")
}
