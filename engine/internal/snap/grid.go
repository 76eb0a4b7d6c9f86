package snap

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
)

// defaultCell is the width of a grid cell on a map, in metres.
const defaultCell = 100

// chart maps the points of a trace onto a plane, in the unit of cost.
type chart struct {
	unit       replay.Unit
	scale      float64
	projection *ground.Projection // for degrees
}

// newChart fits a chart to n points. A plane of unknown unit keeps that unit,
// unless rounding to it would blur the points.
func newChart(space replay.Space, n int, point func(i int) replay.Point) chart {
	switch space {
	case replay.Degrees:
		const samples = 10_000
		var xs, ys []float64
		for i := 0; i < n; i += 1 + n/samples {
			xs, ys = append(xs, point(i).X), append(ys, point(i).Y)
		}
		slices.Sort(xs)
		slices.Sort(ys)
		projection := ground.NewProjection(replay.Point{X: xs[len(xs)/2], Y: ys[len(ys)/2]})
		return chart{unit: replay.UnitMetre, projection: &projection}
	case replay.Metres:
		return chart{unit: replay.UnitMetre, scale: 1}
	}
	const fineEnough = 5000 // units from the first point to the farthest
	whole, reach, size := true, 0.0, 0.0
	for i := range n {
		p := point(i)
		whole = whole && p.X == math.Trunc(p.X) && p.Y == math.Trunc(p.Y)
		reach = max(reach, math.Abs(p.X-point(0).X), math.Abs(p.Y-point(0).Y))
		size = max(size, math.Abs(p.X), math.Abs(p.Y))
	}
	if whole || reach >= fineEnough || size*1000 > ground.MaxCoordinate {
		return chart{unit: replay.UnitPlain, scale: 1}
	}
	return chart{unit: replay.UnitMilli, scale: 1000}
}

func (c chart) locate(p replay.Point) (replay.Point, error) {
	if c.projection != nil {
		at, ok := c.projection.Project(p)
		if !ok {
			return at, fmt.Errorf("latitude %g, longitude %g lies over 2,000 km from the other points, too far for one flat map", p.Y, p.X)
		}
		return at, nil
	}
	at := replay.Point{X: float64(p.X * c.scale), Y: float64(p.Y * c.scale)}
	if !(math.Abs(at.X) <= ground.MaxCoordinate && math.Abs(at.Y) <= ground.MaxCoordinate) {
		return at, fmt.Errorf("costs would overflow: the point (%g, %g) is beyond the limit of ±%d; use a larger unit", p.X, p.Y, ground.MaxCoordinate)
	}
	return at, nil
}

// nearestNode returns the nearest point of a grid through the origin.
func nearestNode(at replay.Point, cell int64) ground.Point {
	return ground.Point{X: int64(math.Round(at.X/float64(cell))) * cell, Y: int64(math.Round(at.Y/float64(cell))) * cell}
}

func position(at ground.Point) replay.Point { return replay.Point{X: float64(at.X), Y: float64(at.Y)} }

func located(name string, at ground.Point) replay.Place {
	return replay.Place{Name: name, At: position(at), Located: true}
}

// snapRides turns the rides into requests. snap gives the place for a point of
// the chart, and has added it to the demand by then.
func (t *Scene) snapRides(ctx context.Context, trace *replay.Trace, seq []int32, c chart, snap func(replay.Point) int32) error {
	var sum, worst float64
	t.Demand.Seq, t.Demand.Requests = seq, make([]replay.Request, len(seq))
	for n, i := range seq {
		if n%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		var ends [2]int32
		for end, p := range [2]replay.Point{trace.Rides[i].From, trace.Rides[i].To} {
			at, err := c.locate(p)
			if err != nil {
				return fmt.Errorf("%s: ride %d: %w", trace.Name, i+1, err)
			}
			ends[end] = snap(at)
			place := t.Demand.Places[ends[end]].At
			dx, dy := at.X-place.X, at.Y-place.Y
			miss := math.Sqrt(float64(dx*dx) + float64(dy*dy))
			sum, worst = sum+miss, max(worst, miss)
		}
		if len(t.Demand.Places) > maxPlaces {
			return fmt.Errorf("%s: the rides fall on more than %d places; widen --cell", trace.Name, maxPlaces)
		}
		t.Demand.Requests[n] = replay.Request{Pickup: ends[0], Dropoff: ends[1]}
	}
	t.SnapMean, t.SnapMax = new(sum/float64(2*len(seq))), &worst
	return nil
}

// snapped snaps coordinates to the centres of grid cells. The grid is
// fitted to the whole trace, so that every scope sees the same cells.
func snapped(ctx context.Context, in Input, seq []int32) (Scene, error) {
	rides := in.Trace.Rides
	c := newChart(in.Trace.Space, 2*len(rides), func(i int) replay.Point {
		if i < len(rides) {
			return rides[i].From
		}
		return rides[i-len(rides)].To
	})
	if in.Scope.Ground == replay.GroundRoads {
		return snapToRoads(ctx, in, seq, c)
	}
	t := Scene{Demand: &replay.Demand{}, Unit: c.unit}
	cell := cmp.Or(in.Scope.Cell, defaultCell)
	if in.Trace.Space == replay.Plane {
		cell = max(1, in.Scope.Cell*int64(c.scale)) // a plane of unknown scale has no natural cell
	}
	plane := &ground.Plane{L1: in.Scope.Ground == replay.GroundL1}
	numbers := map[ground.Point]int32{}
	err := t.snapRides(ctx, in.Trace, seq, c, func(at replay.Point) int32 {
		node := nearestNode(at, cell)
		number, ok := numbers[node]
		if !ok {
			number = int32(len(plane.Points))
			numbers[node], plane.Points = number, append(plane.Points, node)
			name := "x" + strconv.FormatInt(node.X, 10) + "y" + strconv.FormatInt(node.Y, 10)
			t.Demand.Places = append(t.Demand.Places, located(name, node))
		}
		return number
	})
	if err != nil {
		return t, err
	}
	t.Ground = plane
	return t, t.findStart(in.Start)
}

// findStart looks the start up among the places that rides were snapped to.
func (t *Scene) findStart(start []replay.Place) error {
	if start == nil {
		return nil
	}
	index := indexByName(t.Demand.Places)
	for _, p := range start {
		number, ok := index[p.Name]
		if !ok {
			return placeError(p, fmt.Sprintf("is not among the places that the rides were snapped to, such as %q", t.Demand.Places[0].Name))
		}
		t.Start = append(t.Start, number)
	}
	return nil
}
