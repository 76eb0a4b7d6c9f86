package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/simulate"
)

// loggedFleet is the log's own vehicles, among the rides of a study.
type loggedFleet struct {
	taxis []int32         // by request; Lost where the log names no vehicle
	start []int32         // each taxi's first pickup
	turns []simulate.Turn // each taxi's in the order in which it drove them
}

func (s *Study) findLoggedFleet() (f loggedFleet) {
	trace, demand := s.in.Trace, s.scene.Demand
	if len(trace.Vehicles) != len(trace.Rides) {
		return f
	}
	taxiOf := map[int32]int32{replay.NoVehicle: replay.Lost}
	for _, at := range demand.Seq {
		vehicle := trace.Vehicles[at]
		if _, known := taxiOf[vehicle]; !known {
			taxiOf[vehicle] = int32(len(taxiOf) - 1)
		}
		f.taxis = append(f.taxis, taxiOf[vehicle])
	}
	f.turns = s.turnsAsDriven(f.taxis)
	if demand.Delays != nil { // scattering has given the rides other times, and they are scored by those
		slices.SortFunc(f.turns, func(a, b simulate.Turn) int { return int(a.Ride - b.Ride) })
	}
	f.start = slices.Repeat([]int32{replay.Unknown}, len(taxiOf)-1)
	for i, turn := range f.turns {
		if f.start[turn.Taxi] == replay.Unknown {
			f.start[turn.Taxi] = demand.Requests[turn.Ride].Pickup
			f.turns[i].Resumes = false
		}
	}
	return f
}

// turnsAsDriven takes the taxi of each request. A turn resumes if the study lacks the ride that
// its vehicle drove before, which the import may have skipped, or the ground left out.
func (s *Study) turnsAsDriven(taxis []int32) (turns []simulate.Turn) {
	const notReplayed = -1
	trace := s.in.Trace
	requestOf := slices.Repeat([]int32{notReplayed}, len(trace.Rides))
	for request, ride := range s.scene.Demand.Seq {
		requestOf[ride] = int32(request)
	}
	lacksLast := map[int32]bool{}
	for _, ride := range trace.AsDriven() {
		vehicle, request := trace.Vehicles[ride], requestOf[ride]
		if request != notReplayed && vehicle != replay.NoVehicle {
			_, afterSkip := slices.BinarySearch(trace.AfterSkips, ride)
			turns = append(turns, simulate.Turn{Ride: request, Taxi: taxis[request], Resumes: afterSkip || lacksLast[vehicle]})
		}
		lacksLast[vehicle] = request == notReplayed
	}
	return turns
}

// resumed counts the rides that have no approach, as the vehicle's ride before is missing.
func (f loggedFleet) resumed() (rides int) {
	for _, turn := range f.turns {
		if turn.Resumes {
			rides++
		}
	}
	return rides
}

// turnWords spells out the turns for the key of a run.
func (f loggedFleet) turnWords() []int32 {
	words := make([]int32, len(f.turns))
	for i, turn := range f.turns {
		words[i] = turn.Ride
		if turn.Resumes {
			words[i] = -1 - turn.Ride
		}
	}
	return words
}

// usesLog reports whether the job's fleet is the log's.
func (j *Job) usesLog() bool { return slices.Contains(j.params.Policies, replay.Logged) }

func (j *Job) settleLoggedFleet() error {
	s := j.study
	vehicles := len(j.study.logged().start)
	switch {
	case vehicles == 0:
		return fmt.Errorf("%s has no vehicles, which the policy logged needs; import the log again, with --column vehicle=HEADER if no such column is found", s.in.Trace.Name)
	case s.in.Start != nil:
		return errors.New("with the policy logged, each vehicle starts at its first pickup; leave out --start")
	case j.params.Target != 0:
		return fmt.Errorf("with the policy logged, the fleet is the log's %d vehicles, and no other can be found; run it without --taxis", vehicles)
	case j.params.Taxis != 0 && j.params.Taxis != vehicles:
		return fmt.Errorf("with the policy logged, the fleet is the log's %d vehicles, not %d; leave out --taxis", vehicles, j.params.Taxis)
	case vehicles < s.leastFleet && !s.model.IsStreet():
		return fmt.Errorf("%s has %d vehicles and up to %d rides under way at once, so some overlap or name no vehicle; use --speed in place of --timed, which may lose rides",
			s.in.Trace.Name, vehicles, s.leastFleet)
	}
	j.params.Taxis = vehicles
	return nil
}

// playLogged scores the log's own assignment. That is taken as it stands, even where the
// model forbids it.
func (s *Study) playLogged(ctx context.Context, scenario *simulate.Scenario) (played, error) {
	result := replay.Result{Policy: replay.Logged}
	plan, err := simulate.Retrace(ctx, scenario, s.logged().turns)
	if err != nil {
		return played{}, err
	}
	s.setPlan(&result, plan)
	result.TotalWait, result.MedianWait, result.P90Wait = nil, nil, nil // a log does not tell how long its riders waited
	if !s.model.IsStreet() {
		result.TreeCost = new(int64)
		for leg := range result.Plan.Legs() {
			if leg.Kind == replay.ApproachLeg {
				*result.TreeCost += scenario.Tree.Distance(leg.From, leg.To)
			}
		}
	}
	return played{Result: result, notes: s.loggedNotes(&result)}, nil
}

// loggedPairs counts the pairs of rides that one vehicle served in a row, and the odd ones among them.
type loggedPairs struct {
	all         int
	overlapping int // the second begins before the first has ended
	late        int // the approach between them is too long for the model's speed
	apart       int // the second begins elsewhere, and long after
}

func (s *Study) countLoggedPairs(a *replay.Assignment) (pairs loggedPairs) {
	free := slices.Repeat([]replay.Time{replay.Always}, len(s.logged().start))
	for _, turn := range s.logged().turns {
		i, taxi := int(turn.Ride), turn.Taxi
		slot := timed.Slot(new(s.rides().Ride(i))) // also in the paper's model
		if free[taxi] != replay.Always {
			pairs.all++
			switch {
			case free[taxi] > slot.Pickup:
				pairs.overlapping++
			case !s.model.MayServe(free[taxi], a.Approaches[i], slot):
				pairs.late++
			case slot.Pickup-free[taxi] > longGap && a.Approaches[i] > 0:
				pairs.apart++
			}
		}
		free[taxi] = slot.Free
	}
	return pairs
}

// loggedNotes says what the log's own result is, and where it breaks the model's rules.
func (s *Study) loggedNotes(result *replay.Result) (notes []string) {
	vehicles := len(s.logged().start)
	rides := len(s.slots)
	pairs := s.countLoggedPairs(result.OnGround)
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }

	worth := "Their empty distance is a lower bound if the log has all their rides, as cruising is not logged."
	if demand := s.scene.Demand; demand.Zones != nil || demand.Delays != nil {
		worth = "Scattering knows nothing of where and when a vehicle really was. It lengthens the drives between its rides, and makes some overlap, " +
			"so this is no measure of what they drove. With --no-scatter, they are scored as logged."
	}
	note("logged is what the log's own vehicles did. Those %d are the fleet of this run, and each starts at its first pickup. %s", vehicles, worth)
	if result.Lost > 0 {
		notes = append(notes, counted(result.Lost, "of the rides {names|name} no vehicle, and {counts|count} as lost for logged."))
	}
	if resumed := s.logged().resumed(); resumed > 0 {
		notes = append(notes, counted(resumed, "of the logged rides {follows|follow} a ride of the same vehicle that was skipped or left out. "+
			"The drive to {it|them} is not counted for logged, though the other policies must make it."))
	}
	if pairs.overlapping > 0 {
		notes = append(notes, counted(pairs.overlapping, "of the logged rides {overlaps|overlap} with the one before on {its|their} vehicle, and {is|are} scored all the same."))
	}
	if 4*pairs.overlapping > pairs.all && s.scene.Demand.Delays == nil {
		note("So many overlap that the vehicle column may be wrong; name it with --column vehicle=HEADER.")
	}
	if pairs.late > 0 {
		notes = append(notes, counted(pairs.late, "of the logged rides could not be reached at this speed, and {is|are} scored all the same."))
	}
	switch {
	case 2*pairs.apart > pairs.all:
		note("%s Rides that are missing from the log then count as empty driving, so logged may be far too high.", looksLikeASample(pairs.apart, pairs.all))
	case 2*vehicles > rides:
		note("The log looks like a sample: its vehicles have under two rides each, so logged says little.")
	}
	return notes
}
