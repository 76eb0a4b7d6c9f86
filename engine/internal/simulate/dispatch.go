package simulate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/policy"
)

// Outcome is what a policy did.
type Outcome struct {
	Plan      *replay.Plan
	OnTree    *TreeCost // nil in the street model, which counts nothing on the tree
	Overruled int       // choices that could not arrive in time
}

// Play runs a policy that may see lookahead rides at once. It tells progress how many
// more rides have been dealt with.
func Play(ctx context.Context, scenario *Scenario, p policy.Policy, lookahead int, progress func(rides int)) (*Outcome, error) {
	s := newSimulation(scenario)
	d := &online{fleet: newFleet(s, lookahead), policy: p}
	d.watcher, _ = p.(policy.Watcher)
	outcome := &Outcome{Plan: s.plan}
	if !d.drivesTakeTime {
		d.tree = newTreeFleet(s.Tree, s.Start)
		outcome.OnTree = &d.tree.cost
	}
	if err := s.run(ctx, d, progress); err != nil {
		return nil, err
	}
	outcome.Overruled = d.overruled
	return outcome, nil
}

// online is the dispatcher that asks a policy, and allows only what the rules do.
type online struct {
	*fleet
	policy    policy.Policy
	watcher   policy.Watcher // the same policy, or nil if it is none
	tree      *treeFleet     // nil if nothing is counted on the tree
	overruled int
}

func (d *online) rideKnown(ctx context.Context, ride int) error {
	d.show(ride)
	request := d.Requests[ride]

	// Where drives take no time, the fleet is large enough that some taxi is always idle.
	nearest := ground.NoTaxi
	if d.drivesTakeTime {
		nearest = d.Nearest(request.Pickup)
		if nearest == ground.NoTaxi {
			d.lose(ride)
			return nil
		}
	}

	decision, err := d.policy.Choose(ctx, request, d.fleet)
	if err != nil {
		return err
	}
	d.freed = d.freed[:0]
	if err := d.check(decision, request); err != nil {
		return err
	}

	taxi := decision.Taxi
	approach := d.approachOf(taxi)
	if d.drivesTakeTime && !d.inTime(taxi, approach) {
		d.overrule(taxi, nearest)
		taxi = nearest
		approach = d.approachOf(taxi)
	}
	d.take(taxi)
	d.serve(taxi, ride, approach)
	return nil
}

// check refuses a decision that cannot be carried out, and counts its moves on the tree.
// Without costs on the tree, a policy's moves there are its own affair.
func (d *online) check(decision policy.Decision, request replay.Request) error {
	if d.tree == nil {
		if !d.exists(decision.Taxi) {
			return fmt.Errorf("the policy chose taxi %d, and there is none of that number", decision.Taxi)
		}
		return nil
	}
	for _, move := range decision.Moves {
		if !d.idle(move.Taxi) {
			return fmt.Errorf("the policy moved taxi %d, which is not an idle taxi", move.Taxi)
		}
		if err := d.tree.move(move, request.Pickup); err != nil {
			return err
		}
	}
	if !d.idle(decision.Taxi) {
		return fmt.Errorf("the policy chose taxi %d, which is not an idle taxi", decision.Taxi)
	}
	return d.tree.serve(decision.Taxi, request)
}

// overrule tells the policy that another taxi goes in place of the one that it chose.
func (d *online) overrule(chosen, sent int) {
	d.overruled++
	if d.idle(chosen) {
		d.freed = append(d.freed, chosen) // the policy takes it to be gone
	}
	d.withdraw(sent)
}

// lose gives a ride up. If the model repositions, the nearest taxi that is free now drives to its pickup.
func (d *online) lose(ride int) {
	request := d.Requests[ride]
	if d.watcher != nil {
		d.watcher.Lost(request)
	}
	if !d.Model.Repositions() {
		return
	}
	isFree := func(taxi int, _ int64) bool { return d.free[taxi] <= d.now }
	taxi, _ := d.idleTaxis().Nearest(request.Pickup, math.MaxInt64, isFree)
	if taxi == ground.NoTaxi {
		return
	}
	d.withdraw(taxi)
	d.take(taxi)
	d.move(taxi, request.Pickup, ride)
}

// withdraw lets the policy know that an idle taxi is about to leave without its choice.
// If the policy has not heard yet that the taxi is idle, it simply never does.
func (d *online) withdraw(taxi int) {
	if at := slices.Index(d.freed, taxi); at >= 0 {
		d.freed = slices.Delete(d.freed, at, at+1)
	} else if d.watcher != nil {
		d.watcher.Withdrawn(taxi, d.places[taxi])
	}
}
