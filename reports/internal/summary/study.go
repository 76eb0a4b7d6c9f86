// Package summary computes all that a report shows. It groups runs, takes means and intervals
// over seeds, ranks policies and chooses what to feature. It words nothing and draws nothing.
//
// A [Study] is the runs on one set of rides and one ground. A [Trial] is those among them that
// have one [Setting]. A [Row] is one policy's outcomes in a trial, one for each seed.
package summary

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
)

// Study is the runs on one set of rides and one ground, which can share a table.
type Study struct {
	Runs   []*replay.Run
	Trials []*Trial // by rules, then by tree, and then by fleet; see TreeFollowsFleet

	featured        *Trial
	variants        map[*replay.Result]*Variant
	digests, scenes map[string]bool // the Study and the Scene of each run
}

// Row is what one policy did in one trial.
type Row struct {
	*Variant
	Trial    *Trial
	Outcomes []Outcome // one for each seed
}

// Taxis returns the size of the row's fleet. Where each seed found its own, that is their mean, rounded.
func (r Row) Taxis() int { return int(math.Round(SampleOf(r, Taxis).Mean())) }

// Group sorts runs into studies, in order of their first run.
func Group(runs []*replay.Run) (studies []*Study) {
	variants := tellVariants(runs)
	for _, r := range runs {
		at := slices.IndexFunc(studies, func(s *Study) bool { return s.admits(r) })
		if at < 0 {
			at = len(studies)
			studies = append(studies, &Study{variants: variants, digests: map[string]bool{}, scenes: map[string]bool{}})
		}
		studies[at].add(r)
	}
	for _, st := range studies {
		for _, tr := range st.Trials {
			tr.Taxis = tr.meanFleet()
		}
		slices.SortStableFunc(st.Trials, compareTrials)
		if st.TreeFollowsFleet() && len(st.AllRules()) == 1 {
			slices.SortStableFunc(st.Trials, func(a, b *Trial) int { return a.Taxis - b.Taxis })
		}
		st.featured = st.feature()
	}
	return studies
}

// admits reports whether a run can share the study's tables. A run that was stored
// in format 2 names no scene, and shares them only with runs under its own rules.
func (st *Study) admits(r *replay.Run) bool {
	return st.Runs[0].Trace == r.Trace && (st.digests[r.Study] || r.Scene != "" && st.scenes[r.Scene])
}

func (st *Study) add(r *replay.Run) {
	st.digests[r.Study] = true
	st.scenes[r.Scene] = true
	st.Runs = append(st.Runs, r)
	setting := settingOf(r)
	at := slices.IndexFunc(st.Trials, func(tr *Trial) bool { return tr.Setting == setting })
	if at < 0 {
		at = len(st.Trials)
		st.Trials = append(st.Trials, &Trial{Setting: setting, outcomes: map[*Variant][]Outcome{}})
	}
	tr := st.Trials[at]
	tr.Runs = append(tr.Runs, r)
	for i := range r.Results {
		v := st.variants[&r.Results[i]]
		if tr.outcomes[v] == nil {
			position := len(tr.variants)
			if position > 0 && tr.variants[position-1].IsOptimum() {
				position--
			}
			tr.variants = slices.Insert(tr.variants, position, v)
		}
		tr.outcomes[v] = append(tr.outcomes[v], Outcome{r, &r.Results[i]})
	}
}

// Rows returns those of the trial that have a cost on one side.
func (tr *Trial) Rows(s Side) (rows []Row) {
	for _, v := range tr.variants {
		if outcomes := onePerSeed(tr.outcomes[v], s); outcomes != nil {
			rows = append(rows, Row{v, tr, outcomes})
		}
	}
	return rows
}

// onePerSeed keeps the outcomes that have a cost on one side. Where a seed was
// run twice, it takes the latest of those that have the surest optimum.
func onePerSeed(all []Outcome, s Side) (picked []Outcome) {
	positions := map[int64]int{} // by seed
	for _, o := range all {
		at, known := positions[o.Run.Params.Seed]
		switch {
		case s.Cost(o) == nil:
		case !known:
			positions[o.Run.Params.Seed] = len(picked)
			picked = append(picked, o)
		case s.doubt(o) <= s.doubt(picked[at]):
			picked[at] = o
		}
	}
	return picked
}

// doubt ranks the optimum of an outcome's run: first an exact one, then by its gap, and last none at all.
func (s Side) doubt(o Outcome) float64 {
	switch {
	case s.Optimum(o) == nil:
		return math.Inf(1)
	case s.Gap(o) == nil:
		return -1
	}
	return *s.Gap(o)
}

// Rows returns those of all trials that have a cost on one side.
func (st *Study) Rows(s Side) (rows []Row) {
	for _, tr := range st.Trials {
		rows = append(rows, tr.Rows(s)...)
	}
	return rows
}

// VariantOf returns the variant that one of the study's results belongs to.
func (st *Study) VariantOf(result *replay.Result) *Variant { return st.variants[result] }

// Variants returns those of the study, without the optimum, in order of appearance.
func (st *Study) Variants() (all []*Variant) {
	for _, r := range st.Runs {
		for i := range r.Results {
			if v := st.variants[&r.Results[i]]; !v.IsOptimum() && !slices.Contains(all, v) {
				all = append(all, v)
			}
		}
	}
	return all
}

// Outcomes returns all that a variant has in the study, trial by trial.
func (st *Study) Outcomes(v *Variant) (all []Outcome) {
	for _, tr := range st.Trials {
		all = append(all, tr.outcomes[v]...)
	}
	return all
}

// Model returns the model of the featured run. That of any other differs at most in its [Rules].
func (st *Study) Model() replay.Model { return st.FeaturedRun().Scope.Model() }

// RidersWait reports whether they do in any run.
func (st *Study) RidersWait() bool {
	return slices.ContainsFunc(st.Trials, func(tr *Trial) bool { return tr.Wait > 0 })
}

// AllRules returns the distinct rules of the trials.
func (st *Study) AllRules() (all []Rules) {
	for _, tr := range st.Trials {
		all = append(all, tr.Rules)
	}
	return slices.Compact(all)
}

// UnderFeaturedRules returns the part of the study that has the rules of its featured trial.
func (st *Study) UnderFeaturedRules() *Study { return st.Under(st.featured.Rules) }

// Under returns the part of the study that has one of its [Study.AllRules].
func (st *Study) Under(rules Rules) *Study {
	part := *st
	part.Runs = slices.DeleteFunc(slices.Clone(st.Runs), func(r *replay.Run) bool { return rulesOf(r) != rules })
	part.Trials = slices.DeleteFunc(slices.Clone(st.Trials), func(tr *Trial) bool { return tr.Rules != rules })
	part.featured = part.feature()
	return &part
}

// TreeFollowsFleet reports whether there are several trees, but each fleet has only one, as with the depth that the paper derives.
func (st *Study) TreeFollowsFleet() bool {
	return len(st.Trees()) > 1 && len(st.Fleets()) == len(st.Trials)
}

// LeastFleet returns the fewest taxis that serve every ride, at the featured speed. It returns 0 if that is
// not known, and in the paper's model, where one taxi does.
func (st *Study) LeastFleet() int {
	if st.Model().IsPaper() {
		return 0
	}
	return st.FeaturedRun().LeastFleet
}

// ManySeeds reports whether any figure is a mean over seeds.
func (st *Study) ManySeeds() bool {
	return slices.ContainsFunc(st.Trials, func(tr *Trial) bool {
		return slices.ContainsFunc(tr.Runs, func(r *replay.Run) bool { return r.Params.Seed != tr.Runs[0].Params.Seed })
	})
}

// Trees names the distinct trees of the trials.
func (st *Study) Trees() (names []string) {
	for _, tr := range st.Trials {
		if !slices.Contains(names, tr.Tree()) {
			names = append(names, tr.Tree())
		}
	}
	return names
}

// Stretch returns by how much one of the study's trees stretches rides: on average in each run, and
// at worst in each. Both are nil if no ride goes anywhere.
func (st *Study) Stretch(tree string) (means, worst Sample) {
	for _, tr := range st.Trials {
		for _, r := range tr.Runs {
			if tr.Tree() == tree && r.Metric.StretchMean != nil {
				means = append(means, *r.Metric.StretchMean)
				worst = append(worst, *r.Metric.StretchMax)
			}
		}
	}
	return means, worst
}

// Fleets returns the distinct fleet sizes, in order.
func (st *Study) Fleets() (sizes []int) {
	for _, tr := range st.Trials {
		sizes = append(sizes, tr.Taxis)
	}
	slices.Sort(sizes)
	return slices.Compact(sizes)
}

// LosesRides reports whether a result may serve fewer than all rides.
func (st *Study) LosesRides() bool {
	return st.Model().IsStreet() || slices.ContainsFunc(st.Runs, func(r *replay.Run) bool {
		return slices.ContainsFunc(r.Results, func(x replay.Result) bool { return x.Lost > 0 })
	})
}

// HasOptimum reports whether any of some runs has an optimum.
func HasOptimum(runs []*replay.Run) bool {
	return slices.ContainsFunc(runs, func(r *replay.Run) bool { return r.Result(replay.Optimum) != nil })
}

// IDRanges lists the ids of runs as a command takes them, such as "1-4 7".
func IDRanges(runs []*replay.Run) string {
	ids := make([]int64, len(runs))
	for i, r := range runs {
		ids[i] = r.ID
	}
	slices.Sort(ids)
	var ranges []string
	for len(ids) > 0 {
		n := 1
		for n < len(ids) && ids[n] <= ids[n-1]+1 {
			n++
		}
		text := strconv.FormatInt(ids[0], 10)
		if ids[n-1] != ids[0] {
			text += "-" + strconv.FormatInt(ids[n-1], 10)
		}
		ranges = append(ranges, text)
		ids = ids[n:]
	}
	return strings.Join(ranges, " ")
}
