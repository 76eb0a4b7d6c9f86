package summary

import (
	"cmp"
	"maps"
	"slices"

	"example.com/replay"
)

// Part is some rides of a run under one policy.
type Part struct {
	Labels      []Label // one for each key
	Rides, Lost int
	Cost        int64
	Excess      *int64       // over the optimum's cost for the same rides; nil without an optimum
	TotalWait   *replay.Time // of the riders who are served; nil unless riders wait
}

// Waste is what a part costs beyond the optimum or, without one, in all.
func (p Part) Waste() int64 { return *cmp.Or(p.Excess, &p.Cost) }

// LostShare is the part of the rides that is lost, or nil if there are none.
func (p Part) LostShare() *float64 { return quotient(float64(p.Lost), float64(p.Rides)) }

// MeanWait is how long the riders who are served wait on average, in seconds, or nil.
func (p Part) MeanWait() *float64 {
	if p.TotalWait == nil {
		return nil
	}
	return quotient(float64(*p.TotalWait), 1000*float64(p.Rides-p.Lost))
}

// CostPerRide is the cost over the rides served, or nil if none is.
func (p Part) CostPerRide() *float64 { return quotient(float64(p.Cost), float64(p.Rides-p.Lost)) }

// Sum returns what some parts of one result add up to, without labels.
func Sum(parts []Part) (sum Part) {
	for _, p := range parts {
		sum.Rides += p.Rides
		sum.Lost += p.Lost
		sum.Cost += p.Cost
		sum.Excess = added(sum.Excess, p.Excess)
		sum.TotalWait = added(sum.TotalWait, p.TotalWait)
	}
	return sum
}

// added returns a sum that stays nil as long as all its terms are.
func added[T ~int64](sum, term *T) *T {
	if sum == nil || term == nil {
		return cmp.Or(sum, term)
	}
	return new(*sum + *term)
}

// Partition divides the rides and legs of a run, which has its instance, into parts.
// A ride counts at the time and the place of its pickup, and so does the empty drive for it.
type Partition struct {
	run     *replay.Run
	parts   []Part // with their labels and numbers of rides
	partOf  func(replay.Leg) int
	optimum []replay.Tally // by part; nil without an optimum on the ground
}

// By has a part for each label of a key: for each hour, each day from Monday on, or each of the demand's areas, in their order.
func By(run *replay.Run, key Key) Partition {
	g := key.grouping(run.Instance)
	parts := make([]Part, len(g.labels))
	for i := range parts {
		parts[i].Labels = g.labels[i : i+1]
	}
	return newPartition(run, parts, g.ofRide, g.ofLeg)
}

// ByBoth has a part for each pair of labels under two keys that any ride or leg has.
func ByBoth(run *replay.Run, firstKey, secondKey Key) Partition {
	first, second := firstKey.grouping(run.Instance), secondKey.grouping(run.Instance)
	seconds := len(second.labels)
	pairOfRide := func(ride int) int { return first.ofRide(ride)*seconds + second.ofRide(ride) }
	pairOfLeg := func(leg replay.Leg) int { return first.ofLeg(leg)*seconds + second.ofLeg(leg) }

	partOfPair := map[int]int{}
	for ride := range run.Rides {
		partOfPair[pairOfRide(ride)] = 0
	}
	for _, o := range outcomesOnGround(run) {
		for leg := range run.PlanOf(o.Result).Legs() {
			partOfPair[pairOfLeg(leg)] = 0
		}
	}
	var parts []Part
	for _, pair := range slices.Sorted(maps.Keys(partOfPair)) {
		partOfPair[pair] = len(parts)
		parts = append(parts, Part{Labels: []Label{first.labels[pair/seconds], second.labels[pair%seconds]}})
	}
	ofRide := func(ride int) int { return partOfPair[pairOfRide(ride)] }
	return newPartition(run, parts, ofRide, func(leg replay.Leg) int { return partOfPair[pairOfLeg(leg)] })
}

func newPartition(run *replay.Run, parts []Part, ofRide func(ride int) int, ofLeg func(replay.Leg) int) Partition {
	for ride := range run.Rides {
		parts[ofRide(ride)].Rides++
	}
	p := Partition{run: run, parts: parts, partOf: ofLeg}
	if best := run.Result(replay.Optimum); best != nil && best.OnGround != nil {
		p.optimum = run.PlanOf(best).Breakdown(len(parts), ofLeg)
	}
	return p
}

// outcomesOnGround returns those of a run that have a plan on the ground.
func outcomesOnGround(run *replay.Run) (all []Outcome) {
	for i := range run.Results {
		if run.Results[i].OnGround != nil {
			all = append(all, Outcome{run, &run.Results[i]})
		}
	}
	return all
}

// MovesIdleTaxis reports whether a result has a move that no lost ride caused.
func MovesIdleTaxis(r replay.Result) bool { return r.Plan != nil && r.Plan.MovesIdleTaxis() }

// Parts returns all the parts, with their labels and numbers of rides alone.
func (p Partition) Parts() []Part { return slices.Clone(p.parts) }

// Of returns all the parts under a result that has a cost on the ground.
func (p Partition) Of(result *replay.Result) []Part {
	parts := p.Parts()
	plan := p.run.PlanOf(result)
	for i, tally := range plan.Breakdown(len(parts), p.partOf) {
		parts[i].Lost = parts[i].Rides - tally.Served
		parts[i].Cost = tally.Empty()
		if p.optimum != nil {
			parts[i].Excess = new(tally.Empty() - p.optimum[i].Empty())
		}
	}
	if in := p.run.Instance; p.run.Scope.Wait > 0 && result.TotalWait != nil && HasTimes(in) {
		waits := plan.WaitBreakdown(in, len(parts), p.partOf)
		for i := range parts {
			parts[i].TotalWait = &waits[i]
		}
	}
	return parts
}

// Breakdown is the parts of one result that have any rides or any cost.
type Breakdown struct {
	Outcome
	Parts []Part
}

// Breakdowns returns one for each result on the ground, with the parts in the partition's order.
func (p Partition) Breakdowns() (all []Breakdown) {
	for _, o := range outcomesOnGround(p.run) {
		all = append(all, Breakdown{o, slices.DeleteFunc(p.Of(o.Result), func(x Part) bool { return x.Rides == 0 && x.Cost == 0 })})
	}
	return all
}

// WorstFirst returns the parts by the rides that are lost, then by the total wait, and then by distance.
// In the street model that is the cost itself: a part can lie under the optimum's by losing rides.
func (b Breakdown) WorstFirst() []Part {
	if !b.Run.Scope.Model().IsStreet() {
		return slices.SortedStableFunc(slices.Values(b.Parts), func(x, y Part) int { return cmp.Or(y.Lost-x.Lost, moreWasteful(x, y)) })
	}
	wait := func(p Part) replay.Time { return *cmp.Or(p.TotalWait, new(replay.Time)) }
	return slices.SortedStableFunc(slices.Values(b.Parts), func(x, y Part) int {
		return cmp.Or(y.Lost-x.Lost, cmp.Compare(wait(y), wait(x)), cmp.Compare(y.Cost, x.Cost))
	})
}

// MostWastefulFirst returns the parts by their [Part.Waste].
func (b Breakdown) MostWastefulFirst() []Part {
	return slices.SortedStableFunc(slices.Values(b.Parts), moreWasteful)
}

func moreWasteful(a, b Part) int {
	return cmp.Or(cmp.Compare(b.Waste(), a.Waste()), cmp.Compare(b.Cost, a.Cost))
}
