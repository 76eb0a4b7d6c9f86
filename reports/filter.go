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

// Apply returns the runs that pass, with the results that pass.
func (f Filter) Apply(runs []*replay.Run) (kept []*replay.Run) {
	wanted := func(r replay.Result) bool { return allows(f.Policies, r.Policy) }
	for _, r := range runs {
		refuses := func(s setting) bool { return s.allowed != nil && !allows(s.allowed(f), s.value(r)) }
		if slices.ContainsFunc(settings, refuses) || !slices.ContainsFunc(r.Results, wanted) {
			continue
		}
		narrowed := *r
		narrowed.Results = slices.DeleteFunc(slices.Clone(r.Results), func(x replay.Result) bool { return !wanted(x) && x.Policy != replay.Optimum })
		kept = append(kept, &narrowed)
	}
	return kept
}
