package snap

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strconv"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
)

// defaultCell is the width of a grid cell on a map, in metres.
const defaultCell = 100

// fromCoordinates lays out a trace whose rides have coordinates. The map is
// fitted to the whole trace, so that every scope sees the same places.
func fromCoordinates(ctx context.Context, in Input, seq []int32) (*Scene, error) {
	rides := in.Trace.Rides
	m := newFlatMap(in.Trace.Space, 2*len(rides), func(i int) replay.Point {
		if i < len(rides) {
			return rides[i].From
		}
		return rides[i-len(rides)].To
	})
	if in.Scope.Ground == replay.GroundRoads {
		return snapToRoads(ctx, in, seq, m)
	}
	return snapToGrid(ctx, in, seq, m)
}

// snapToGrid snaps coordinates to the centres of grid cells.
func snapToGrid(ctx context.Context, in Input, seq []int32, m flatMap) (*Scene, error) {
	cell := cmp.Or(in.Scope.Cell, defaultCell)
	if in.Trace.Space == replay.Plane { // in an unknown unit, 100 could be any size
		cell = max(1, in.Scope.Cell*int64(m.scale))
	}
	plane := &ground.Plane{L1: in.Scope.Ground == replay.GroundL1}
	s := &Scene{Demand: &replay.Demand{}, Ground: plane, Unit: m.unit}
	numbers := map[ground.Point]int32{}
	placeAt := func(at replay.Point) int32 {
		centre := roundTo(at, cell)
		number, known := numbers[centre]
		if !known {
			number = int32(len(plane.Points))
			numbers[centre] = number
			plane.Points = append(plane.Points, centre)
			name := "x" + strconv.FormatInt(centre.X, 10) + "y" + strconv.FormatInt(centre.Y, 10)
			s.Demand.Places = append(s.Demand.Places, located(name, centre))
		}
		return number
	}
	if err := s.snapRides(ctx, in.Trace, seq, m, placeAt); err != nil {
		return nil, err
	}
	return s, s.snapStart(in.Start, m, placeAt)
}

// snapRides turns the rides into requests. placeAt gives the place for a point
// of the map, and adds it to the demand if it is new.
func (s *Scene) snapRides(ctx context.Context, trace *replay.Trace, seq []int32, m flatMap, placeAt func(replay.Point) int32) error {
	var sum, worst float64
	s.Demand.Seq = seq
	s.Demand.Requests = make([]replay.Request, len(seq))
	for n, i := range seq {
		if n%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		var ends [2]int32
		for end, p := range [2]replay.Point{trace.Rides[i].From, trace.Rides[i].To} {
			at, err := m.locate(p)
			if err != nil {
				return fmt.Errorf("%s: ride %d: %w; import the log with --radius KM to keep one city", trace.Name, i+1, err)
			}
			ends[end] = placeAt(at)
			place := s.Demand.Places[ends[end]].At
			dx, dy := at.X-place.X, at.Y-place.Y
			moved := math.Sqrt(float64(dx*dx) + float64(dy*dy))
			sum += moved
			worst = max(worst, moved)
		}
		if len(s.Demand.Places) > maxPlaces {
			return fmt.Errorf("%s: the rides fall on more than %d places; widen --cell", trace.Name, maxPlaces)
		}
		s.Demand.Requests[n] = replay.Request{Pickup: ends[0], Dropoff: ends[1]}
	}
	s.SnapMean = new(sum / float64(2*len(seq)))
	s.SnapMax = &worst
	return nil
}
