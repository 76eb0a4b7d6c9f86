// Package replay holds the types that its sub-packages exchange: importers
// make a [Trace], the engine turns it into a [Run], db stores both, and reports
// prints them. A field's db tag names its column in [Schema].
package replay

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"
	"time"
)

// Time is a moment in milliseconds since 1970. A logged time with an offset is
// converted to UTC; one without is kept as the wall clock showed it.
type Time int64

// NoTime marks a time that the log does not give.
const NoTime Time = math.MinInt64

// Lengths of time.
const (
	Minute Time = 60 * 1000
	Hour        = 60 * Minute
	Day         = 24 * Hour
)

// String formats t as "2006-01-02 15:04:05", and NoTime as "".
func (t Time) String() string {
	if t == NoTime {
		return ""
	}
	return time.UnixMilli(int64(t)).UTC().Format("2006-01-02 15:04:05.999")
}

// TimeOfDay returns how long after midnight t is, also before 1970.
func (t Time) TimeOfDay() Time { return (t%Day + Day) % Day }

// Span formats t as a length of time, such as "10m" or "1h30m". For people, use [Time.InWords].
func (t Time) Span() string {
	text := (time.Duration(t) * time.Millisecond).String()
	return strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(text)
}

// Point is a position. In [Degrees], X is the longitude and Y the latitude.
type Point struct{ X, Y float64 }

// MetresPerDegree is about the length of a degree of latitude. It serves for drawing
// and for finding strays. Costs come from a projection, which is more exact.
const MetresPerDegree = 111_200

// Space says what the points of a trace are measured in. It is empty when the
// trace has no positions.
type Space string

// The spaces that points can lie in.
const (
	Degrees Space = "degrees" // longitude and latitude
	Metres  Space = "metres"  // a plane, in metres
	Plane   Space = "plane"   // a plane, in a unit that the file does not state
)

// Ride is a pickup and a drop-off. A trace with named places fills Pickup and
// Dropoff, and any other trace fills From and To.
type Ride struct {
	PickupTime, DropoffTime Time
	From, To                Point
	Pickup, Dropoff         int32   // indexes into Trace.Places
	Distance                float64 // as logged, or 0
}

// Place is a point that rides are snapped to: a grid cell, zone, station or
// tree vertex.
type Place struct {
	Name    string
	At      Point
	Located bool         // whether At is known
	Origin  string       // "file:line" of its first mention, for error messages
	Detail  *PlaceDetail // if a file of places gave its position
}

// PlaceDetail is what maps need of a place. Unlike Place.At, it stays in the space of its file.
type PlaceDetail struct {
	Title   string `json:",omitempty"` // the name that people use, where the log has a number
	Space   Space
	Datum   string `json:",omitempty"` // of degrees that are not WGS 84
	At      Point
	Outline [][]Point `json:",omitempty"` // closed rings
	Holes   [][]Point `json:",omitempty"` // closed rings within those, around what is no part of the place
}

// OutlineFineness says how far an outline is simplified. It strays from the true one
// by up to the diagonal of the shape's bounding box, divided by this.
const OutlineFineness = 80

// Offset says that from one ride on, the log's clock was so many minutes ahead of UTC.
type Offset struct{ Ride, Minutes int }

// Skip counts the rows of a log that were left out for one reason.
type Skip struct {
	Reason string
	Count  int
	First  []string // the first few, as "line" or, among several files, "file:line"
}

// Column says which column of a log was read for a role, such as "pickup_lat".
type Column struct{ Role, Header string }

// TraceInfo describes a trace without holding its rides.
type TraceInfo struct {
	ID     int64 // set by the store
	Name   string
	Source string // the files or the generator that it came from
	Digest string // equal for equal content

	Rows      int // equals RideCount plus all of Skipped
	RideCount int
	Skipped   []Skip
	Columns   []Column
	Warnings  []string

	Named        bool     // rides refer to named places, not to coordinates
	Space        Space    // of the rides' points or, if Named, of the places'
	DistanceUnit float64  // metres per unit of Ride.Distance, or 0 if unknown
	First, Last  Time     // the first and last pickup
	Offsets      []Offset // nil if the times came with none but 0
	// TimeZone names the clock of a log whose times are instants: the zone that the user
	// gave, or [UTC] if neither the user nor the log gave another. Otherwise it is "".
	TimeZone string
	Inputs   []string // the command line that makes it again, if that is known
}

// UTC is the [TraceInfo.TimeZone] of instants that were put on no other clock.
const UTC = "UTC"

// Ahead returns how far the log's own clock was ahead of UTC when a ride began.
func (t *TraceInfo) Ahead(ride int) Time {
	later := sort.Search(len(t.Offsets), func(i int) bool { return t.Offsets[i].Ride > ride })
	if later == 0 {
		return 0
	}
	return Time(t.Offsets[later-1].Minutes) * Minute
}

// Stations has the names that a log gives beside its coordinates.
type Stations struct {
	Names []string
	Ends  []int32 // for each ride, its pickup's and then its drop-off's index into Names, or NoStation
}

// NoStation marks an end of a ride that the log does not name.
const NoStation = -1

// EmptyLeg is a drive without a rider between two named places, with its logged distance.
type EmptyLeg struct {
	From, To string
	Distance float64
}

// NoVehicle marks a vehicle that the log does not give.
const NoVehicle = -1

// Trace is a sequence of rides, by pickup time, with ties in file order.
type Trace struct {
	TraceInfo
	Rides  []Ride
	Places []Place
	// Vehicles has a number for each ride's vehicle, by order of appearance, or is nil.
	Vehicles []int32
	// AfterSkips lists, in order, the rides whose vehicle's ride before is not in the trace, as its row was skipped.
	AfterSkips []int32
	// RoundedEnds has, for each ride, the minutes from its pickup to its logged drop-off. It is set only if the
	// trace has vehicles, and the log's times are so rounded that the rides end by their durations instead.
	RoundedEnds []int32
	// Stations may be set if the trace is not Named.
	Stations *Stations
	// EmptyLegs tell, like rides, how far apart the places of a Named trace are.
	EmptyLegs []EmptyLeg

	// A generated trace may bring the tree and the start that it was made for.
	Tree  *Tree
	Start []Place
}

// Clock returns a ride's pickup time as the log's own clock showed it.
func (t *Trace) Clock(ride int) Time { return t.Rides[ride].PickupTime + t.Ahead(ride) }

// ClockAt returns what the log's own clock showed at any moment.
func (t *Trace) ClockAt(at Time) Time {
	later := sort.Search(len(t.Offsets), func(i int) bool { return t.Rides[t.Offsets[i].Ride].PickupTime > at })
	if later > 0 || len(t.Offsets) > 0 && t.Offsets[0].Ride == 0 { // the first ride's offset also holds before it
		at += Time(t.Offsets[max(0, later-1)].Minutes) * Minute
	}
	return at
}

// HourAt returns the hour of the day that the log's own clock showed at any moment.
func (t *Trace) HourAt(at Time) int { return int(t.ClockAt(at).TimeOfDay() / Hour) }

// AsDriven returns the positions of the rides in the order in which each vehicle drove its own. If
// a log's rounding gives two rides one pickup time, the one that ends first came first.
func (t *Trace) AsDriven() []int32 {
	order := make([]int32, len(t.Rides))
	for ride := range order {
		order[ride] = int32(ride)
	}
	slices.SortStableFunc(order, func(a, b int32) int {
		if byPickup := cmp.Compare(t.Rides[a].PickupTime, t.Rides[b].PickupTime); byPickup != 0 {
			return byPickup
		}
		if t.RoundedEnds != nil && t.RoundedEnds[a] != t.RoundedEnds[b] {
			return cmp.Compare(t.RoundedEnds[a], t.RoundedEnds[b])
		}
		return cmp.Compare(t.Rides[a].DropoffTime, t.Rides[b].DropoffTime)
	})
	return order
}

// Tree is a weighted tree as files and the store hold it. The three slices
// have an entry for each vertex.
type Tree struct {
	Names   []string
	Parents []int32 // -1 for the root
	Weights []int64 // of the edge to the parent; 0 for the root

	// For error messages: the file, and each vertex's line in it, if known.
	Source string
	Lines  []int
}

// Roads is a network of roads.
type Roads struct {
	Source string // where it came from, for error messages
	Nodes  []Place
	Space  Space // of the nodes that are located
	Edges  []Road
	// Unmarked says that the roads are two-way only because their file does not give directions.
	Unmarked bool
	// Barred counts the roads of the file that no taxi may drive, which are not among the Edges.
	Barred int
}

// Road joins two nodes, given as indexes into Roads.Nodes.
type Road struct {
	From, To int32
	Metres   float64
	OneWay   bool
}
