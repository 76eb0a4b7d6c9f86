package importers

import (
	"strings"

	"example.com/replay"
)

// stationNames numbers the names that a log has beside its positions. They count from 1,
// so that a ride with no names has the places 0 and 0, as any ride with positions does.
type stationNames struct {
	numbers map[string]int32
	names   []string
}

func (s *stationNames) number(name string) int32 {
	const most = 100_000 // more are no stations
	if name == "" {
		return 0
	}
	number, known := s.numbers[name]
	if known || len(s.names) == most || len(name) > maxNameSize {
		return number
	}
	if s.numbers == nil {
		s.numbers = map[string]int32{}
	}
	name = strings.Clone(name)
	s.names = append(s.names, name)
	s.numbers[name] = int32(len(s.names))
	return int32(len(s.names))
}

// takeFrom moves the numbers out of some rides. It returns nil if no ride had a name.
func (s *stationNames) takeFrom(rides []replay.Ride) *replay.Stations {
	if s.names == nil {
		return nil
	}
	stations := &replay.Stations{Names: s.names, Ends: make([]int32, 0, 2*len(rides))}
	for i := range rides {
		r := &rides[i]
		stations.Ends = append(stations.Ends, r.Pickup-1, r.Dropoff-1)
		r.Pickup = 0
		r.Dropoff = 0
	}
	return stations
}
