package snap

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
)

// roster lists the places of a trace with named places, followed by any that
// only the start names.
type roster struct {
	trace  *replay.Trace
	places []replay.Place
	start  []int32
	named  []replay.Place // the start, as the input gives it
}

func startOf(in Input) []replay.Place {
	if in.Start != nil {
		return in.Start
	}
	return in.Trace.Start
}

func indexByName(places []replay.Place) map[string]int32 {
	index := make(map[string]int32, len(places))
	for i, p := range places {
		index[p.Name] = int32(i)
	}
	return index
}

func newRoster(in Input) *roster {
	r := &roster{trace: in.Trace, places: slices.Clip(in.Trace.Places), named: startOf(in)}
	index := indexByName(r.places)
	for _, p := range r.named {
		if _, ok := index[p.Name]; !ok {
			index[p.Name] = int32(len(r.places))
			r.places = append(r.places, p)
		}
		r.start = append(r.start, index[p.Name])
	}
	return r
}

// demand numbers, in order of first use, the places of the start and of the
// rides that the ground covers. It also returns each one's position in the
// roster. lack says what is wrong with a place that is not covered.
func (r *roster) demand(seq []int32, covered func(place int32) bool, lack string) (Scene, []int32, error) {
	t := Scene{Demand: &replay.Demand{}}
	var used []int32
	numbers := make([]int32, len(r.places)) // one more than the number
	number := func(p int32) int32 {
		if numbers[p] == 0 {
			used, t.Demand.Places = append(used, p), append(t.Demand.Places, r.places[p])
			numbers[p] = int32(len(used))
		}
		return numbers[p] - 1
	}
	missing := map[int32]bool{}
	var examples []string
	for _, i := range seq {
		ride := &r.trace.Rides[i]
		if covered(ride.Pickup) && covered(ride.Dropoff) {
			t.Demand.Requests = append(t.Demand.Requests, replay.Request{Pickup: number(ride.Pickup), Dropoff: number(ride.Dropoff)})
			t.Demand.Seq = append(t.Demand.Seq, i)
			continue
		}
		t.LeftOut++
		for _, p := range []int32{ride.Pickup, ride.Dropoff} {
			if !covered(p) && !missing[p] {
				if missing[p] = true; len(examples) < 5 {
					examples = append(examples, fmt.Sprintf("%q", r.places[p].Name))
				}
			}
		}
	}
	if len(missing) > len(examples) {
		examples = append(examples, fmt.Sprintf("and %d more", len(missing)-len(examples)))
	}
	if t.LeftOut == len(seq) {
		return t, nil, fmt.Errorf("%s: every ride touches a place that %s (%s)", r.trace.Name, lack, strings.Join(examples, ", "))
	}
	if t.LeftOut > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("Left out %d of %d rides, which touch a place that %s: %s.",
			t.LeftOut, len(seq), lack, strings.Join(examples, ", ")))
	}
	for taxi, p := range r.start {
		if !covered(p) {
			return t, nil, placeError(r.named[taxi], lack)
		}
		t.Start = append(t.Start, number(p))
	}
	return t, used, nil
}

// placeError says what is wrong with a place, and where it was first named.
func placeError(p replay.Place, problem string) error {
	if p.Origin == "" {
		return fmt.Errorf("place %q %s", p.Name, problem)
	}
	return fmt.Errorf("%s: place %q %s", p.Origin, p.Name, problem)
}
