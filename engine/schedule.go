package engine

import (
	"context"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/leastfleet"
	"example.com/replay/engine/internal/optimum/problem"
)

// timetable is what a study's model makes of its rides. It does not depend on the wait, the
// notice or repositioning, and nor does the optimum.
type timetable struct {
	slots      []replay.Slot // one for each request
	leastFleet int
	notes      []string

	// In the street model:
	pace    replay.Pace
	speeds  []float64       // see replay.Run
	working []replay.Period // of which the fleet's shares of time are taken
}

// note adds a remark to every run that has the timetable.
func (t *timetable) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

// rides gives access to the study's rides with their times. It has no tree and no start.
func (s *Study) rides() *replay.Instance {
	return &replay.Instance{Demand: s.scene.Demand, Trace: s.in.Trace}
}

// schedule gives the study its timetable.
func (s *Study) schedule(ctx context.Context) (err error) {
	s.timetable = &timetable{}
	hasEnds := slices.ContainsFunc(s.scene.Demand.Seq, func(at int32) bool { return s.in.Trace.Rides[at].DropoffTime != replay.NoTime })
	if err := s.checkClock(hasEnds); err != nil {
		return err
	}
	if s.model.IsStreet() && !s.in.Scope.LogSpeed {
		s.pace = replay.SteadyPace(s.in.Scope.Speed / s.metresInAUnit())
		if !hasEnds {
			s.giveDurations()
		}
	}
	instant := s.fillSlots()
	if s.model.IsPaper() {
		if hasEnds {
			s.note("In the paper's model rides take no time, so a fleet of any size serves them all. A real fleet needs at least %d, "+
				"as that many rides are under way at once. To size a real fleet, add --wait 10min.", leastfleet.MostAtOnce(s.slots))
		}
		clear(s.slots)
		s.leastFleet = 1
		return nil
	}
	if s.in.Scope.LogSpeed {
		if err := s.takeSpeedsFromLog(); err != nil {
			return err
		}
	}

	all := &problem.Problem{Model: s.model.WithPace(s.pace), Requests: s.scene.Demand.Requests, Slots: s.slots}
	if s.leastFleet, err = leastfleet.Find(ctx, s.scene.Ground, all); err != nil {
		return err
	}
	if s.model.IsStreet() {
		s.working = s.rides().WorkingPeriods()
	}
	s.notes = append(s.notes, fleetDoubts(s.in.Trace.Rides, s.slots)...)
	if instant > 0 {
		s.notes = append(s.notes, counted(instant, "of the rides {lacks|lack} a drop-off time or {ends before it starts|end before they start}, and {was|were} taken to last no time."))
	}
	return nil
}

// fillSlots gives each ride the slot that it has where rides take time. It returns how
// many lack a drop-off time or end before they start.
func (s *Study) fillSlots() (instant int) {
	rides := s.rides()
	s.slots = make([]replay.Slot, len(s.lengths))
	for i := range s.slots {
		ride := rides.Ride(i)
		s.slots[i] = timed.Slot(&ride)
		if ride.DropoffTime < ride.PickupTime {
			instant++
		}
	}
	return instant
}

// giveDurations has each ride take as long as an empty drive of its length. Studies at
// other speeds share the scene, so this one gets a copy.
func (s *Study) giveDurations() {
	demand := *s.scene.Demand
	demand.Durations = make([]replay.Time, len(s.lengths))
	for i, length := range s.lengths {
		demand.Durations[i] = s.pace.Drive(replay.NoTime, length)
	}
	demand.Digest = digestDemand(&demand, wholeDetail)
	s.scene = new(*s.scene)
	s.scene.Demand = &demand
	s.note("The log has no drop-off times, so each ride takes as long as its distance does at the speed of an empty taxi.")
}

// metresInAUnit returns the length of the ground's unit, or 0 if that is not known.
// The weights of a given tree are taken to be in the unit of the log's distances.
func (s *Study) metresInAUnit() float64 {
	switch {
	case s.scene.Unit == replay.UnitMetre:
		return 1
	case s.scene.GroundKind == replay.GroundTree:
		return s.in.Trace.DistanceUnit
	}
	return 0
}

// checkClock refuses a model for which the trace lacks times or lengths.
func (s *Study) checkClock(hasEnds bool) error {
	const nameEnds = "if the log has them, name the column with --column dropoff_time=HEADER or duration=HEADER"
	name := s.in.Trace.Name
	switch {
	case s.model.IsPaper():
	case !s.model.IsStreet() && !hasEnds:
		return fmt.Errorf("%s has no drop-off times, which --timed needs; %s, or else leave out --timed, or use --speed KMH", name, nameEnds)
	case !s.model.IsStreet():
	case s.in.Trace.Rides[0].PickupTime == replay.NoTime:
		return fmt.Errorf("%s has no times, which --speed and --wait need; give the log again with --column pickup_time=HEADER and dropoff_time=HEADER, or leave those flags out", name)
	case s.in.Scope.LogSpeed && !hasEnds:
		return fmt.Errorf("%s has no drop-off times, so it does not tell how fast taxis drive; pass a speed, such as --speed 20, or %s", name, nameEnds)
	case !s.in.Scope.LogSpeed && s.metresInAUnit() == 0:
		return fmt.Errorf("%s has no unit of length on this ground, and --speed KMH needs one; name it with --coordinate-unit or --distance-unit, pass --places or --roads, or use --speed log", name)
	}
	return nil
}

// worksThroughout reports whether the fleet's only working period is from the first pickup to the last drop-off.
func (t *timetable) worksThroughout() bool {
	endsLater := func(slot replay.Slot) bool { return slot.Free > t.working[0].Until }
	return t.working[0].From == t.slots[0].Pickup && !slices.ContainsFunc(t.slots, endsLater)
}
