package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/leastfleet"
	"example.com/replay/engine/internal/optimum/problem"
)

// LeastFleet returns the most rides of a trace that are under way at once, or 0
// if it has no drop-off times.
func LeastFleet(trace *replay.Trace) int { return leastfleet.MostAtOnce(timedSlots(trace)) }

// FleetDoubts returns remarks on faults in a trace that raise its [LeastFleet].
func FleetDoubts(trace *replay.Trace) []string {
	return fleetDoubts(trace.Rides, timedSlots(trace))
}

var timed = replay.Scope{Timed: true}.Model()

// timedSlots returns nil for a trace without drop-off times.
func timedSlots(trace *replay.Trace) []replay.Slot {
	if !slices.ContainsFunc(trace.Rides, func(r replay.Ride) bool { return r.DropoffTime != replay.NoTime }) {
		return nil
	}
	slots := make([]replay.Slot, len(trace.Rides))
	for i := range slots {
		slots[i] = timed.Slot(&trace.Rides[i])
	}
	return slots
}

// LeastFleet returns the fewest taxis that can serve the study's rides: 1 in
// the paper's model.
func (s *Study) LeastFleet() int { return s.leastFleet }

// Limits of the street model, well beyond real use.
const (
	slowest, fastest = 0.1, 1000 // km/h
	longestNotice    = 24 * hour
)

// CheckScope refuses settings of the street model that cannot be meant.
func CheckScope(s replay.Scope) error {
	switch {
	case s.Speed == 0 && (s.Notice != 0 || s.Reposition != ""):
		return errors.New("--notice and --reposition belong to the street model; add --speed KMH")
	case s.Speed != 0 && !(s.Speed >= slowest && s.Speed <= fastest):
		return fmt.Errorf("--speed must be between %v and %v km/h, not %v; taxis in a city make about 15", slowest, fastest, s.Speed)
	case s.Notice < 0 || s.Notice > longestNotice:
		return errors.New("--notice must be between 0 and 24h, as in --notice 10m")
	case !slices.Contains([]replay.Reposition{"", replay.ToLostRides, replay.NoReposition}, s.Reposition):
		return fmt.Errorf("unknown --reposition %q; choose lost or none", s.Reposition)
	}
	return nil
}

// schedule gives each ride its slot under the study's model, and finds the least fleet.
func (s *Study) schedule(ctx context.Context) (err error) {
	var withEnd, instant int
	slots := make([]replay.Slot, len(s.scene.Demand.Seq))
	for i, at := range s.scene.Demand.Seq {
		ride := &s.in.Trace.Rides[at]
		slots[i] = timed.Slot(ride)
		if ride.DropoffTime != replay.NoTime {
			withEnd++
		}
		if ride.DropoffTime < ride.PickupTime {
			instant++
		}
	}
	if s.model.IsPaper() {
		if withEnd > 0 {
			s.note("In the paper's model rides take no time, so a fleet of any size serves them all. The least real fleet is %d, "+
				"the most rides under way at once; --speed KMH gives plans that it could drive.", leastfleet.MostAtOnce(slots))
		}
		clear(slots)
		s.slots = slots
		s.leastFleet = 1
		return nil
	}
	if err := s.checkClock(withEnd > 0); err != nil {
		return err
	}
	s.slots = slots
	s.leastFleet, err = leastfleet.Find(ctx, s.scene.Ground, &problem.Problem{Model: s.model, Requests: s.scene.Demand.Requests, Slots: slots})
	s.noteModel()
	s.scene.Notes = append(s.scene.Notes, fleetDoubts(s.in.Trace.Rides, slots)...)
	if instant > 0 {
		s.note("%d of the rides lack a drop-off time or end before they start, and were taken to last no time.", instant)
	}
	return err
}

// checkClock refuses a model for which the trace lacks times or lengths.
func (s *Study) checkClock(hasEnds bool) error {
	trace, flag := s.in.Trace, "--timed"
	if s.model.IsStreet() {
		flag = "--speed"
	}
	switch {
	case trace.Rides[0].PickupTime == replay.NoTime && s.model.IsStreet():
		return fmt.Errorf("%s has no times, which --speed needs; give the log again with --column pickup_time=HEADER and dropoff_time=HEADER, or leave out --speed", trace.Name)
	case !hasEnds:
		return fmt.Errorf("%s has no drop-off times, which %s needs; if the log has them, name the column with --column dropoff_time=HEADER or duration=HEADER, or else leave out %[2]s", trace.Name, flag)
	case s.model.IsStreet() && s.scene.Unit != replay.UnitMetre:
		return fmt.Errorf("%s has no unit of length on this ground, and --speed needs one; name it with --coordinate-unit or --distance-unit, or pass --places or --roads", trace.Name)
	}
	return nil
}

func (s *Study) noteModel() {
	scope := s.in.Scope
	if !s.model.IsStreet() {
		s.note("Timed: a taxi is busy from pickup until drop-off, and the least fleet is %d. "+
			"The empty approach still takes no time; with --speed KMH it does. The paper's bounds do not apply.", s.leastFleet)
		return
	}
	afterLoss := "the nearest free taxi then drives to its pickup, which counts as empty"
	if !s.model.Repositions() {
		afterLoss = "no taxi moves for it"
	}
	s.note("Street model: empty taxis drive at %v km/h, and policies learn of a ride %s ahead. A ride that no taxi gets to is lost, and %s. "+
		"The least fleet is %d, if all rides are known in advance.", scope.Speed, scope.Notice.Span(), afterLoss, s.leastFleet)
}

// note adds a remark to every run of the study.
func (s *Study) note(format string, args ...any) {
	s.scene.Notes = append(s.scene.Notes, fmt.Sprintf(format, args...))
}
