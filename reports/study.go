package reports

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/replay"
)

// study is the runs on one set of rides and one ground, which can share a table.
type study struct {
	runs     []*replay.Run
	settings []*setting
	scale    scale
}

// setting is the runs of a study that differ in their seed or policies alone.
type setting struct {
	settingKey
	runs  []*replay.Run
	lines []*line
}

type settingKey struct {
	taxis int
	kind  replay.MetricKind
	depth int
	alpha float64
}

// tree names the setting's tree.
func (k settingKey) tree() string {
	if k.alpha != 0 {
		return fmt.Sprintf("%s %d α=%g", k.kind, k.depth, k.alpha)
	}
	return fmt.Sprintf("%s %d", k.kind, k.depth)
}

// line is the results of one policy in one setting.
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

// sampleOf collects a figure. If any seed lacks it there is no sample, since a
// mean over the rest would mislead.
func sampleOf[T int64 | float64](outcomes []outcome, figure func(outcome) *T) sample {
	var s sample
	for _, o := range outcomes {
		x := figure(o)
		if x == nil {
			return nil
		}
		s = append(s, float64(*x))
	}
	return s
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
		key := settingKey{r.Params.Taxis, r.Metric.Kind, r.Metric.Depth, r.Params.Alpha}
		se := findOrAdd(&st.settings, setting{settingKey: key}, func(s *setting) bool { return s.settingKey == key })
		st.runs, se.runs = append(st.runs, r), append(se.runs, r)
		for i, result := range r.Results {
			l := findOrAdd(&se.lines, line{policy: result.Policy}, func(l *line) bool { return l.policy == result.Policy })
			l.outcomes = append(l.outcomes, outcome{r, &r.Results[i]})
		}
	}
	for _, st := range studies {
		slices.SortStableFunc(st.settings, func(a, b *setting) int {
			return cmp.Or(a.taxis-b.taxis, cmp.Compare(a.kind, b.kind), a.depth-b.depth)
		})
		first := st.runs[0]
		typical := first.GroundLoaded
		for _, se := range st.settings {
			if i := slices.IndexFunc(se.lines, func(l *line) bool { return l.policy == replay.Optimum }); i >= 0 {
				optimum := se.lines[i]
				se.lines = append(slices.Delete(se.lines, i, i+1), optimum)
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
func (st *study) each(s side, visit func(*setting, *line, []outcome)) {
	for _, se := range st.settings {
		for _, l := range se.lines {
			if outcomes := l.on(s); outcomes != nil {
				visit(se, l, outcomes)
			}
		}
	}
}

// manySeeds reports whether any figure is a mean over seeds.
func (st *study) manySeeds() bool {
	return slices.ContainsFunc(st.settings, func(se *setting) bool {
		return slices.ContainsFunc(se.runs, func(r *replay.Run) bool { return r.Params.Seed != se.runs[0].Params.Seed })
	})
}

// manyTrees reports whether the settings differ in their tree.
func (st *study) manyTrees() bool {
	return slices.ContainsFunc(st.settings, func(se *setting) bool { return se.tree() != st.settings[0].tree() })
}
