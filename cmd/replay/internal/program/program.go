// Package program runs a policy that is written in any language. It speaks JSON with it,
// a line each way; docs/research.md has the messages.
package program

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"time"

	"example.com/replay"
	"example.com/replay/engine/policy"
)

// Definition returns the policy that a shell command decides, and that may take so long for a ride.
func Definition(name, command string, patience time.Duration) policy.Definition {
	open := func(ctx context.Context, s policy.Setup) (policy.Policy, error) {
		child, err := start(ctx, command, patience)
		if err != nil {
			return nil, err
		}
		p := &program{process: child, setup: s, replies: bufio.NewScanner(child.output)}
		p.replies.Buffer(nil, 1<<20+64*s.Taxis) // room for a move of every taxi
		return p, nil
	}
	return policy.Definition{Name: name, Volatile: true, Version: version(command), Open: open}
}

type program struct {
	*process
	setup   policy.Setup
	replies *bufio.Scanner
	line    []byte
	failed  bool
}

type place struct {
	Name string   `json:"name"`
	X    *float64 `json:"x"`
	Y    *float64 `json:"y"`
}

// opening returns the first line.
func (p *program) opening(fleet policy.Fleet) ([]byte, error) {
	s := p.setup
	var places []place
	for _, site := range *s.Sites {
		places = append(places, place{Name: site.Name})
		if site.Located {
			places[len(places)-1] = place{site.Name, &site.At.X, &site.At.Y}
		}
	}
	var parents, start []int32
	var weights []int64
	for v := range int32(s.Tree.Len()) {
		parents = append(parents, s.Tree.Parent(v))
		weights = append(weights, s.Tree.Weight(v))
	}
	for taxi := range s.Taxis {
		start = append(start, fleet.Place(taxi))
	}
	line, err := json.Marshal(map[string]any{
		"taxis": s.Taxis, "seed": s.Seed, "model": s.Model.String(), "places": places, "start": start,
		"tree": map[string]any{"parents": parents, "weights": weights},
	})
	return append(line, '\n'), err
}

// appendRide writes by hand, as encoding/json would take longer than most programs.
func appendRide(line []byte, ride replay.Request, fleet policy.Fleet, approaches []int64) []byte {
	number := func(before string, n int64, known bool) {
		line = append(line, before...)
		if known {
			line = strconv.AppendInt(line, n, 10)
		} else {
			line = append(line, "null"...)
		}
	}
	pickup, dropoff := policy.Times(fleet)
	number(`{"pickup":`, int64(ride.Pickup), true)
	number(`,"dropoff":`, int64(ride.Dropoff), true)
	number(`,"pickup_time":`, int64(pickup), pickup != replay.NoTime)
	number(`,"dropoff_time":`, int64(dropoff), dropoff != replay.NoTime)
	before := `,"approaches":[`
	for _, approach := range approaches {
		number(before, approach, approach != policy.Busy)
		before = ","
	}
	return append(line, "]}\n"...)
}

func (p *program) Choose(_ context.Context, ride replay.Request, fleet policy.Fleet) (d policy.Decision, err error) {
	p.line = p.line[:0]
	if p.line == nil { // this is the first ride
		if p.line, err = p.opening(fleet); err != nil {
			return d, err
		}
	}
	approaches := fleet.Approaches(ride.Pickup)
	p.line = appendRide(p.line, ride, fleet, approaches)
	if d, err = p.exchange(); err == nil {
		err = p.allows(d, approaches)
	}
	if err != nil {
		p.failed = true
		return d, p.explain(err)
	}
	return d, nil
}

func (p *program) exchange() (d policy.Decision, err error) {
	defer p.watch()()
	_, _ = p.input.Write(p.line) // if it has ended, what it printed says more
	if !p.replies.Scan() {
		if errors.Is(p.replies.Err(), bufio.ErrTooLong) {
			return d, errors.New("printed a line that is far too long")
		}
		return d, errSilent
	}
	var reply struct {
		Taxi  *int
		Moves []policy.Move
	}
	if json.Unmarshal(p.replies.Bytes(), &reply) != nil || reply.Taxi == nil {
		return d, fmt.Errorf(`printed %.60q, and not a line such as {"taxi": 3}`, p.replies.Text())
	}
	return policy.Decision{Taxi: *reply.Taxi, Moves: reply.Moves}, nil
}

// allows refuses a choice here, where the program's last words are at hand. In the street
// model, a taxi that is not in time gives way to one that is, as for any policy.
func (p *program) allows(d policy.Decision, approaches []int64) error {
	switch {
	case d.Taxi < 0 || d.Taxi >= len(approaches):
		return fmt.Errorf("named taxi %d, and the taxis are 0 to %d", d.Taxi, len(approaches)-1)
	case approaches[d.Taxi] == policy.Busy && !p.setup.Model.IsStreet():
		return fmt.Errorf("named taxi %d, which is busy", d.Taxi)
	}
	return nil
}

// Close ends the program. A reply left over means that the others were for the wrong rides.
func (p *program) Close() (err error) {
	if !p.failed {
		p.dismiss()
		for err == nil && p.replies.Scan() {
			if json.Valid(p.replies.Bytes()) {
				err = p.explain(errors.New("replied more often than it was asked; the first line gets no reply"))
			}
		}
	}
	return cmp.Or(err, p.stop())
}
