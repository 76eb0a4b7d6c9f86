package policy

import (
	"context"
	"fmt"
	"time"

	"example.com/replay"
	"example.com/replay/engine/internal/matching"
)

func matchFamily() Definition {
	return Definition{
		Name:      "match:S",
		Summary:   "holds rides, and every S, such as 30s, serves as many of them as it can at the least total wait",
		Guarantee: "none",
		Parse:     parseMatch,
		Suits:     needsStreet("holds rides, which takes riders who wait"),
		yields:    true,
	}
}

func parseMatch(interval string, _ func(string) (Definition, error)) (Definition, error) {
	every, err := replay.ParseDuration(interval)
	if err != nil || every < time.Millisecond || every > time.Hour {
		return Definition{}, fmt.Errorf("policy match needs the time between its rounds, up to an hour, as in match:30s, not %q", interval)
	}
	d := matchFamily()
	d.Name = "match:" + interval
	d.Parse = nil
	d.New = func(s Setup) Policy {
		return &match{name: d.Name, every: replay.Time(every.Milliseconds()), model: s.Model}
	}
	return d, nil
}

// match is batched dispatch, as ride-hailing firms do it. Its rounds come at whole multiples of
// its interval on the clock. In one, each taxi gets at most one ride. Of all such assignments,
// it takes the one that serves most, then has the least total wait, and then the least distance.
type match struct {
	name  string
	every replay.Time
	model replay.Model

	rides, justMissed int // how many it has held, and how many of those came at the very moment of a round

	solver  matching.Solver
	options [][]matching.Option // by waiting ride
}

func (m *match) Choose(_ context.Context, _ replay.Request, fleet Fleet) (Decision, error) {
	wakeIn := m.untilNextRound(StreetOf(fleet).Now())
	m.rides++
	if wakeIn == m.every {
		m.justMissed++
	}
	return Decision{Hold: true, Orders: Orders{WakeIn: wakeIn}}, nil
}

// Notes makes match an [Annotator].
func (m *match) Notes() []string {
	switch {
	case m.every >= m.model.Notice()+m.model.Wait():
		return []string{m.name + " loses riders who are gone before its next round. Its interval should be well under --wait and --notice together."}
	case 2*m.justMissed > m.rides:
		return []string{"Most rides are logged at the very moment of a round of " + m.name + ", as when times are whole minutes. " +
			"It holds each of those for a whole interval, where true times would make that half of one on average, so it looks a little worse than it is."}
	}
	return nil
}

func (m *match) untilNextRound(now replay.Time) replay.Time {
	sinceLast := (now%m.every + m.every) % m.every // also before 1970
	return m.every - sinceLast
}

func (m *match) Wake(_ context.Context, street Street) (orders Orders, err error) {
	waiting := street.Waiting()
	for i, taxi := range m.assign(street, waiting) {
		if taxi == nobody {
			orders.WakeIn = m.untilNextRound(street.Now())
		} else {
			orders.Serve = append(orders.Serve, Pairing{Ride: waiting[i].Ride, Taxi: taxi})
		}
	}
	return orders, nil
}

// What a ride can take in place of a taxi.
const (
	nobody   = -1 // it stays unserved
	unlisted = -2 // some taxi that is no better than those on its list
)

// assign returns the taxi for each ride, or nobody.
//
// A ride may have hundreds of taxis in reach, so it lists only its best few. One more option stands
// for all the others, at the cost of the last one listed, and no other ride competes for it. That
// can only make the best assignment look better than it is. So if no ride takes that option, the
// assignment is the best of all. Otherwise those rides list more taxis, and it is solved again.
func (m *match) assign(street Street, rides []Hail) []int {
	const firstList, growth = 4, 3
	unserved := matching.Cost{First: int64(m.model.Wait())*int64(len(rides)) + 1} // more than all waits together
	list := func(i, length int) {
		offers := street.Offers(rides[i], length)
		options := m.options[i][:0]
		for _, o := range offers {
			options = append(options, matching.Option{Column: o.Taxi, Cost: matching.Cost{First: int64(o.Pickup - rides[i].Wanted), Second: o.Approach}})
		}
		rest := matching.Option{Column: nobody, Cost: unserved}
		if len(offers) == length {
			rest = matching.Option{Column: unlisted, Cost: options[length-1].Cost}
		}
		m.options[i] = append(options, rest)
	}

	for len(m.options) < len(rides) {
		m.options = append(m.options, nil)
	}
	for i := range rides {
		list(i, firstList)
	}
	for {
		taxis := m.solver.Solve(m.options[:len(rides)])
		settled := true
		for i, taxi := range taxis {
			if taxi == unlisted {
				list(i, growth*(len(m.options[i])-1))
				settled = false
			}
		}
		if settled {
			return taxis
		}
	}
}
