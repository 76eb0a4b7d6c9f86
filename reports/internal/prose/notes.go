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

// Notes explains the tables, and then gives the caveats.
func (st Study) Notes() doc.Document {
	n := notes{doc.Legend{}}
	first := st.Runs[0]
	for _, s := range []summary.Side{ground, tree} {
		if slices.ContainsFunc(st.Rows(s), func(row summary.Row) bool { return row.OptimumIsZero(s) }) {
			n.add("A ratio of " + undefined + " has an optimum of zero.")
		}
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
	for _, v := range st.Variants() {
		if strings.HasPrefix(v.Policy, replay.GuardPrefix) {
			st.describeGuard(&n, v)
		}
	}
	losesRides := st.hasResult(func(r replay.Result) bool { return r.Lost > 0 && r.Policy != replay.Optimum })
	hasAhead := st.hasResult(func(r replay.Result) bool { return r.Policy == "ahead" })
	for _, note := range storedNotes(st.Runs) {
		isMoot := !losesRides && aboutLostRides.MatchString(note) || hasAhead && strings.HasPrefix(note, "What would help is --policy ahead")
		if st.isMethod(note) && !isMoot {
			n.add(note)
		}
	}
	for _, caveat := range st.caveats(st.Runs) {
		n.add(caveat)
	}
	return doc.Document(n)
}

// optimumNote says what opt is, or is "" if the study has none.
func (st Study) optimumNote() string {
	exact := OnlyIf(gapNote(st.shownOutcomes()) == "", "exact ")
	switch {
	case !summary.HasOptimum(st.Runs):
		return ""
	case st.RidersWait():
		return "opt is the " + exact + "best plan in which nobody waits: it knows all rides in advance, serves the most, and then drives the least. " +
			"A policy whose riders wait can beat it."
	case st.street:
		return "opt is the " + exact + "offline optimum: it knows all rides in advance, serves the most, and then drives the least."
	}
	return "opt is the " + exact + "offline optimum, which knows all rides in advance."
}

func (st Study) boundNote() string {
	var proofs []string
	for _, row := range st.Rows(tree) {
		if name := proofNames[row.Outcomes[0].Run.Proof]; row.Bound() != "" && !slices.Contains(proofs, name) {
			proofs = append(proofs, name)
		}
	}
	return "Bound is the proven ratio (" + strings.Join(proofs, "; ") + "), up to an additive constant."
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

// describeGuard says whether and when a guard took over.
func (st Study) describeGuard(n *notes, v *summary.Variant) {
	checked := st.Say("In each run, its cost on the ground was checked to be at most dc's + 2·k·D, for k taxis and the greatest distance D.")
	outcomes := st.Outcomes(v)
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
