package summary

import (
	"strconv"

	"example.com/replay"
)

// Outcome is one result within its run.
type Outcome struct {
	Run *replay.Run
	*replay.Result
}

// TriedOutcomes returns an outcome for each fleet that the search for a run's target tried. They
// have only these figures: Taxis, Served, ServedShare, MeanWait, and the ground's Cost and CostPerRide.
func TriedOutcomes(r *replay.Run) (all []Outcome) {
	for _, tried := range r.Tried {
		all = append(all, triedOutcome(r, tried))
	}
	return all
}

// UsualOutcome returns what the usual rule did with the fleet that was found for a run's
// target, with the figures of [TriedOutcomes]. It reports false if the run does not have that.
func UsualOutcome(r *replay.Run) (Outcome, bool) {
	if r.Usual == nil {
		return Outcome{}, false
	}
	return triedOutcome(r, *r.Usual), true
}

func triedOutcome(r *replay.Run, tried replay.TriedFleet) Outcome {
	run := &replay.Run{Scope: r.Scope, Rides: r.Rides, Params: replay.Params{Taxis: tried.Taxis, Seed: r.Params.Seed}}
	return Outcome{run, &replay.Result{Lost: r.Rides - tried.Served, TotalWait: &tried.TotalWait, GroundCost: &tried.GroundCost}}
}

// best returns the optimum's outcome in the same run. Its Result is nil if there is none.
func (o Outcome) best() Outcome { return Outcome{o.Run, o.Run.Result(replay.Optimum)} }

// Figure reads one number from an outcome. It returns nil if the number was not computed, or
// would divide by zero. The functions below, and the methods of [Side], are the figures.
type Figure[T int | int64 | float64] = func(Outcome) *T

// Side is one of the two metrics that a result is measured in.
type Side string

// The sides.
const (
	Tree   Side = "tree"
	Ground Side = "ground"
)

// Cost is the distance driven empty.
func (s Side) Cost(o Outcome) *int64 {
	switch {
	case o.Result == nil:
		return nil
	case s == Ground:
		return o.GroundCost
	}
	return o.TreeCost
}

// Optimum is the optimum's cost in the same run.
func (s Side) Optimum(o Outcome) *int64 { return s.Cost(o.best()) }

// LowerBound is, for the optimum, a cost that no plan beats which serves as many rides. For an exact one, that is its own.
func (s Side) LowerBound(o Outcome) *int64 {
	switch {
	case o.Result == nil || o.Policy != replay.Optimum:
		return nil
	case o.Run.Params.Gap == 0:
		return s.Cost(o)
	case s == Ground:
		return o.GroundLowerBound
	}
	return o.TreeLowerBound
}

// Gap is by how many percent the optimum of the same run may lie above the exact one. It is nil for an exact run.
func (s Side) Gap(o Outcome) *float64 {
	bound := s.LowerBound(o.best())
	if o.Run.Params.Gap == 0 || bound == nil {
		return nil
	}
	return new(100 * float64(*s.Optimum(o)-*bound) / float64(max(*bound, 1)))
}

// Loaded is the distance of the rides that were served.
func (s Side) Loaded(o Outcome) *int64 {
	if s == Ground {
		return new(o.Run.GroundLoaded - o.LostDistance)
	}
	return new(o.Run.TreeLoaded)
}

// CostPerRide is the cost over the rides served.
func (s Side) CostPerRide(o Outcome) *float64 {
	if s.Cost(o) == nil {
		return nil
	}
	return quotient(float64(*s.Cost(o)), float64(*Served(o)))
}

// Ratio compares the cost for each ride served with the optimum's.
func (s Side) Ratio(o Outcome) *float64 {
	cost := s.Cost(o)
	optimum := s.Optimum(o)
	if cost == nil || optimum == nil || *optimum == 0 || *Served(o) == 0 {
		return nil
	}
	moreServed := float64(*Served(o.best())) / float64(*Served(o))
	return new(float64(*cost) / float64(*optimum) * moreServed)
}

// EasyRatio counts the loaded distance on both sides: the paper's "easy" problem.
func (s Side) EasyRatio(o Outcome) *float64 {
	cost := s.Cost(o)
	optimum := s.Optimum(o)
	if cost == nil || optimum == nil || o.Lost > 0 || o.best().Lost > 0 {
		return nil
	}
	loaded := float64(*s.Loaded(o))
	return quotient(float64(*cost)+loaded, float64(*optimum)+loaded)
}

// EmptyShare is the part of all driving that is empty.
func (s Side) EmptyShare(o Outcome) *float64 {
	if s.Cost(o) == nil {
		return nil
	}
	cost := float64(*s.Cost(o))
	return quotient(cost, cost+float64(*s.Loaded(o)))
}

// Excess is the cost less the optimum's.
func (s Side) Excess(o Outcome) *int64 {
	if s.Cost(o) == nil || s.Optimum(o) == nil {
		return nil
	}
	return new(*s.Cost(o) - *s.Optimum(o))
}

func quotient(a, b float64) *float64 {
	if b == 0 {
		return nil
	}
	return new(a / b)
}

// Served is the number of rides that were not lost.
func Served(o Outcome) *int { return new(o.Run.Rides - o.Lost) }

// ServedShare is their part of all rides.
func ServedShare(o Outcome) *float64 { return new(float64(*Served(o)) / float64(o.Run.Rides)) }

// Bound is the proven ratio on the tree, rounded to a float64. It is nil above 1e300, where a chart's arithmetic would overflow.
func Bound(o Outcome) *float64 {
	bound, err := strconv.ParseFloat(o.Bound, 64)
	if err != nil || bound > 1e300 {
		return nil
	}
	return &bound
}

// MedianApproach is the median distance to a pickup that is served.
func MedianApproach(o Outcome) *int64 { return o.Median }

// P95Approach is the 95th percentile of that distance.
func P95Approach(o Outcome) *int64 { return o.P95 }

// MedianMinutes is how long the median approach takes in the street model.
func MedianMinutes(o Outcome) *float64 { return minutes(o, o.MedianApproachTime, o.Median) }

// P95Minutes is how long the approach at the 95th percentile takes in the street model.
func P95Minutes(o Outcome) *float64 { return minutes(o, o.P95ApproachTime, o.P95) }

// minutes converts the time of an approach. A run of format 2 has only its distance, and one speed.
func minutes(o Outcome, time *replay.Time, metres *int64) *float64 {
	model := o.Run.Scope.Model()
	if metres == nil || !model.IsStreet() {
		return nil
	}
	if time == nil {
		time = new(model.Drive(*metres))
	}
	return new(float64(*time) / float64(replay.Minute))
}

// Taxis is the size of the fleet.
func Taxis(o Outcome) *int { return &o.Run.Params.Taxis }

// MoveCost is the part of the cost on the ground that is no approach.
func MoveCost(o Outcome) *int64 { return o.MoveCost }

// ApproachCost is the rest of that cost.
func ApproachCost(o Outcome) *int64 {
	if o.MoveCost == nil || o.GroundCost == nil {
		return nil
	}
	return new(*o.GroundCost - *o.MoveCost)
}

// MeanWait is how long the riders who are served wait on average, in seconds.
func MeanWait(o Outcome) *float64 {
	if o.TotalWait == nil {
		return nil
	}
	return quotient(float64(*o.TotalWait), 1000*float64(*Served(o)))
}

// MedianWait is the median of those waits.
func MedianWait(o Outcome) *float64 { return seconds(o.MedianWait) }

// P90Wait is their 90th percentile.
func P90Wait(o Outcome) *float64 { return seconds(o.P90Wait) }

func seconds(t *replay.Time) *float64 {
	if t == nil {
		return nil
	}
	return new(float64(*t) / 1000)
}

// LoadedTime is the share of the fleet's time with a rider, in the street model. A run of
// format 2 counted twice the time in which logged rides overlap, so its shares are capped.
func LoadedTime(o Outcome) *float64 {
	if o.LoadedShare == nil {
		return nil
	}
	return new(min(*o.LoadedShare, 1))
}

// EmptyTime is the share of the fleet's time that it drives empty.
func EmptyTime(o Outcome) *float64 {
	if o.LoadedShare == nil || o.ApproachShare == nil {
		return nil
	}
	return new(min(*o.ApproachShare, 1-*LoadedTime(o)))
}

// IdleTime is the rest of the fleet's time.
func IdleTime(o Outcome) *float64 {
	if o.LoadedShare == nil {
		return nil
	}
	return new(replay.IdleShare(*o.LoadedShare, *o.ApproachShare))
}

// Overruled is how many choices could not arrive in time, in the street model.
func Overruled(o Outcome) *int {
	if !o.Run.Scope.Model().IsStreet() {
		return nil
	}
	return &o.Overruled
}
