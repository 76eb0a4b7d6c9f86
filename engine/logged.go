package engine

import (
	"errors"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/score"
)

// loggedFleet is the log's own vehicles, among the rides of a study.
type loggedFleet struct {
	taxis []int32 // by request; Lost where the log names no vehicle
	start []int32 // each taxi's first pickup
}

func (s *Study) findLoggedFleet() (f loggedFleet) {
	if len(s.in.Trace.Vehicles) != len(s.in.Trace.Rides) {
		return f
	}
	taxiOf := map[int32]int32{replay.NoVehicle: replay.Lost}
	for i, at := range s.scene.Demand.Seq {
		vehicle := s.in.Trace.Vehicles[at]
		if _, known := taxiOf[vehicle]; !known {
			taxiOf[vehicle] = int32(len(f.start))
			f.start = append(f.start, s.scene.Demand.Requests[i].Pickup)
		}
		f.taxis = append(f.taxis, taxiOf[vehicle])
	}
	return f
}

// usesLog reports whether the job's fleet is the log's.
func (j *Job) usesLog() bool { return slices.Contains(j.params.Policies, replay.Logged) }

func (j *Job) settleLoggedFleet() error {
	s, vehicles := j.study, len(j.study.logged().start)
	switch {
	case vehicles == 0:
		return fmt.Errorf("%s has no vehicles, which the policy logged needs; import the log again, with --column vehicle=HEADER if no such column is found", s.in.Trace.Name)
	case s.in.Start != nil:
		return errors.New("with the policy logged, each vehicle starts at its first pickup; leave out --start")
	case j.params.Taxis != 0 && j.params.Taxis != vehicles:
		return fmt.Errorf("with the policy logged, the fleet is the log's %d vehicles, not %d; leave out --taxis", vehicles, j.params.Taxis)
	case vehicles < s.leastFleet && !s.model.IsStreet():
		return fmt.Errorf("%s has %d vehicles and up to %d rides under way at once, so some overlap or name no vehicle; use --speed in place of --timed, which may lose rides",
			s.in.Trace.Name, vehicles, s.leastFleet)
	}
	j.params.Taxis = vehicles
	return nil
}

// scoreLog scores the log's own assignment. That is taken as it stands, even where the
// model forbids it, and the notes count such rides.
func (s *Study) scoreLog(game *score.Game) (result replay.Result, notes []string) {
	const longGap = hour / 2
	fleet := s.logged()
	a := &replay.Assignment{Taxis: fleet.taxis, Approaches: make([]int64, len(fleet.taxis))}
	places, free := slices.Clone(fleet.start), slices.Repeat([]replay.Time{replay.Always}, len(fleet.start))
	var onTree, onGround int64
	var overlapping, late, pairs, gaps int
	for i, taxi := range fleet.taxis {
		if taxi == replay.Lost {
			continue
		}
		request, slot := game.Requests[i], timed.Slot(&s.in.Trace.Rides[s.scene.Demand.Seq[i]])
		a.Approaches[i] = game.Ground.Distance(places[taxi], request.Pickup)
		onGround += a.Approaches[i]
		onTree += game.Tree.Distance(places[taxi], request.Pickup)
		if free[taxi] != replay.Always {
			pairs++
			switch {
			case free[taxi] > slot.Pickup:
				overlapping++
			case !s.model.MayServe(free[taxi], a.Approaches[i], slot):
				late++
			case slot.Pickup-free[taxi] > longGap && a.Approaches[i] > 0:
				gaps++
			}
		}
		places[taxi], free[taxi] = request.Dropoff, slot.Free
	}
	result = replay.Result{Policy: replay.Logged}
	if !s.model.IsStreet() {
		result.TreeCost = &onTree
	}
	setGround(&result, game, onGround, a)

	notes = []string{fmt.Sprintf("logged is the log's own assignment to its %d vehicles, which are the fleet, each starting at its first pickup. "+
		"If the log has all their rides, that is a lower bound on what they drove empty, as cruising is not logged.", len(fleet.start))}
	add := func(condition bool, format string, args ...any) {
		if condition {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	add(result.Lost > 0, "%d of the rides name no vehicle, and count as lost for logged.", result.Lost)
	add(overlapping > 0, "%d of the logged rides overlap with the one before on their vehicle, and are scored all the same.", overlapping)
	add(4*overlapping > pairs, "So many overlap that the vehicle column may be wrong; name it with --column vehicle=HEADER.")
	add(late > 0, "%d of the logged rides could not be reached at this speed, and are scored all the same.", late)
	add(2*gaps > pairs, "The log looks like a sample: in %d of %d cases, a vehicle's next ride starts elsewhere after a gap of over 30 minutes. "+
		"Rides that are missing from the log then count as empty driving, so logged may be far too high.", gaps, pairs)
	add(2*len(fleet.start) > len(fleet.taxis) && 2*gaps <= pairs, "The log looks like a sample: its vehicles have under two rides each, so logged says little.")
	return result, notes
}
