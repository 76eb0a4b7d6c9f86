package snap

import (
	"fmt"
	"math"

	"example.com/replay"
)

// snapStart finds each taxi's place among those that rides were snapped to, by
// its name. One without a known name is snapped by its position, like a ride.
func (s *Scene) snapStart(start []replay.Place, m flatMap, placeAt func(replay.Point) int32) error {
	if start == nil {
		return nil
	}
	index := indexByName(s.Demand.Places)
	for _, p := range start {
		number, known := index[p.Name]
		if !known && !p.Located {
			return placeError(p, fmt.Sprintf("is not among the places that the rides were snapped to, such as %q; give its lat and lon", s.Demand.Places[0].Name))
		}
		if !known {
			at, err := m.locate(p.At)
			if err != nil {
				return placeError(p, "is misplaced: "+err.Error())
			}
			number = placeAt(at)
		}
		s.Start = append(s.Start, number)
	}
	return nil
}

// addStart finds or adds each taxi's place. On a plane, a bare position is a place
// of its own. On any other ground it stands for the nearest place.
func (r *roster) addStart(onPlane bool) error {
	index := indexByName(r.places)
	for _, p := range r.givenStart {
		switch {
		case p.Name != "":
		case r.trace.Space == "":
			return placeError(p, "is a position, but the rides' places have none; name the place, or pass --places FILE")
		case onPlane:
			p.Name = fmt.Sprintf("%g %g", p.At.X, p.At.Y)
		default:
			p.Name = r.nearest(p.At).Name
			r.notes = []string{"Taxis start at the places nearest to their positions."}
		}
		if _, known := index[p.Name]; !known {
			p.Located = p.Located && r.trace.Space != ""
			index[p.Name] = int32(len(r.places))
			r.places = append(r.places, p)
		}
		r.start = append(r.start, index[p.Name])
	}
	return nil
}

// nearest returns the located place that is nearest to a point.
func (r *roster) nearest(to replay.Point) (nearest replay.Place) {
	m := newFlatMap(r.trace.Space, 1, func(int) replay.Point { return to })
	from, _ := m.locate(to)
	least := math.Inf(1)
	for _, p := range r.places {
		at, err := m.locate(p.At)
		dx, dy := at.X-from.X, at.Y-from.Y
		if squared := float64(dx*dx) + float64(dy*dy); p.Located && err == nil && squared < least {
			nearest, least = p, squared
		}
	}
	return nearest
}
