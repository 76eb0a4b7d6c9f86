package snap

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/internal/ground"
)

// fromNames lays the named places of a trace on the chosen ground.
func fromNames(ctx context.Context, in Input, seq []int32) (*Scene, error) {
	r := newRoster(in)
	if err := r.addStart(in.Tree == nil && in.Scope.Ground.IsPlane()); err != nil {
		return nil, err
	}
	switch in.Scope.Ground {
	case replay.GroundTree:
		return r.onTree(seq)
	case replay.GroundRoads:
		return r.onRoads(ctx, seq, in.Roads)
	case replay.GroundTrips:
		return r.onTrips(ctx, seq)
	default:
		return r.onPlane(seq, in.Scope.Ground == replay.GroundL1)
	}
}

// roster lists the places of a trace with named places, followed by any that
// only the start names.
type roster struct {
	trace      *replay.Trace
	places     []replay.Place
	start      []int32        // indexes into places
	givenStart []replay.Place // the same as the input has it, for error messages
	notes      []string
	memory     int64 // see Input
	cores      *cores.Pool
}

func newRoster(in Input) *roster {
	r := &roster{trace: in.Trace, places: slices.Clip(in.Trace.Places), givenStart: in.Start, memory: in.Memory, cores: in.Cores}
	if in.Start == nil {
		r.givenStart = in.Trace.Start
	}
	return r
}

func indexByName(places []replay.Place) map[string]int32 {
	index := make(map[string]int32, len(places))
	for i, p := range places {
		index[p.Name] = int32(i)
	}
	return index
}

func everyPlace(int32) bool { return true }

// onTree leaves the ground unset, for the given tree to take its place.
func (r *roster) onTree(seq []int32) (*Scene, error) {
	s, _, err := r.scene(seq, everyPlace, "")
	if err != nil {
		return nil, err
	}
	s.Unit = replay.UnitPlain
	flattenForDrawing(r.trace.Space, s.Demand.Places)
	return s, nil
}

func (r *roster) onPlane(seq []int32, l1 bool) (*Scene, error) {
	s, _, err := r.scene(seq, func(p int32) bool { return r.places[p].Located }, "has no position")
	if err != nil {
		return nil, err
	}
	plane := &ground.Plane{L1: l1}
	s.Ground = plane
	plane.Points, s.Unit, err = flatten(r.trace.Space, s.Demand.Places)
	return s, err
}

// scene returns a scene, as yet without a ground, of the rides whose places are
// both covered. Its places are numbered in order of first use; used gives each
// one's index in the roster. lack completes "a place that ..." for one that is
// not covered.
func (r *roster) scene(seq []int32, covered func(place int32) bool, lack string) (s *Scene, used []int32, err error) {
	s = &Scene{Demand: &replay.Demand{}, Notes: r.notes}
	numbers := slices.Repeat([]int32{-1}, len(r.places))
	number := func(p int32) int32 {
		if numbers[p] < 0 {
			numbers[p] = int32(len(used))
			used = append(used, p)
			s.Demand.Places = append(s.Demand.Places, r.places[p])
		}
		return numbers[p]
	}
	var leftOut []int32
	for _, i := range seq {
		ride := &r.trace.Rides[i]
		if !covered(ride.Pickup) || !covered(ride.Dropoff) {
			leftOut = append(leftOut, i)
			continue
		}
		s.Demand.Requests = append(s.Demand.Requests, replay.Request{Pickup: number(ride.Pickup), Dropoff: number(ride.Dropoff)})
		s.Demand.Seq = append(s.Demand.Seq, i)
	}
	s.LeftOut = len(leftOut)
	if s.LeftOut == len(seq) {
		return nil, nil, fmt.Errorf("%s: every ride touches a place that %s (%s)", r.trace.Name, lack, r.uncovered(leftOut, covered))
	}
	if s.LeftOut > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Left out %d of %d rides, which touch a place that %s: %s.",
			s.LeftOut, len(seq), lack, r.uncovered(leftOut, covered)))
	}
	for taxi, p := range r.start {
		if !covered(p) {
			return nil, nil, placeError(r.givenStart[taxi], lack)
		}
		s.Start = append(s.Start, number(p))
	}
	return s, used, nil
}

// uncovered names the first few places of some rides that are not covered.
func (r *roster) uncovered(rides []int32, covered func(place int32) bool) string {
	const shown = 5
	seen := map[int32]bool{}
	var names []string
	for _, i := range rides {
		for _, p := range []int32{r.trace.Rides[i].Pickup, r.trace.Rides[i].Dropoff} {
			if !covered(p) && !seen[p] {
				seen[p] = true
				names = append(names, fmt.Sprintf("%q", r.places[p].Name))
			}
		}
	}
	if len(names) > shown {
		names = append(names[:shown], fmt.Sprintf("and %d more", len(seen)-shown))
	}
	return strings.Join(names, ", ")
}

// placeError says what is wrong with a place, and where it was first named.
func placeError(p replay.Place, problem string) error {
	what := fmt.Sprintf("place %q", p.Name)
	if p.Name == "" {
		what = "the start"
	}
	if p.Origin == "" {
		return fmt.Errorf("%s %s", what, problem)
	}
	return fmt.Errorf("%s: %s %s", p.Origin, what, problem)
}
