package reports

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/replay"
)

// study is the runs on one set of rides and one ground, which can share a table.
type study struct {
	runs   []*replay.Run
	trials []*trial
	scale  scale
}

// trial is the runs of a study that differ in their seed or policies alone.
type trial struct {
	trialKey
	runs  []*replay.Run
	lines []*line
}

type trialKey struct {
	taxis  int
	kind   replay.MetricKind
	depth  int
	alpha  float64
	logged bool // the fleet is the log's, and so is its start
}

// tree names the trial's tree.
func (k trialKey) tree() string {
	if k.alpha != 0 {
		return fmt.Sprintf("%s %d α=%g", k.kind, k.depth, k.alpha)
	}
	return fmt.Sprintf("%s %d", k.kind, k.depth)
}

// line is the results of one policy in one trial.
type line struct {
	policy   string
	outcomes []outcome
}

// on returns one outcome for each seed that has a cost on the given side. Where
// a seed was run twice, it takes the latest that also has the optimum.
func (l *line) on(s side) []outcome {
	var picked []outcome
	for _, o := range l.outcomes {
		i := slices.IndexFunc(picked, func(p outcome) bool { return p.run.Params.Seed == o.run.Params.Seed })
		switch {
		case o.cost(s) == nil:
		case i < 0:
			picked = append(picked, o)
		case o.optimum(s) != nil || picked[i].optimum(s) == nil:
			picked[i] = o
		}
	}
	return picked
}

// findOrAdd returns the item that matches, adding fresh if there is none.
func findOrAdd[T any](list *[]*T, fresh T, matches func(*T) bool) *T {
	if i := slices.IndexFunc(*list, matches); i >= 0 {
		return (*list)[i]
	}
	*list = append(*list, &fresh)
	return &fresh
}

func groupRuns(runs []*replay.Run) []*study {
	var studies []*study
	for _, r := range runs {
		st := findOrAdd(&studies, study{}, func(s *study) bool { return s.runs[0].Study == r.Study && s.runs[0].Trace == r.Trace })
		key := trialKey{r.Params.Taxis, r.Metric.Kind, r.Metric.Depth, r.Params.Alpha, slices.Contains(r.Params.Policies, replay.Logged)}
		tr := findOrAdd(&st.trials, trial{trialKey: key}, func(s *trial) bool { return s.trialKey == key })
		st.runs, tr.runs = append(st.runs, r), append(tr.runs, r)
		for i, result := range r.Results {
			l := findOrAdd(&tr.lines, line{policy: result.Policy}, func(l *line) bool { return l.policy == result.Policy })
			l.outcomes = append(l.outcomes, outcome{r, &r.Results[i]})
		}
	}
	for _, st := range studies {
		slices.SortStableFunc(st.trials, func(a, b *trial) int {
			return cmp.Or(a.taxis-b.taxis, cmp.Compare(a.kind, b.kind), a.depth-b.depth, cmp.Compare(a.alpha, b.alpha))
		})
		first := st.runs[0]
		typical := first.GroundLoaded
		for _, tr := range st.trials {
			if i := slices.IndexFunc(tr.lines, func(l *line) bool { return l.policy == replay.Optimum }); i >= 0 {
				optimum := tr.lines[i]
				tr.lines = append(slices.Delete(tr.lines, i, i+1), optimum)
			}
		}
		for _, result := range first.Results {
			typical = max(typical, *cmp.Or(result.GroundCost, new(int64)))
		}
		st.scale = scaleFor(first.Metric.Unit, typical)
	}
	return studies
}

// each visits the lines that have a cost on the given side.
func (st *study) each(s side, visit func(*trial, *line, []outcome)) {
	for _, tr := range st.trials {
		for _, l := range tr.lines {
			if outcomes := l.on(s); outcomes != nil {
				visit(tr, l, outcomes)
			}
		}
	}
}

// manySeeds reports whether any figure is a mean over seeds.
func (st *study) manySeeds() bool {
	return slices.ContainsFunc(st.trials, func(tr *trial) bool {
		return slices.ContainsFunc(tr.runs, func(r *replay.Run) bool { return r.Params.Seed != tr.runs[0].Params.Seed })
	})
}

func (st *study) manyTrees() bool { return len(st.trees()) > 1 }

// trees names the distinct trees of the trials.
func (st *study) trees() (names []string) {
	for _, tr := range st.trials {
		if !slices.Contains(names, tr.tree()) {
			names = append(names, tr.tree())
		}
	}
	return names
}

// fleets returns the distinct fleet sizes, in order.
func (st *study) fleets() (sizes []int) {
	for _, tr := range st.trials {
		sizes = append(sizes, tr.taxis)
	}
	return slices.Compact(sizes)
}

func (st *study) offStreet() bool { return !onStreet(st.runs[0]) }

// losesRides reports whether a result may serve fewer than all rides.
func (st *study) losesRides() bool {
	return !st.offStreet() || slices.ContainsFunc(st.runs, func(r *replay.Run) bool {
		return slices.ContainsFunc(r.Results, func(x replay.Result) bool { return x.Lost > 0 })
	})
}
