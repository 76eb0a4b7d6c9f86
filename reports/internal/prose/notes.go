package prose

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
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

// notes collects paragraphs, each of them once.
type notes doc.Document

func (n *notes) add(text string) {
	if !slices.Contains(*n, doc.Block(doc.Paragraph(text))) {
		*n = append(*n, doc.Paragraph(text))
	}
}

func (n *notes) addf(format string, args ...any) { n.add(fmt.Sprintf(format, args...)) }

// Notes explains the tables.
func (st Study) Notes() doc.Document {
	var n notes
	first := st.Runs[0]
	n.add(st.legend() + st.boundLegend())
	for _, s := range []summary.Side{ground, tree} {
		if slices.ContainsFunc(st.Rows(s), func(row summary.Row) bool { return row.OptimumIsZero(s) }) {
			n.add("A ratio of " + undefined + " has an optimum of zero.")
		}
	}
	if first.Scope.Ground == replay.GroundTrips {
		n.add("Trip distances run long between places that few rides join. With --places FILE, the ground comes from positions.")
	}
	if st.ManySeeds() {
		n.addf("Figures are means over seeds, ± the 95%% interval of the mean, from runs %s.", summary.IDRanges(st.Runs))
	}
	if !st.street {
		st.describeTrees(&n)
	}
	if m := first.Metric; m.SnapMax != nil && *m.SnapMax > 0 {
		n.addf("Snapping moved points by %s %s on average, and %s at most.", st.approach(*m.SnapMean), st.short, st.approach(*m.SnapMax))
	}
	return doc.Document(n)
}

func (st Study) legend() string {
	exact := onlyIf(gapNote(st.shownOutcomes()) == "", "exact ")
	optimum := "opt is the " + exact + "offline optimum. Ratio divides a policy's empty distance by opt's; Easy ratio counts loaded distance too."
	columns := "Share is the empty part of all driving. Median and P95 are of the drive to a pickup."
	if st.street {
		optimum = "opt is the " + exact + "offline optimum: it serves the most rides, and then drives the least. " +
			"Ratio compares empty distance per ride served, so losing far rides can bring it under 1."
		columns = "Overruled counts choices that could not arrive in time, and gave way to the nearest taxi that could."
	}
	if st.RidersWait() {
		optimum = "opt is the " + exact + "best plan in which nobody waits: it knows all rides in advance, serves the most, and then drives the least. " +
			"A policy whose riders wait can beat it, above all with a short fleet. Ratio compares empty distance per ride served."
		columns = "Waits are those of the riders who are served; Median and P90 are of the wait. " + columns
	}
	if st.FleetsFound() != nil {
		columns += " Each fleet with a Target serves that share, and one with 2% fewer taxis does not." +
			onlyIf(st.ManySeeds(), " A seed for which no fleet was found has no run, so a mean over fewer Seeds than were asked for is too low.")
	}
	if !summary.HasOptimum(st.Runs) {
		optimum = "No optimum was computed."
	}
	return optimum + " " + columns
}

func (st Study) boundLegend() string {
	var proofs []string
	for _, row := range st.Rows(tree) {
		if name := proofNames[row.Outcomes[0].Run.Proof]; row.Bound() != "" && !slices.Contains(proofs, name) {
			proofs = append(proofs, name)
		}
	}
	if proofs == nil {
		return ""
	}
	return " Bound is the proven ratio (" + strings.Join(proofs, "; ") + "), up to an additive constant."
}

// describeTrees names each tree, with its stretch over all seeds.
func (st Study) describeTrees(n *notes) {
	for _, name := range st.Trees() {
		tr := st.Trials[slices.IndexFunc(st.Trials, func(tr *summary.Trial) bool { return tr.Tree() == name })]
		note := fmt.Sprintf("The tree is %s of depth %d", treeNames[tr.Kind], tr.Depth)
		isTheGround := tr.Kind == replay.GivenTree && st.Runs[0].Scope.Ground == replay.GroundTree
		if means, worst := st.Stretch(name); means != nil && !isTheGround {
			note += fmt.Sprintf("; it stretches rides %s-fold on average, and %s-fold at worst", decimal(means.Mean(), 1), decimal(slices.Max(worst), 1))
		}
		n.add(note + ".")
	}
}

// Caveats returns the notes that may say that a figure is not what it seems. A page never folds them away.
func (st Study) Caveats() doc.Document {
	var n notes
	if note := gapNote(st.shownOutcomes()); note != "" {
		n.add(note)
	}
	for _, v := range st.Variants() {
		describeVariant(&n, v, st.Outcomes(v))
	}
	for _, v := range st.Variants() {
		if strings.HasPrefix(v.Policy, replay.GuardPrefix) {
			describeGuard(&n, v, st.Outcomes(v))
		}
	}
	st.describeZoneCentres(&n)
	st.describeOldShares(&n)
	for _, r := range st.Runs {
		for _, note := range r.Notes {
			n.add(note)
		}
	}
	return doc.Document(n)
}

// describeZoneCentres says how many approaches have no length because rides were left at the centres of zones.
func (st Study) describeZoneCentres(n *notes) {
	run := st.FeaturedRun()
	var counts []string
	for i := range run.Results {
		result := &run.Results[i]
		if result.ZeroApproaches != nil {
			counts = append(counts, fmt.Sprintf("%s of %s under %s", Count(*result.ZeroApproaches), Count(run.Rides-result.Lost), st.VariantOf(result).Label))
		}
	}
	if counts == nil {
		return
	}
	wayOut := "--scatter spreads rides over their zones. It needs"
	if run.Scope.Scatter {
		wayOut = "--scatter could not spread them, as it needs"
	}
	n.addf("Each zone is one point, so empty distances and waits come out too short. In run %d, the approaches of length zero are %s. "+
		"%s the log's zone columns, their shapes from --places as GeoJSON or a shapefile, and the straight or l1 ground.", run.ID, strings.Join(counts, ", "), wayOut)
}

// describeOldShares doubts the shares of time in a run of format 2, if they look as a stray date would make them.
func (st Study) describeOldShares(n *notes) {
	const nearlyAll = 0.99
	for _, r := range st.Runs {
		idle := summary.IdleTime(summary.Outcome{Run: r, Result: &r.Results[0]})
		if r.Scene == "" && idle != nil && *idle > nearlyAll {
			n.addf("Run %d was stored by an earlier release, which counted stray dates and long breaks as idle time. Run it again for true shares, and remove it.", r.ID)
		}
	}
}

// describeVariant explains a label that is more than a name. It also says if the runs of
// several commands were taken to be of one program, which is a guess.
func describeVariant(n *notes, v *summary.Variant, outcomes []summary.Outcome) {
	var runs []*replay.Run
	sweeps := map[string]bool{}
	for _, o := range outcomes {
		runs = append(runs, o.Run)
		sweeps[o.Run.Sweep()] = true
	}
	where := "run" + onlyIf(len(runs) > 1, "s") + " " + summary.IDRanges(runs)
	command := summary.Command(outcomes[0])
	if v.Label != v.Policy {
		n.addf("%s is %s as it was in %s%s. In other runs, a policy of that name is not known to be the same, so it is kept apart.",
			v.Label, v.Policy, where, onlyIf(command != "", " ("+command+")"))
	}
	if command == "" || len(sweeps) < 2 {
		return
	}
	n.addf("%s is taken to be one program in %s, as no change to it was seen. If you edited it between them, report them apart.", v.Label, where)
}

// describeGuard says whether and when a guard took over.
func describeGuard(n *notes, v *summary.Variant, outcomes []summary.Outcome) {
	const checked = "In each run, its cost on the ground was checked to be at most dc's + 2·k·D, for k taxis and the greatest distance D."
	taken := slices.DeleteFunc(slices.Clone(outcomes), func(o summary.Outcome) bool { return o.TookOver == 0 })
	switch {
	case outcomes[0].GuardBase == nil:
		n.addf("No bound applies to %s in this model, so it follows its policy throughout.", v.Label)
	case len(taken) == 0:
		n.addf("%s never took over from its policy. %s", v.Label, checked)
	default:
		n.addf("%s took over in %d of %d runs, first at ride %s of run %d. %s",
			v.Label, len(taken), len(outcomes), Count(taken[0].TookOver), taken[0].Run.ID, checked)
	}
}
