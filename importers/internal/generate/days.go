// Package generate makes synthetic traces: days of rides in made-up towns and
// towers, and the paper's lower-bound sequences.
package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"example.com/replay"
)

// Generators use only arithmetic that rounds alike on every processor, with
// each product that feeds a sum wrapped in float64, so that a seed gives the
// same rides everywhere.

const syntheticDay replay.Time = 1_709_510_400_000 // Monday, 4 March 2024

const hour = 3600

// generator is a trace in the making.
type generator struct {
	*rand.Rand
	trace *replay.Trace
}

func newGenerator(kind string, rides int, seed int64, flags string) generator {
	g := generator{rand.New(rand.NewPCG(uint64(seed), 0x7a11)), &replay.Trace{Rides: make([]replay.Ride, 0, rides)}}
	g.trace.Name = kind
	g.trace.Source = fmt.Sprintf("generate %s --rides %d --seed %d%s", kind, rides, seed, flags)
	return g
}

// bell draws from a close match of the standard normal distribution.
func (g generator) bell() float64 {
	return float64((g.Float64() + g.Float64() + g.Float64() - 1.5) * 2)
}

// pickupTimes draws seconds of the day, in order, with the given weight for each hour.
func (g generator) pickupTimes(n int, hours [24]int) []int {
	var urn []int
	for h, weight := range hours {
		urn = append(urn, slices.Repeat([]int{h}, weight)...)
	}
	times := make([]int, n)
	for i := range times {
		times[i] = urn[g.IntN(len(urn))]*hour + g.IntN(hour)
	}
	slices.Sort(times)
	return times
}

func rideAt(second, duration int) replay.Ride {
	pickup := syntheticDay + replay.Time(second)*1000
	return replay.Ride{PickupTime: pickup, DropoffTime: pickup + replay.Time(duration)*1000}
}

// drive adds a ride between two points that are given in metres from the middle
// of the city, which lies in the open Atlantic so that nobody takes it for real.
func (g generator) drive(second int, from, to replay.Point) {
	const metresPerSecond, boarding = 7, 90
	const eastPerMicrodegree, northPerMicrodegree = 0.078847, 0.111132 // metres, at 45° north
	inDegrees := func(p replay.Point) replay.Point {
		return replay.Point{X: math.Round(-30e6+p.X/eastPerMicrodegree) / 1e6, Y: math.Round(45e6+p.Y/northPerMicrodegree) / 1e6}
	}
	dx, dy := to.X-from.X, to.Y-from.Y
	ride := rideAt(second, boarding+int(math.Sqrt(float64(dx*dx)+float64(dy*dy))/metresPerSecond)+g.IntN(120))
	ride.From = inDegrees(from)
	ride.To = inDegrees(to)
	g.trace.Rides = append(g.trace.Rides, ride)
	g.trace.Space = replay.Degrees
}

// anywhere draws a point from a square of the given side.
func (g generator) anywhere(side float64) replay.Point {
	return replay.Point{X: float64((g.Float64() - 0.5) * side), Y: float64((g.Float64() - 0.5) * side)}
}

// Uniform generates a day of rides between uniform points of a 10 km square.
func Uniform(rides int, seed int64) *replay.Trace {
	g := newGenerator("uniform", rides, seed, "")
	for _, second := range g.pickupTimes(rides, [24]int(slices.Repeat([]int{1}, 24))) {
		g.drive(second, g.anywhere(10_000), g.anywhere(10_000))
	}
	return g.trace
}

// City generates a day of rides in a town about 12 km wide, with hot spots for
// homes, for work and an airport. Rides lead to work in the morning rush and
// home in the evening, so taxis pile up where they are not wanted.
func City(rides int, seed int64) *replay.Trace {
	g := newGenerator("city", rides, seed, "")
	hotSpots := func(count int, within, spread float64) func() replay.Point {
		centres := make([]replay.Point, count)
		for i := range centres {
			centres[i] = g.anywhere(within)
		}
		return func() replay.Point {
			c := centres[min(g.IntN(count), g.IntN(count))] // the lesser of two draws favours the first spots
			return replay.Point{X: c.X + float64(g.bell()*spread), Y: c.Y + float64(g.bell()*spread)}
		}
	}
	home, work, airport := hotSpots(12, 10_000, 600), hotSpots(4, 4000, 350), hotSpots(1, 20_000, 100)
	draw := func(workPercent int) replay.Point {
		switch n := g.IntN(100); {
		case n < 3:
			return airport()
		case n < 8:
			return g.anywhere(12_000)
		case g.IntN(100) < workPercent:
			return work()
		}
		return home()
	}
	for _, second := range g.pickupTimes(rides, [24]int{3, 2, 1, 1, 1, 2, 5, 11, 14, 10, 6, 6, 7, 6, 6, 7, 10, 14, 13, 9, 7, 6, 5, 4}) {
		toWork := 50
		if h := second / hour; h >= 6 && h < 10 {
			toWork = 80
		} else if h >= 16 && h < 20 {
			toWork = 20
		}
		g.drive(second, draw(100-toWork), draw(toWork))
	}
	return g.trace
}

// Elevator generates a day of rides in an office tower: up from the lobby in
// the morning, and down in the evening. The trace brings its tree, a line with
// one unit between floors, rooted in the middle.
func Elevator(rides, floors int, seed int64) *replay.Trace {
	g := newGenerator("elevator", rides, seed, fmt.Sprintf(" --floors %d", floors))
	g.trace.Tree = &replay.Tree{}
	g.trace.Named = true
	for floor := range floors {
		parent, weight := floor+1, int64(1)
		if floor > floors/2 {
			parent = floor - 1
		} else if floor == floors/2 {
			parent, weight = -1, 0
		}
		name := "floor" + strconv.Itoa(floor)
		addPlace(g.trace, name, int32(parent), weight)
	}
	for _, second := range g.pickupTimes(rides, [24]int{6: 1, 7: 6, 8: 12, 9: 7, 10: 3, 11: 4, 12: 9, 13: 8, 14: 3, 15: 3, 16: 6, 17: 12, 18: 6, 19: 2}) {
		// Of 100 rides, 80 touch the lobby: so many start there, and the rest end there.
		fromLobby := 40
		if second < 10*hour {
			fromLobby = 70
		} else if second >= 16*hour {
			fromLobby = 10
		}
		from, to := 1+g.IntN(floors-1), 1+g.IntN(floors-1)
		if n := g.IntN(100); n < fromLobby {
			from = 0
		} else if n < 80 || from == to {
			to = 0
		}
		ride := rideAt(second, 15+2*max(to-from, from-to))
		ride.Pickup, ride.Dropoff = int32(from), int32(to)
		g.trace.Rides = append(g.trace.Rides, ride)
	}
	return g.trace
}

// addPlace adds a vertex to the tree of a trace, and a place of the same name and number.
func addPlace(trace *replay.Trace, name string, parent int32, weight int64) {
	tree := trace.Tree
	tree.Names = append(tree.Names, name)
	tree.Parents = append(tree.Parents, parent)
	tree.Weights = append(tree.Weights, weight)
	trace.Places = append(trace.Places, replay.Place{Name: name})
}
