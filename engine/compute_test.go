package engine_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/policy"
)

type scripted func(policy.Fleet) policy.Decision

func (s scripted) Choose(_ context.Context, _ replay.Request, fleet policy.Fleet) (policy.Decision, error) {
	return s(fleet), nil
}

func TestEngineKeepsPoliciesHonest(t *testing.T) {
	trace := treetest.Case{Parents: []int32{-1, 0}, Weights: []int64{0, 5}, Start: []int32{1, 1}, Requests: []replay.Request{{}, {}}}.Trace()
	trace.Rides[0].PickupTime, trace.Rides[0].DropoffTime, trace.Rides[1].PickupTime = 0, 9, 1
	move := func(distance int64) scripted {
		return func(policy.Fleet) policy.Decision {
			return policy.Decision{Moves: []policy.Move{{Taxi: 1, Distance: distance}}}
		}
	}
	for i, c := range []struct {
		want   string
		script scripted
	}{
		{"ride 1: the policy chose taxi 2", func(policy.Fleet) policy.Decision { return policy.Decision{Taxi: 2} }},
		{"ride 2: the policy chose taxi 0", func(policy.Fleet) policy.Decision { return policy.Decision{} }},
		{"not on the way", move(-1)},
		{"not on the way", move(6)},
		{"out of range", func(f policy.Fleet) policy.Decision { return policy.Decision{Taxi: f.Booked()[0].Free} }},
	} {
		cheat := policy.Definition{Name: fmt.Sprint("cheat", i), New: func(policy.Setup) policy.Policy { return c.script }}
		in := engine.Input{Trace: trace, Scope: replay.Scope{Timed: true}, Policies: []policy.Definition{cheat}}
		if _, err := engine.Run(t.Context(), in, replay.Params{Policies: []string{cheat.Name}}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

type closing struct {
	scripted
	close func() error
}

func (c closing) Close() error { return c.close() }

func TestPoliciesAreOpenedAndClosed(t *testing.T) {
	trace := treetest.Case{Parents: []int32{-1}, Weights: []int64{0}, Start: []int32{0}, Requests: []replay.Request{{}}}.Trace()
	good := func(policy.Fleet) policy.Decision { return policy.Decision{} }
	for _, c := range []struct {
		script            scripted
		errOpen, errClose error
		want              string
		closes            int
	}{
		{good, nil, nil, "<nil>", 1},
		{good, errors.New("no licence"), nil, "policy mine: no licence", 0},
		{good, nil, errors.New("log lost"), "policy mine: log lost", 1},
		{func(policy.Fleet) policy.Decision { return policy.Decision{Taxi: 7} }, nil, errors.New("log lost"), "chose taxi 7", 1},
		{func(policy.Fleet) policy.Decision { panic("boom") }, nil, nil, "boom", 1},
	} {
		closes := 0
		mine := policy.Definition{Name: "mine", Open: func(context.Context, policy.Setup) (policy.Policy, error) {
			return closing{c.script, func() error { closes++; return c.errClose }}, c.errOpen
		}}
		_, err := engine.Run(t.Context(), engine.Input{Trace: trace, Policies: []policy.Definition{mine}}, replay.Params{Policies: []string{"mine"}})
		if !strings.Contains(fmt.Sprint(err), c.want) || closes != c.closes {
			t.Errorf("got %v and %d closes, want %q and %d", err, closes, c.want, c.closes)
		}
	}
}
