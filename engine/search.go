package engine

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/engine/internal/fleetsize"
	"example.com/replay/engine/internal/simulate"
	"example.com/replay/engine/policy"
)

// usualTrials is about how many fleets a search tries.
const usualTrials = 10

// ShortfallError says that a policy misses its target with every fleet that is sane.
type ShortfallError struct {
	Policy string
	Scope  replay.Scope
	Params replay.Params // with the target, and the fleet that came nearest

	Served, Rides int
	MostTaxis     int // the largest fleet that was tried
	LeastFleet    int
	Noun          replay.Noun
	Notes         []string // the policy's own

	// Others are the shortfalls of the same sweep. If the caller sets them,
	// the message does not advise a policy that fell short in the same way.
	Others []*ShortfallError
}

// aheadFellShort reports whether the policy ahead is known to miss the same target under the same rules.
func (e *ShortfallError) aheadFellShort() bool {
	return slices.ContainsFunc(e.Others, func(other *ShortfallError) bool {
		return other.Policy == ahead && other.Params.Target == e.Params.Target && other.setting() == e.setting()
	})
}

// setting names the wait, the notice and the speed.
func (e *ShortfallError) setting() string {
	setting := "with " + e.Scope.Notice.InWords() + " of notice"
	if e.Scope.Wait > 0 {
		setting = "within " + e.Scope.Wait.InWords()
		if e.Scope.Notice > 0 {
			setting += " with " + e.Scope.Notice.InWords() + " of notice"
		}
	}
	if !e.Scope.LogSpeed {
		setting += fmt.Sprintf(" at %v km/h", e.Scope.Speed)
	}
	return setting
}

func (e *ShortfallError) Error() string {
	failure := fmt.Sprintf("no fleet of up to %d taxis lets %s serve %v%% %s (seed %d). It comes nearest with %d taxis, which serve %s.",
		e.MostTaxis, e.Policy, e.Params.Target, e.setting(), e.Params.Seed, e.Params.Taxis, percentage(e.Served, e.Rides))
	advice := fmt.Sprintf("If all rides were known in advance, %d taxis would serve them. %s.", e.LeastFleet, whatWouldHelp(e.Policy, e.Scope, e.aheadFellShort()))
	return e.Noun.Reword(strings.Join(slices.Concat([]string{failure}, e.Notes, []string{advice}), " "))
}

// percentage rounds down, so that a share which misses a target never seems to reach it.
func percentage(part, whole int) string {
	return fmt.Sprintf("%.1f%%", float64(1000*int64(part)/int64(whole))/10)
}

// whatWouldHelp says how to serve more riders without more taxis.
func whatWouldHelp(name string, scope replay.Scope, aheadFellShort bool) string {
	ways := "a longer --wait"
	if scope.Wait == 0 {
		ways = "--wait, a longer --notice"
	}
	if strings.ReplaceAll(name, replay.GuardPrefix, "") != ahead { // which has advice of its own on --reposition
		if scope.Reposition == replay.NoReposition {
			ways = "--reposition lost, " + ways
		}
		if !aheadFellShort {
			ways = "--policy ahead (it moves idle taxis toward demand), " + ways
		}
	}
	return "What would help is " + ways + ", or a lower target"
}

// onePolicyForEachTarget splits each set of parameters that has a target by its policies.
func (s *Study) onePolicyForEachTarget(all []replay.Params) (split []replay.Params) {
	for _, p := range all {
		names := p.Policies
		if names == nil {
			names = DefaultPolicies(s.model.Wait() > 0)
		}
		if p.Target == 0 || len(names) == 0 {
			split = append(split, p)
			continue
		}
		for _, name := range names {
			p.Policies = []string{name}
			split = append(split, p)
		}
	}
	return split
}

// checkTarget refuses a job whose fleet cannot be searched for.
func (j *Job) checkTarget() error {
	p := j.params
	switch {
	case !(p.Target > 0 && p.Target <= 100):
		return fmt.Errorf("the share to serve must be above 0%% and at most 100%%, not %v%%", p.Target)
	case p.Taxis != 0:
		return errors.New("a run has either a number of taxis or a share to serve")
	case !j.study.model.IsStreet():
		return errors.New("a fleet such as 95% is the one that serves that share, and only the street model loses rides; add --wait 5min")
	case j.study.in.Start != nil:
		return errors.New("--start gives the fleet, so none can be found for a share; leave out --start or --taxis")
	case len(j.policies) == 0:
		return errors.New("a fleet such as 95% is found for a policy; name one with --policy")
	}
	return nil
}

// mostTaxis returns the job's fleet or, if that is yet to be found, the largest that is sane. Taxis start
// at pickups, so any policy would meet its target if there were enough for each to serve just one ride.
func (j *Job) mostTaxis() int {
	const ridesEach = 2
	const alwaysSane, neverSane = 10, 200 // times the least fleet
	if j.params.Taxis != 0 {
		return j.params.Taxis
	}
	least := j.study.leastFleet
	return min(max(len(j.study.slots)/ridesEach, alwaysSane*least), neverSane*least, maxTaxis)
}

// ridesFor returns how many of some rides it takes to serve a percentage of them. It computes
// in decimal, since in floating point 99.9% of 1,000 could round up to 1,000.
func ridesFor(percent float64, rides int) int {
	share, _ := new(big.Rat).SetString(strconv.FormatFloat(percent, 'f', -1, 64))
	share.Mul(share, big.NewRat(int64(rides), 100))
	whole := int(new(big.Int).Quo(share.Num(), share.Denom()).Int64())
	if share.IsInt() {
		return whole
	}
	return whole + 1
}

// findFleet searches for the fleet of a job that has a target. It gives that fleet to the
// job, its scenario and its run, and returns the trial that had it.
func (j *Job) findFleet(ctx context.Context, w *workers, scenario *simulate.Scenario, run *replay.Run) (played, error) {
	s := &search{Job: j, workers: w, scenario: scenario, label: fmt.Sprintf("%s for %v%%", j.policies[0].Name, j.params.Target)}
	s.goal = fleetsize.Goal{Rides: run.Rides, Served: ridesFor(j.params.Target, run.Rides), Guess: run.LeastFleet, Most: j.mostTaxis()}
	defer w.enter(s.label, "")
	found, err := fleetsize.Search(s.goal, func(taxis int) (int, error) { return s.try(ctx, taxis) })
	if err != nil {
		return played{}, err
	}
	w.advance(max(0, usualTrials-len(s.trials)) * run.Rides)

	j.params.Taxis = found.Taxis
	if found.Served < s.goal.Served {
		w.advance((j.weight() - usualTrials) * run.Rides)
		return played{}, &ShortfallError{
			Policy: j.policies[0].Name, Scope: run.Scope, Params: j.params,
			Served: found.Served, Rides: run.Rides, MostTaxis: s.goal.Most, LeastFleet: run.LeastFleet, Noun: run.Noun, Notes: s.notes,
		}
	}
	scenario.Start = j.start(found.Taxis)
	run.Params = j.params
	run.Instance.Start = scenario.Start
	run.Tried = slices.SortedFunc(slices.Values(s.trials), func(a, b replay.TriedFleet) int { return a.Taxis - b.Taxis })
	j.study.setPlan(&s.best.Result, s.best.Plan)
	s.best.notes = append(s.doubts(found), s.best.notes...)
	run.Usual, err = s.tryUsualRule(ctx)
	return s.best, err
}

// search is a job whose fleet is being found.
type search struct {
	*Job
	workers  *workers
	scenario *simulate.Scenario
	label    string // for the progress bar
	goal     fleetsize.Goal

	trials []replay.TriedFleet
	best   played   // with the smallest fleet so far that is enough
	notes  []string // the policy's, in the last trial
}

// try runs the job's policy with so many taxis, and returns how many rides it serves.
func (s *search) try(ctx context.Context, taxis int) (served int, err error) {
	own := s.policies[0]
	s.workers.enter(s.label, fmt.Sprintf("trying %d taxis", taxis))
	s.scenario.Start = s.start(taxis)
	progress := s.workers.advance
	if len(s.trials) >= usualTrials {
		progress = func(int) {}
	}
	result, trial, err := s.playTrial(ctx, own, progress)
	if err != nil {
		return 0, fmt.Errorf("policy %s, with %d taxis: %w", own.Name, taxis, err)
	}
	s.notes = result.notes
	served = trial.Served
	s.trials = append(s.trials, trial)
	if served >= s.goal.Served && (s.best.Plan == nil || taxis < s.best.Plan.Taxis()) {
		s.best = result
	}
	return served, nil
}

// playTrial runs a policy with the scenario's fleet, and returns its result and the figures that a run keeps of it.
func (s *search) playTrial(ctx context.Context, p entrant, progress func(int)) (result played, trial replay.TriedFleet, err error) {
	v, err := s.views(s.scenario)(p)
	if err != nil {
		return result, trial, err
	}
	if result, err = s.play(ctx, v, p.Definition, progress); err != nil {
		return result, trial, err
	}
	plan := result.Plan
	total := plan.Total()
	return result, replay.TriedFleet{Taxis: plan.Taxis(), Served: total.Served, TotalWait: plan.TotalWait(s.study.slots), GroundCost: total.Empty()}, nil
}

// tryUsualRule runs the usual rule with the scenario's fleet, or returns nil if it is the job's own policy.
// A report needs that to say what a policy gains, since the usual rule often has no sane fleet of its own.
func (s *search) tryUsualRule(ctx context.Context) (*replay.TriedFleet, error) {
	name := s.Scope().UsualRule()
	if own := s.policies[0]; own.builtIn && own.Name == name {
		return nil, nil
	}
	definition, err := policy.Lookup(name)
	if err != nil {
		return nil, err
	}
	_, trial, err := s.playTrial(ctx, entrant{Definition: definition, builtIn: true}, func(int) {})
	if err != nil {
		return nil, fmt.Errorf("policy %s: %w", name, err)
	}
	return &trial, nil
}

// doubts warns of a fleet that meets its target by sheer numbers, and says what a modest one serves.
func (s *search) doubts(found fleetsize.Trial) []string {
	if found.Taxis <= replay.ModestFleet*s.study.leastFleet {
		return nil
	}
	var largest replay.TriedFleet // of the modest ones, among which is the first
	for _, t := range s.trials {
		if t.Taxis <= replay.ModestFleet*s.study.leastFleet && t.Taxis > largest.Taxis {
			largest = t
		}
	}
	name := s.policies[0].Name
	share := percentage(largest.Served, s.goal.Rides)
	cause := "If a policy does not move idle taxis in advance, they collect where few rides start. It then meets the target only " +
		"by using up fresh taxis, which begin at pickups, and on a longer log it would need still more."
	if s.best.Plan.MovesIdleTaxis() {
		cause = "The rides are so few for their area that most taxis only stand by, to be in reach of them. " +
			"If the log is a sample, the whole demand would need far fewer taxis for each ride."
	}
	// These are three notes, since a report gives the last two only once, however many runs have them.
	size := fmt.Sprintf("The %d taxis of %s are no fleet to plan for. With %d, it serves %s.", found.Taxis, name, largest.Taxis, share)
	return []string{size, cause, whatWouldHelp(name, s.study.in.Scope, false) + "."}
}
