package policy

import (
	"context"
	"errors"
	"fmt"

	"example.com/replay"
	"example.com/replay/engine/internal/cover"
	"example.com/replay/engine/internal/embed"
)

// GuardPrefix begins the name of a guarded policy.
const GuardPrefix = replay.GuardPrefix

func guardFamily() Definition {
	return Definition{
		Name:    GuardPrefix + "POLICY",
		Summary: "an online policy until it falls k·D behind dc, and from then on dc's taxi",
		Guarantee: "on the ground, at most dc's cost + 2·k·D, where D is the greatest distance between places; " +
			"so dc's ratio, times the tree's stretch",
		Parse: parseGuard,
	}
}

func parseGuard(name string, lookup func(string) (Definition, error)) (Definition, error) {
	if name == "" {
		return Definition{}, errors.New("policy guard needs the policy to guard, as in guard:spread")
	}
	inner, err := lookup(name)
	if err != nil {
		return inner, err
	}
	if inner.Lookahead > 0 || inner.Name == replay.Logged {
		return inner, fmt.Errorf("only an online policy can be guarded, and %s is none", inner.Name)
	}
	d := inner
	family := guardFamily()
	d.Name = GuardPrefix + inner.Name
	d.Summary = family.Summary
	d.Guarantee = family.Guarantee
	d.Open = func(ctx context.Context, s Setup) (Policy, error) {
		p, err := inner.Start(ctx, s)
		if err != nil || !s.Model.IsPaper() { // there, Double Coverage's taxi may be busy
			return p, err
		}
		return &Guard{setup: s, inner: p, shadow: cover.New(s.Tree, s.Taxis), Slack: int64(s.Taxis) * embed.Diameter(s.Ground, s.Places)}, nil
	}
	return d, nil
}

// Guard follows a policy while Double Coverage runs on a shadow fleet. Once the policy's
// cost on the ground would pass that one's by Slack, it sends the same taxis as it.
type Guard struct {
	Slack    int64 // the fleet size times the greatest distance between places
	TookOver int   // the first ride that it did not leave to the policy, from 1; or 0

	setup        Setup
	inner        Policy
	shadow       *cover.Fleet
	shadowPlaces []int32 // on the ground
	rides        int
	behind       int64 // the policy's cost, less the shadow's
}

// Choose implements [Policy].
func (g *Guard) Choose(ctx context.Context, ride replay.Request, fleet Fleet) (Decision, error) {
	for taxi := len(g.shadowPlaces); taxi < g.setup.Taxis; taxi++ {
		g.shadowPlaces = append(g.shadowPlaces, fleet.Place(taxi))
		g.shadow.Add(int32(taxi), fleet.Place(taxi))
	}
	g.rides++
	server, _ := g.shadow.Serve(ride.Pickup)
	g.behind -= g.setup.Ground.Distance(g.shadowPlaces[server], ride.Pickup)
	g.shadow.Add(server, ride.Dropoff)
	g.shadowPlaces[server] = ride.Dropoff

	if g.TookOver == 0 {
		d, err := g.inner.Choose(ctx, ride, fleet)
		if err != nil || d.Taxi < 0 || d.Taxi >= g.setup.Taxis {
			return d, err // for the engine to refuse
		}
		g.behind += g.setup.Ground.Distance(fleet.Place(d.Taxi), ride.Pickup)
		if g.behind <= g.Slack {
			return d, nil
		}
		g.TookOver = g.rides
	}
	return Decision{Taxi: int(server)}, nil
}

// Close closes the guarded policy.
func (g *Guard) Close() error { return Close(g.inner) }
