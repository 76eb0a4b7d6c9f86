package importers

import (
	"cmp"
	"math"
	"slices"

	"example.com/replay"
)

// leastRadius is the metres from the middle within which no point is a stray.
const leastRadius = 100_000

// ruler measures roughly, in metres or in a plane's own unit, around a point.
type ruler struct {
	middle     replay.Point
	perX, perY float64
	degrees    bool
}

func rulerAt(middle replay.Point, space replay.Space) ruler {
	if space != replay.Degrees {
		return ruler{middle, 1, 1, false}
	}
	return ruler{middle, math.Round(replay.MetresPerDegree * math.Cos(middle.Y*math.Pi/180)), replay.MetresPerDegree, true}
}

// offset returns how far east and north of the middle a point lies.
func (r ruler) offset(p replay.Point) (east, north float64) {
	east = p.X - r.middle.X
	if r.degrees && math.Abs(east) > 180 {
		east -= math.Copysign(360, east)
	}
	return east * r.perX, (p.Y - r.middle.Y) * r.perY
}

func (r ruler) distance(p replay.Point) float64 {
	east, north := r.offset(p)
	return math.Sqrt(float64(east*east) + float64(north*north))
}

// quantile returns the value below which so many quarters of the points lie.
func quantile(points []replay.Point, quarters int, of func(replay.Point) float64) float64 {
	values := make([]float64, len(points))
	for i, p := range points {
		values[i] = of(p)
	}
	slices.Sort(values)
	return values[(len(values)-1)*quarters/4]
}

func median(points []replay.Point) replay.Point {
	return replay.Point{X: quantile(points, 2, func(p replay.Point) float64 { return p.X }), Y: quantile(points, 2, func(p replay.Point) float64 { return p.Y })}
}

// strayTest returns a test for points that lie far outside the city. One such
// point would add levels to the tree and stretch every ride. It warns if the log
// has several cities.
func (c *collector) strayTest() func(replay.Point) bool {
	const samples = 5000
	if c.trace.Named || c.rides.count == 0 || c.rides.count < 3 && c.options.Radius == 0 {
		return func(replay.Point) bool { return false }
	}
	var points []replay.Point // both ends of each ride of a sample
	for i := 0; i < c.rides.count; i += 1 + c.rides.count/samples {
		points = append(points, c.rides.at(i).From, c.rides.at(i).To)
	}
	r := rulerAt(median(points), c.trace.Space)
	radius := cmp.Or(c.options.Radius, max(leastRadius, 10*quantile(points, 3, r.distance)))
	if cities := citiesOf(points, r); len(cities) > 1 && c.trace.Space != replay.Plane {
		r = rulerAt(median(cities[0]), c.trace.Space) // the median of all may lie in none
		if reach := quantile(cities[0], 4, r.distance); quantile(cities[1], 0, r.distance) <= radius || c.options.Radius == 0 {
			c.warn("the rides lie in %d cities that no ride connects, and one fleet would have to serve all that were kept; "+
				"--radius %.0f keeps the largest, which has %d%% of them", len(cities), math.Ceil(1.2*reach/1000+1), 100*len(cities[0])/len(points))
		}
	}
	return func(p replay.Point) bool { return r.distance(p) > radius }
}

// citiesOf divides the ends of some rides into groups that are far apart and that
// no ride connects, the largest first. A few strays make no city.
func citiesOf(ends []replay.Point, r ruler) [][]replay.Point {
	const side = 15_000 // of a square; squares that touch are one city
	type square [2]int
	squareOf := func(p replay.Point) square {
		east, north := r.offset(p)
		return square{int(math.Floor(east / side)), int(math.Floor(north / side))}
	}
	within, linked := map[square][]replay.Point{}, map[square][]square{}
	for i, p := range ends {
		s := squareOf(p)
		within[s] = append(within[s], p)
		linked[s] = append(linked[s], squareOf(ends[i^1]))
	}
	var cities [][]replay.Point
	for _, p := range ends {
		var city []replay.Point
		for todo := []square{squareOf(p)}; len(todo) > 0; todo = todo[1:] {
			s := todo[0]
			if within[s] == nil {
				continue
			}
			city = append(city, within[s]...)
			delete(within, s)
			todo = append(todo, linked[s]...)
			for i := range 9 {
				todo = append(todo, square{s[0] + i%3 - 1, s[1] + i/3 - 1})
			}
		}
		if len(city) >= max(4, len(ends)/100) {
			cities = append(cities, city)
		}
	}
	slices.SortStableFunc(cities, func(a, b []replay.Point) int { return len(b) - len(a) })
	return cities
}
