package reports

import (
	"slices"

	"example.com/replay"
)

// Filter narrows a list of runs. An empty field lets all through.
type Filter struct {
	Traces   []string
	Taxis    []int
	Seeds    []int64
	Depths   []int
	Metrics  []replay.MetricKind
	Grounds  []replay.GroundKind
	Policies []string // the optimum is kept beside them
	Timed    *bool
}

func allows[T comparable](list []T, value T) bool {
	return len(list) == 0 || slices.Contains(list, value)
}

func (f Filter) allowsRun(r *replay.Run) bool {
	return allows(f.Traces, r.Trace) &&
		allows(f.Taxis, r.Params.Taxis) &&
		allows(f.Seeds, r.Params.Seed) &&
		allows(f.Depths, r.Metric.Depth) &&
		allows(f.Metrics, r.Metric.Kind) &&
		allows(f.Grounds, r.Scope.Ground) &&
		(f.Timed == nil || *f.Timed == r.Scope.Timed)
}

// Apply returns the runs that pass, with the results that pass.
func (f Filter) Apply(runs []*replay.Run) (kept []*replay.Run) {
	wanted := func(r replay.Result) bool { return allows(f.Policies, r.Policy) }
	dropped := func(r replay.Result) bool { return !wanted(r) && r.Policy != replay.Optimum }
	for _, r := range runs {
		if f.allowsRun(r) && slices.ContainsFunc(r.Results, wanted) {
			narrowed := *r
			narrowed.Results = slices.DeleteFunc(slices.Clone(r.Results), dropped)
			kept = append(kept, &narrowed)
		}
	}
	return kept
}
