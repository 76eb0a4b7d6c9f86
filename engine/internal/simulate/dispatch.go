package simulate

import (
	"context"
	"errors"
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
// more rides have become known.
func Play(ctx context.Context, scenario *Scenario, p policy.Policy, lookahead int, progress func(rides int)) (*Outcome, error) {
	s := newSimulation(scenario)
	d := &online{fleet: newFleet(s, lookahead), policy: p, wakeAt: never}
	d.watcher, _ = p.(policy.Watcher)
	d.planner, _ = p.(policy.Planner)
	if d.planner != nil && d.drivesTakeTime {
		d.wakeAt = s.now
	}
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
	planner   policy.Planner // likewise
	wakeAt    replay.Time
	tree      *treeFleet // nil if nothing is counted on the tree
	overruled int
}

func (d *online) rideKnown(ctx context.Context, ride int) error {
	d.show(ride)
	request := d.Requests[ride]

	// Where drives take no time, the fleet is large enough that some taxi is always idle.
	if d.drivesTakeTime && d.Nearest(request.Pickup) == ground.NoTaxi {
		d.lose(ride)
		return nil
	}

	decision, err := d.policy.Choose(ctx, request, d.fleet)
	if err != nil {
		return err
	}
	d.freed = d.freed[:0]
	d.lost = d.lost[:0]
	if err := d.check(decision, request); err != nil {
		return err
	}
	if !decision.Hold {
		d.serveCurrent(decision.Taxi)
	}
	return d.carryOut(decision.Orders)
}

// serveCurrent sends the taxi that the policy chose or, if that cannot make it, the nearest one that can.
func (d *online) serveCurrent(taxi int) {
	sent := candidate{taxi, d.approachOf(taxi)}
	if d.drivesTakeTime && !d.inTime(taxi, sent.approach, d.ride) {
		sent = d.nearest
		d.overruled++
		if d.idle(taxi) {
			d.freed = append(d.freed, taxi) // the policy takes it to be gone
		}
		d.withdraw(sent.taxi)
	}
	d.send(sent, d.ride)
}

// send has a taxi serve a waiting ride. Where riders do not wait, there is no hurry, and it arrives just in time.
func (d *online) send(c candidate, ride int) {
	d.stopWaiting(ride)
	d.take(c.taxi)
	if d.Model.Wait() > 0 {
		d.serveAtOnce(c.taxi, ride, c.approach)
	} else {
		d.serve(c.taxi, ride, c.approach)
	}
}

func (d *online) stopWaiting(ride int) {
	at, _ := slices.BinarySearch(d.waiting, ride)
	d.waiting = append(d.waiting[:at], d.waiting[at+1:]...)
}

func noSuchTaxi(taxi int) error {
	return fmt.Errorf("the policy chose taxi %d, and there is none of that number", taxi)
}

// check refuses a decision that cannot be carried out, and counts its moves on the tree.
// Without costs on the tree, a policy's moves there are its own affair.
func (d *online) check(decision policy.Decision, request replay.Request) error {
	if d.tree == nil {
		if !decision.Hold && !d.exists(decision.Taxi) {
			return noSuchTaxi(decision.Taxi)
		}
		return nil
	}
	if decision.Hold || !decision.Orders.IsZero() {
		return errors.New("the policy holds a ride, drives a taxi or asks to be woken, which takes the street model; add --wait or --speed")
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

// lose gives a ride up. If the model repositions, the nearest taxi that is free now drives to its pickup.
func (d *online) lose(ride int) {
	request := d.Requests[ride]
	d.stopWaiting(ride)
	d.lost = append(d.lost, ride)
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

// withdraw lets the policy know that a taxi is about to leave without being its choice, if that taxi is
// idle. If the policy has not heard yet that the taxi is idle, it simply never does.
func (d *online) withdraw(taxi int) {
	if !d.idle(taxi) {
		return
	}
	at := slices.Index(d.freed, taxi)
	if at < 0 {
		if d.watcher != nil {
			d.watcher.Withdrawn(taxi, d.places[taxi])
		}
		return
	}
	if at >= len(d.freed)-d.arrived {
		d.arrived--
	}
	d.freed = slices.Delete(d.freed, at, at+1)
}
