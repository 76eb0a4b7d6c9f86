package draw

import (
	"encoding/binary"
	"math"
	"sort"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/summary"
)

// film is what the player's script is given: some fleets' legs in one period.
//
// Times are whole seconds from the start of the period. Positions are whole numbers, from the
// top left corner of the frame. The lists of bytes are unsigned varints, which JSON writes in base 64.
type film struct {
	Length int64   // of the period
	Clocks []int64 // what the log's clock shows at each quarter of an hour of it, in seconds since 1970
	Opens  int64   // the time to show first

	Width, Height int
	Scale         float64 // how many of Unit one step of a position is
	Unit          string
	Places        []int   // x and y of each
	Outlines      [][]int // x and y of each corner of each ring

	// Riders has, for each ride that is wanted in the period, the time since the one before, and the place of its pickup.
	Riders []byte
	Fleets []fleetFilm
}

// fleetFilm is what one policy's taxis do.
type fleetFilm struct {
	Label string
	// Legs has, for each taxi, the place where it begins and the number of its legs. Then come three numbers for each leg:
	// four times the pause before it plus its [replay.LegKind], its duration, and the place where it ends. The first
	// pause counts from a day before the period, as that leg may have begun earlier.
	Legs []byte
	// Waits has, for each of the Riders, 0 if the ride is lost, and otherwise the wait plus 1.
	Waits []byte
}

// filmSide is the number of steps along the longer side of the frame.
const filmSide = 4000

// size returns about how many bytes the film takes in a page.
func (f film) size() int {
	const bytesPerNumber = 5
	packed := len(f.Riders)
	for _, fleet := range f.Fleets {
		packed += len(fleet.Legs) + len(fleet.Waits)
	}
	return packed*4/3 + bytesPerNumber*len(f.Places)
}

// camera makes a film.
type camera struct {
	film
	geography
	in          *replay.Instance
	period      replay.Period
	first, end  int              // the rides that are wanted in the period
	placeNumber map[int32]uint64 // in the film, of the demand's places that it has
}

func newCamera(in *replay.Instance, g geography, period replay.Period) *camera {
	c := &camera{geography: g, in: in, period: period, placeNumber: map[int32]uint64{}}
	ridesBefore := func(t replay.Time) int {
		return sort.Search(len(in.Demand.Requests), func(ride int) bool { return in.Ride(ride).PickupTime >= t })
	}
	c.first, c.end = ridesBefore(period.From), ridesBefore(period.Until)
	c.Length = c.seconds(period.Until)
	c.Opens = c.seconds(c.middle())
	for t := period.From; t <= period.Until; t += replay.Hour / 4 {
		c.Clocks = append(c.Clocks, int64(in.Trace.ClockAt(t)/1000))
	}
	c.drawGround()

	var before int64
	for ride := c.first; ride < c.end; ride++ {
		wanted := c.seconds(in.Ride(ride).PickupTime)
		c.Riders = binary.AppendUvarint(c.Riders, uint64(wanted-before))
		c.Riders = binary.AppendUvarint(c.Riders, c.place(in.Demand.Requests[ride].Pickup))
		before = wanted
	}
	return c
}

// middle returns the time by which half the period's rides are wanted.
func (c *camera) middle() replay.Time {
	if c.first == c.end {
		return c.period.From
	}
	return c.in.Ride((c.first + c.end) / 2).PickupTime
}

func (c *camera) seconds(t replay.Time) int64 {
	return int64(math.Floor(float64(t-c.period.From) / 1000))
}

// drawGround sets the frame, which takes in the whole outline of each area within it, and the outlines.
func (c *camera) drawGround() {
	var rings [][]chart.XY
	for area, outline := range c.outlines {
		if c.frame.contains(c.at(c.areas[area])) {
			rings = append(rings, outline...)
		}
	}
	for _, ring := range rings {
		for _, corner := range ring {
			c.frame = c.frame.with(corner)
		}
	}
	c.Scale, c.Unit = c.frame.longerSide()/filmSide, c.unit
	c.Width, c.Height = c.position(chart.XY{X: c.frame.high.X, Y: c.frame.low.Y})
	for _, ring := range rings {
		var corners []int
		for _, corner := range ring {
			x, y := c.position(corner)
			corners = append(corners, x, y)
		}
		c.Outlines = append(c.Outlines, corners)
	}
}

func (c *camera) position(p chart.XY) (x, y int) {
	return int(math.Round((p.X - c.frame.low.X) / c.Scale)), int(math.Round((c.frame.high.Y - p.Y) / c.Scale))
}

// place returns the film's number for one of the demand's places, and adds it if it is new.
func (c *camera) place(inDemand int32) uint64 {
	number, known := c.placeNumber[inDemand]
	if !known {
		number = uint64(len(c.placeNumber))
		c.placeNumber[inDemand] = number
		x, y := c.position(c.at(c.in.Demand.Places[inDemand]))
		c.Places = append(c.Places, x, y)
	}
	return number
}

// track is one taxi's part of [fleetFilm.Legs].
type track struct {
	begins, place int32 // before its first leg, and after its last
	free          int64 // when that ends
	legs          int
	packed        []byte
}

// follow adds a leg to a track. A log's own legs may overlap; the later one is then shown shorter.
func (c *camera) follow(t *track, kind replay.LegKind, to int32, depart, arrive int64) {
	depart = max(depart, t.free)
	arrive = max(arrive, depart)
	t.packed = binary.AppendUvarint(t.packed, uint64(depart-t.free)*4+uint64(kind))
	t.packed = binary.AppendUvarint(t.packed, uint64(arrive-depart))
	t.packed = binary.AppendUvarint(t.packed, c.place(to))
	t.place = to
	t.free = arrive
	t.legs++
}

// shoot adds an outcome, whose run must have the camera's demand.
func (c *camera) shoot(label string, o summary.Outcome) {
	tracks := make([]track, len(o.Run.Instance.Start))
	for taxi, place := range o.Run.Instance.Start {
		tracks[taxi] = track{begins: place, place: place, free: -int64(replay.Day / 1000)}
	}
	waits := make([]uint64, c.end-c.first)
	for leg := range o.Run.PlanOf(o.Result).Legs() {
		depart, arrive := c.seconds(leg.Depart), c.seconds(leg.Arrive)
		if ride := int(leg.Ride); leg.Kind == replay.RideLeg && ride >= c.first && ride < c.end {
			waits[ride-c.first] = 1 + uint64(max(0, depart-c.seconds(c.in.Ride(ride).PickupTime)))
		}
		if leg.Taxi == replay.Unknown || depart > c.Length {
			continue
		}
		t := &tracks[leg.Taxi]
		if arrive < 0 && t.legs == 0 {
			t.begins, t.place = leg.To, leg.To
			continue
		}
		if leg.From != t.place && leg.From != replay.Unknown { // the log lacks the drive there
			c.follow(t, replay.MoveLeg, leg.From, depart, depart)
		}
		if leg.To != t.place || arrive > depart {
			c.follow(t, leg.Kind, leg.To, depart, arrive)
		}
	}

	fleet := fleetFilm{Label: label}
	for _, t := range tracks {
		fleet.Legs = binary.AppendUvarint(fleet.Legs, c.place(t.begins))
		fleet.Legs = binary.AppendUvarint(fleet.Legs, uint64(t.legs))
		fleet.Legs = append(fleet.Legs, t.packed...)
	}
	for _, wait := range waits {
		fleet.Waits = binary.AppendUvarint(fleet.Waits, wait)
	}
	c.Fleets = append(c.Fleets, fleet)
}
