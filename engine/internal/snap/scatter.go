package snap

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
)

// pointsInAZone is enough that few approaches have no length, and few enough that the optimum stays quick.
const pointsInAZone = 64

// scatter undoes a log's rounding of places and times, as far as it can, and says what it did.
// It draws nothing from the run's seed: a ride is scattered alike in every run.
func (s *Scene) scatter(in Input) error {
	if s.canScatterZones(in) {
		if err := s.scatterZones(); err != nil {
			return err
		}
		s.AtCentres = false
	}
	s.spreadTimes(in.Trace)
	return nil
}

func hasOutline(p replay.Place) bool { return p.Detail != nil && p.Detail.Outline != nil }

// canScatterZones reports whether some places have shapes, and the ground can measure between any points in them.
func (s *Scene) canScatterZones(in Input) bool {
	return s.GroundKind.IsPlane() && in.Tree == nil && slices.ContainsFunc(s.Demand.Places, hasOutline)
}

var zoneHeader = regexp.MustCompile(`(?i)zone|location_?id|area|tract|taz|district|neighbou?rhood|zip`)

// hasZones reports whether a scene's places stand for areas, and not for stations or nodes. Without
// shapes, it goes by the log's headers: they name zones, or give coordinates as those of centroids.
func (s *Scene) hasZones(trace *replay.Trace) bool {
	namesZones := func(c replay.Column) bool { return c.Role == "pickup" && zoneHeader.MatchString(c.Header) }
	givesCentroids := func(c replay.Column) bool {
		return strings.HasPrefix(c.Role, "pickup") && strings.Contains(strings.ToLower(c.Header), "centroid")
	}
	if !trace.Named {
		return slices.ContainsFunc(trace.Columns, givesCentroids)
	}
	return slices.ContainsFunc(s.Demand.Places, hasOutline) || slices.ContainsFunc(trace.Columns, namesZones)
}

// scatterZones gives each end of a ride, and each taxi of a given start, one of the points of its zone.
// A place without a shape stays as it is.
func (s *Scene) scatterZones() error {
	plane := s.Ground.(*ground.Plane)
	zones := s.Demand.Places
	points, err := pointsIn(zones, plane.Points, pointsInAZone)
	if err != nil {
		return err
	}
	separator := "#" // between the name of a zone and the number of a point
	for slices.ContainsFunc(zones, func(zone replay.Place) bool { return strings.Contains(zone.Name, separator) }) {
		separator += "#"
	}

	demand := s.Demand
	demand.Zones = zones
	demand.Places = nil
	plane.Points = nil
	numbers := slices.Repeat([]int32{-1}, len(zones)*pointsInAZone)
	placeIn := func(zone int32, draw uint64) int32 {
		point := int(draw % uint64(len(points[zone])))
		number := &numbers[int(zone)*pointsInAZone+point]
		if *number >= 0 {
			return *number
		}
		*number = int32(len(demand.Places))
		name := zones[zone].Name
		if hasOutline(zones[zone]) {
			name += separator + strconv.Itoa(point+1)
		}
		demand.Places = append(demand.Places, located(name, points[zone][point]))
		demand.ZoneOf = append(demand.ZoneOf, zone)
		plane.Points = append(plane.Points, points[zone][point])
		return *number
	}
	for i, r := range demand.Requests {
		ride := int64(demand.Seq[i])
		demand.Requests[i] = replay.Request{Pickup: placeIn(r.Pickup, draw(forPickup, ride)), Dropoff: placeIn(r.Dropoff, draw(forDropoff, ride))}
	}
	for taxi, zone := range s.Start {
		s.Start[taxi] = placeIn(zone, draw(forStart, int64(taxi)))
	}

	shaped := len(slices.DeleteFunc(slices.Clone(zones), func(zone replay.Place) bool { return !hasOutline(zone) }))
	note := fmt.Sprintf("The log gives only zones, so distances and waits are estimates: each end of a ride was scattered to one of up to %d points "+
		"in its zone. --no-scatter keeps rides at the centres.", pointsInAZone)
	if shaped < len(zones) {
		shapeless := len(zones) - shaped
		note += fmt.Sprintf(replay.Agree(shapeless, " %d of the %d places {has|have} no shape, and {stays as it is|stay as they are}."), shapeless, len(zones))
	}
	s.Notes = append(s.Notes, note)
	return nil
}

// The uses of draw.
const (
	forPickup = iota + 1
	forDropoff
	forStart
	forTime
)

// draw returns a number that looks random, and is always the same for the same keys. It
// chains the mixing function of SplitMix64 (Steele, Lea and Flood, 2014).
func draw(keys ...int64) (x uint64) {
	for _, key := range keys {
		x += uint64(key) * 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		x ^= x >> 31
	}
	return x
}
