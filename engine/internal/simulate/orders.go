package simulate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/policy"
)

// This file has what a policy does besides choosing a taxi: it holds rides, moves taxis, and is woken.

// alarm returns the moment of the next wake, or at which a ride that is held is given up.
func (d *online) alarm() replay.Time {
	if len(d.waiting) > 0 {
		return min(d.wakeAt, d.expiry(d.waiting[0]))
	}
	if d.next == len(d.Requests) {
		return never // nothing that a policy does now can serve a ride
	}
	if d.wakeAt > d.known(d.ride)+replay.LongestLull {
		return max(d.wakeAt, d.known(d.next))
	}
	return d.wakeAt
}

// expiry returns the first moment at which it is too late for a ride.
func (d *online) expiry(ride int) replay.Time { return d.Slots[ride].Pickup + d.Model.Wait() + 1 }

func (d *online) ring(ctx context.Context) error {
	if len(d.waiting) > 0 && d.expiry(d.waiting[0]) <= d.now {
		d.lose(d.waiting[0])
		return nil
	}
	d.wakeAt = never
	orders, err := d.planner.Wake(ctx, d.fleet)
	d.lost = d.lost[:0]
	if err == nil {
		err = d.carryOut(orders)
	}
	if err != nil {
		return fmt.Errorf("woken at %s: %w", d.now, err)
	}
	for _, ride := range slices.Clone(d.waiting) {
		if d.nearestFor(ride).taxi == ground.NoTaxi {
			d.lose(ride)
		}
	}
	return nil
}

func (d *online) carryOut(orders policy.Orders) error {
	for _, pairing := range orders.Serve {
		if err := d.serveHeld(pairing.Taxi, pairing.Ride); err != nil {
			return err
		}
	}
	for _, drive := range orders.Drive {
		if err := d.drive(drive.Taxi, drive.To); err != nil {
			return err
		}
	}
	const longestSleep = 366 * replay.Day
	switch {
	case orders.WakeIn == 0:
	case orders.WakeIn < 0 || orders.WakeIn > longestSleep:
		return fmt.Errorf("the policy asked to be woken in %d milliseconds; that counts from now, and is above 0 and at most a year", orders.WakeIn)
	case d.planner == nil:
		return errors.New("the policy asked to be woken, and has no method Wake")
	default:
		d.wakeAt = d.now + orders.WakeIn
	}
	return nil
}

func (d *online) serveHeld(taxi, ride int) error {
	if _, held := slices.BinarySearch(d.waiting, ride); !held {
		return fmt.Errorf("the policy sent a taxi to the ride with the number %d, which it does not hold", ride)
	}
	if !d.exists(taxi) {
		return noSuchTaxi(taxi)
	}
	sent := candidate{taxi, d.approach(taxi, ride)}
	if !d.inTime(taxi, sent.approach, ride) {
		d.overruled++
		sent = d.nearestFor(ride)
	}
	if sent.taxi == ground.NoTaxi {
		d.lose(ride)
		return nil
	}
	d.withdraw(sent.taxi)
	d.send(sent, ride)
	return nil
}

func (d *online) drive(taxi int, to int32) error {
	switch {
	case !d.exists(taxi):
		return noSuchTaxi(taxi)
	case to < 0 || int(to) >= d.Places:
		return fmt.Errorf("the policy sent taxi %d to place %d, and the places are 0 to %d", taxi, to, d.Places-1)
	case to != d.places[taxi]:
		d.withdraw(taxi)
		d.take(taxi)
		d.move(taxi, to, replay.NoRide)
	}
	return nil
}
