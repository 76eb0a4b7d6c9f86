// Package program runs a policy that is written in any language. It speaks JSON with it,
// a line each way; docs/research.md has the messages.
package program

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"example.com/replay"
	"example.com/replay/engine/policy"
)

// Definition returns the policy that a shell command decides, and that may take so long for a
// reply. Each line that it writes to standard error is passed to stderr, from any goroutine.
func Definition(name, command string, patience time.Duration, stderr io.Writer) policy.Definition {
	open := func(ctx context.Context, s policy.Setup) (policy.Policy, error) {
		child, err := start(ctx, command, patience, stderr)
		if err != nil {
			return nil, err
		}
		p := &program{process: child, writer: writer{setup: s}, name: name, replies: bufio.NewScanner(child.output)}
		p.replies.Buffer(nil, 1<<20+128*s.Taxis) // room for orders to every taxi
		return p, nil
	}
	return policy.Definition{Name: name, Volatile: true, Version: version(command), Open: open}
}

type program struct {
	*process
	writer
	name    string
	replies *bufio.Scanner
	asked   bool // for a ride's taxi, at least once
	failed  bool
	warned  bool
}

func (p *program) Choose(_ context.Context, ride replay.Request, fleet policy.Fleet) (policy.Decision, error) {
	if !p.asked {
		start := make([]int32, p.setup.Taxis)
		for taxi := range start {
			start[taxi] = fleet.Place(taxi)
		}
		if err := p.opening(start); err != nil {
			return policy.Decision{}, err
		}
		p.asked = true
	}
	approaches := fleet.Approaches(ride.Pickup)
	p.ride(ride, fleet, approaches)
	r, orders, err := p.exchange()
	if err == nil {
		err = p.allows(r, approaches)
	}
	if err != nil {
		return policy.Decision{}, p.fail(err)
	}
	if r.Hold {
		return policy.Decision{Hold: true, Orders: orders}, nil
	}
	return policy.Decision{Taxi: *r.Taxi, Moves: r.Moves, Orders: orders}, nil
}

// Wake passes over the wake that every planner gets at the start. A program that does not
// expect such a line must never see one, so it is woken only when it has asked.
func (p *program) Wake(_ context.Context, street policy.Street) (policy.Orders, error) {
	if !p.asked {
		return policy.Orders{}, nil
	}
	p.wake(street)
	r, orders, err := p.exchange()
	if err == nil && r.Taxi != nil {
		err = errors.New(`named a taxi, but was woken and not asked about a ride; held rides get theirs by "serve"`)
	}
	if err != nil {
		return policy.Orders{}, p.fail(err)
	}
	return orders, nil
}

func (p *program) fail(fault error) error {
	p.failed = true
	return p.explain(fault)
}

// exchange sends what has been written, and reads the reply.
func (p *program) exchange() (r reply, orders policy.Orders, err error) {
	defer p.watch()()
	_, _ = p.input.Write(p.line) // if it has ended, what it printed says more
	p.line = p.line[:0]
	if !p.replies.Scan() {
		if errors.Is(p.replies.Err(), bufio.ErrTooLong) {
			return r, orders, errors.New("printed a line that is far too long")
		}
		return r, orders, errSilent
	}
	if json.Unmarshal(p.replies.Bytes(), &r) != nil {
		return r, orders, p.misprint()
	}
	if orders, err = r.orders(); err != nil {
		return r, orders, fmt.Errorf("printed %.60q; %w", p.replies.Text(), err)
	}
	if !p.warned && p.setup.Model.IsStreet() {
		p.warnOfIgnoredParts(r)
	}
	return r, orders, nil
}

// warnOfIgnoredParts says, once, that a part of the reply has no effect. Programs have always been free to add such parts.
func (p *program) warnOfIgnoredParts(r reply) {
	strict := json.NewDecoder(bytes.NewReader(p.replies.Bytes()))
	strict.DisallowUnknownFields()
	var ignored string
	switch err := strict.Decode(&reply{}); {
	case err != nil:
		ignored = "an " + strings.TrimPrefix(err.Error(), "json: ")
	case len(r.Moves) > 0:
		ignored = `"moves" on the tree`
	default:
		return
	}
	p.warned = true
	fmt.Fprintf(p.stderr.to, "warning: %s replies with %s, to no effect; the street model's orders are hold, serve, drive and wake_in\n", p.name, ignored)
}

func (p *program) misprint() error {
	return fmt.Errorf(`printed %.60q, and not a line such as {"taxi": 3}`, p.replies.Text())
}

// allows refuses a reply to a ride that names no taxi which can serve. In the street
// model, a taxi that is not in time gives way to one that is, as for any policy.
func (p *program) allows(r reply, approaches []int64) error {
	switch {
	case r.Hold && r.Taxi != nil:
		return errors.New("both named a taxi for a ride and held it")
	case r.Hold:
	case r.Taxi == nil:
		return p.misprint()
	case *r.Taxi < 0 || *r.Taxi >= len(approaches):
		return fmt.Errorf("named taxi %d, and the taxis are 0 to %d", *r.Taxi, len(approaches)-1)
	case approaches[*r.Taxi] == policy.Busy && !p.setup.Model.IsStreet():
		return fmt.Errorf("named taxi %d, which is busy", *r.Taxi)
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
