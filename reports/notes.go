package reports

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
)

var groundNames = map[replay.GroundKind]string{
	replay.GroundStraight: "in a straight line",
	replay.GroundL1:       "by L1 distance",
	replay.GroundTrips:    "by the log's own trip distances",
	replay.GroundRoads:    "by road",
	replay.GroundTree:     "along the given tree",
}

var treeNames = map[replay.MetricKind]string{
	replay.HST: "a random HST", replay.MST: "a minimum spanning tree", replay.GivenTree: "the given tree",
}

var proofNames = map[replay.Proof]string{
	replay.ServerProof: "k, as every ride ends where it starts",
	replay.HSTProof:    "c_kd, for an HST",
	replay.TreeProof:   "for any weighted tree",
}

func (st *study) title() string {
	r := st.runs[0]
	return fmt.Sprintf("%s: %s among %s, %s %s loaded, measured %s", r.Trace, plural(r.Rides, "ride"), plural(r.Metric.Places, "place"),
		st.scale.total(r.GroundLoaded), st.scale.long, groundNames[r.Scope.Ground])
}

// notes explains the tables, and anything in them that could mislead.
func (st *study) notes() []string {
	first := st.runs[0]
	notes := []string{st.legend()}
	var proofs []string
	zeroOptimum := false
	for _, s := range []side{onGround, onTree} {
		st.each(s, func(_ *trial, _ *line, outcomes []outcome) {
			zeroOptimum = zeroOptimum || overZero(outcomes, s)
			if name := proofNames[outcomes[0].run.Proof]; outcomes[0].Bound != "" && !slices.Contains(proofs, name) {
				proofs = append(proofs, name)
			}
		})
	}
	if proofs != nil {
		notes[0] += " Bound is the proven ratio (" + strings.Join(proofs, "; ") + "), up to an additive constant."
	}
	if zeroOptimum {
		notes = append(notes, "A ratio of "+undefined+" has an optimum of zero.")
	}
	if first.Scope.Ground == replay.GroundTrips {
		notes = append(notes, "Trip distances run long between places that few rides join. With --places FILE, the ground comes from positions.")
	}
	if st.manySeeds() {
		notes = append(notes, "Figures are means over seeds, ± the 95% interval of the mean, from runs "+idRanges(st.runs)+".")
	}
	if st.offStreet() {
		notes = append(notes, st.treeNotes()...)
	}
	if m := first.Metric; m.SnapMax != nil && *m.SnapMax > 0 {
		notes = append(notes, fmt.Sprintf("Snapping moved points by %s %s on average, and %s at most.",
			st.scale.approach(*m.SnapMean), st.scale.short, st.scale.approach(*m.SnapMax)))
	}
	return notes
}

// remarks are those that the runs themselves came with.
func (st *study) remarks() (notes []string) {
	for _, r := range st.runs {
		for _, note := range r.Notes {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}

func (st *study) legend() string {
	optimum := "opt is the exact offline optimum. Ratio divides a policy's empty distance by opt's; Easy ratio counts loaded distance too."
	columns := "Share is the empty part of all driving. Median and P95 are of the drive to a pickup."
	if !st.offStreet() {
		optimum = "opt is the exact offline optimum: it serves the most rides, and then drives the least. " +
			"Ratio compares empty distance per ride served, so losing far rides can bring it under 1."
		columns = "Overruled counts choices that could not arrive in time, and gave way to the nearest taxi that could."
	}
	if !slices.ContainsFunc(st.runs, func(r *replay.Run) bool { return r.Result(replay.Optimum) != nil }) {
		optimum = "No optimum was computed."
	}
	return optimum + " " + columns
}

// guardNotes says of each guarded policy whether and when its guard took over.
func (st *study) guardNotes() (notes []string) {
	var guarded []*line
	for _, tr := range st.trials {
		for _, l := range tr.lines {
			if strings.HasPrefix(l.policy, replay.GuardPrefix) {
				all := findOrAdd(&guarded, line{policy: l.policy}, func(g *line) bool { return g.policy == l.policy })
				all.outcomes = append(all.outcomes, l.outcomes...)
			}
		}
	}
	const checked = " In each run, its cost on the ground was checked to be at most dc's + 2·k·D, for k taxis and the greatest distance D."
	for _, l := range guarded {
		taken := slices.DeleteFunc(slices.Clone(l.outcomes), func(o outcome) bool { return o.TookOver == 0 })
		switch {
		case l.outcomes[0].GuardBase == nil:
			notes = append(notes, fmt.Sprintf("No bound applies to %s in this model, so it follows its policy throughout.", l.policy))
		case len(taken) == 0:
			notes = append(notes, l.policy+" never took over from its policy."+checked)
		default:
			notes = append(notes, fmt.Sprintf("%s took over in %d of %d runs, first at ride %s of run %d.%s",
				l.policy, len(taken), len(l.outcomes), count(taken[0].TookOver), taken[0].run.ID, checked))
		}
	}
	return notes
}

// treeNotes describes each tree, with its stretch over all seeds.
func (st *study) treeNotes() (notes []string) {
	var described []string
	for _, tr := range st.trials {
		if slices.Contains(described, tr.tree()) {
			continue
		}
		described = append(described, tr.tree())
		var means, worst sample
		for _, other := range st.trials {
			for _, r := range other.runs {
				if other.tree() == tr.tree() && r.Metric.StretchMean != nil {
					means, worst = append(means, *r.Metric.StretchMean), append(worst, *r.Metric.StretchMax)
				}
			}
		}
		note := fmt.Sprintf("The tree is %s of depth %d", treeNames[tr.kind], tr.depth)
		if means != nil && (tr.kind != replay.GivenTree || st.runs[0].Scope.Ground != replay.GroundTree) {
			note += fmt.Sprintf("; it stretches rides %s-fold on average, and %s-fold at worst", decimal(means.mean(), 1), decimal(slices.Max(worst), 1))
		}
		notes = append(notes, note+".")
	}
	return notes
}

// idRanges lists the ids of runs, such as "1-4 7".
func idRanges(runs []*replay.Run) string {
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
		ranges, ids = append(ranges, text), ids[n:]
	}
	return strings.Join(ranges, " ")
}
