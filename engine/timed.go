package engine

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/replay"
)

// schedule says when taxis are busy, in terms of the rides served.
type schedule struct {
	free []int32 // see score.Game
	// leastFleet is the most rides under way at once.
	leastFleet int
	// instant counts the rides that have no drop-off time after their pickup
	// time, or at it.
	instant int
}

// newSchedule is for some rides of a trace. A taxi is free again for a pickup
// at the very time of its drop-off. It reports false if no ride has that time.
func newSchedule(rides []replay.Ride, seq []int32) (s schedule, ok bool) {
	s.free = make([]int32, len(seq))
	freed := make([]int, len(seq)+1)
	underWay := 0
	for i, at := range seq {
		end := rides[at].DropoffTime
		if ok = ok || end != replay.NoTime; end < rides[at].PickupTime {
			s.instant++
		}
		during, _ := slices.BinarySearchFunc(seq[i+1:], end, func(later int32, t replay.Time) int { return cmp.Compare(rides[later].PickupTime, t) })
		s.free[i] = int32(i + 1 + during)
		freed[s.free[i]]++
		underWay += 1 - freed[i]
		s.leastFleet = max(s.leastFleet, underWay)
	}
	return s, ok
}

// LeastFleet returns the most rides of a trace that are under way at once, or 0
// if it has no drop-off times.
func LeastFleet(trace *replay.Trace) int {
	seq := make([]int32, len(trace.Rides))
	for i := range seq {
		seq[i] = int32(i)
	}
	if s, ok := newSchedule(trace.Rides, seq); ok {
		return s.leastFleet
	}
	return 0
}

// LeastFleet returns the fewest taxis that can serve the study's rides: 1,
// unless it is timed.
func (s *Study) LeastFleet() int { return max(1, s.leastFleet) }

func (s *Study) addSchedule() error {
	var ok bool
	if s.schedule, ok = newSchedule(s.in.Trace.Rides, s.scene.Demand.Seq); !ok {
		return fmt.Errorf("%s has no drop-off times, which --timed needs; give the log again with --column dropoff_time=HEADER or duration=HEADER, or leave out --timed", s.in.Trace.Name)
	}
	s.scene.Notes = append(s.scene.Notes, fmt.Sprintf("Timed: a taxi is busy from pickup until drop-off, and the least fleet is %d. "+
		"The empty approach still takes no time. The paper's bounds do not apply.", s.leastFleet))
	if s.instant > 0 {
		s.scene.Notes = append(s.scene.Notes, fmt.Sprintf("%d of the rides lack a drop-off time or end before they start, and were taken to last no time.", s.instant))
	}
	return nil
}
