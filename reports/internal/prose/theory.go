package prose

import (
	"fmt"
	"math/big"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

func verdict(holds bool) string {
	if holds {
		return "holds"
	}
	return "FAILS"
}

// CertificateTitle says which proof was checked, and whether it holds.
func CertificateTitle(c *replay.Certificate) string {
	return fmt.Sprintf("Run %d, %s: the %s proof %s, with bound %s for %s at depth %d",
		c.Run.ID, c.Run.Trace, c.Proof, verdict(c.Holds), Large(c.Bound), Plural(c.Run.Params.Taxis, "taxi"), c.Run.Metric.Depth)
}

// Certificate lays out the chain from the cost of Double Coverage to the optimum.
func Certificate(c *replay.Certificate) doc.Document {
	d := doc.Document{doc.Heading(CertificateTitle(c))}
	if c.Steps != nil {
		d = append(d, stepsTable(c), doc.Paragraph("A row is a run of equal unit steps. v+3 is the point three units above v. "+
			"Inside edges, the points between the moving taxis and the pickup rise too."))
	}
	if c.Fault != "" {
		return append(d, doc.Paragraph(c.Fault))
	}
	checked := fmt.Sprintf("The checker verified the slopes, the objective and the paper's inequality in each of %s.", Plural(c.StepCount, "step"))
	return append(d, termsTable(c), linksTable(c), doc.Paragraph(checked))
}

func termsTable(c *replay.Certificate) doc.Table {
	t := doc.Table{Columns: []doc.Column{{Header: "Term"}, {Header: "Value", Numeric: true}, {Header: "Meaning"}}}
	add := func(term string, value *big.Int, meaning string) {
		t.Rows = append(t.Rows, []string{term, Large(value), meaning})
	}
	add("DC", c.Cost, "Double Coverage's cost on the tree")
	add("OPT", c.Optimum, "the exact optimum on the tree")
	if c.Proof == replay.TreeProof {
		add("dual", c.Dual, "the dual objective; divided by the bound, the solution is feasible")
		add("additive", c.Additive, "this proof has no potential, and needs no additive term")
		return t
	}
	add("dual", c.Dual, "the dual objective, a lower bound on the optimum's upward moves")
	add("upward", c.Upward, "the part of DC that leads toward the root")
	add("ΔΨ", c.Potential, "the change in the potential")
	add("descent", c.Descent, "how much farther from the root DC's taxis end than they start")
	add("slack", c.Slack, "how much nearer to the root the optimum's taxis could end")
	add("additive", c.Additive, "bound × slack − 2 × ΔΨ + descent; it does not grow with the rides")
	return t
}

func linksTable(c *replay.Certificate) doc.Table {
	t := doc.Table{Columns: []doc.Column{{Header: "Link"}, {Header: "Left", Numeric: true}, {Header: "Is"}, {Header: "Right", Numeric: true}, {Header: "Verdict"}}}
	for _, l := range c.Links {
		relation := "≤"
		if l.Equal {
			relation = "="
		}
		t.Rows = append(t.Rows, []string{l.Claim, Large(l.Left), relation, Large(l.Right), verdict(l.Holds)})
	}
	return t
}

func stepsTable(c *replay.Certificate) doc.Table {
	t := doc.Table{Columns: []doc.Column{
		{Header: "Ride", Numeric: true}, {Header: "Pickup"}, {Header: "Units", Numeric: true}, {Header: "Taxi: move"},
		{Header: "Altitudes that rise"}, {Header: "By", Numeric: true}, {Header: "Dual gains", Numeric: true},
	}}
	demand := c.Run.Instance.Demand
	for _, s := range c.Steps {
		var moves []string
		for _, m := range s.Moves {
			moves = append(moves, fmt.Sprintf("%d:%s→%s", m.Taxi, m.From, m.To))
		}
		pickup := demand.Places[demand.Requests[s.Ride-1].Pickup].Name
		t.Rows = append(t.Rows, []string{Count(s.Ride), pickup, Count(s.Length), strings.Join(moves, " "), someOf(s.Raised), Large(s.Rise), Large(s.Gain)})
	}
	return t
}

// someOf lists the first few of some names.
func someOf(names []string) string {
	const shown = 8
	switch {
	case len(names) == 0:
		return "none"
	case len(names) > shown:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], " "), len(names)-shown)
	}
	return strings.Join(names, " ")
}

// Bounds lays out the paper's bounds.
func Bounds(all []replay.Bounds) doc.Document {
	var t doc.Table
	for _, header := range []string{"Taxis", "Depth", "HST: c_kd", "Any HST: 2^k - 1", "Tree: lower", "Tree: upper"} {
		t.Columns = append(t.Columns, doc.Column{Header: header, Numeric: true})
	}
	for _, b := range all {
		t.Rows = append(t.Rows, []string{Count(b.Taxis), Count(b.Depth), Large(b.HST), Large(b.AnyHST), Large(b.TreeLower), Large(b.TreeUpper)})
	}
	const note = "Competitive ratios of Double Coverage. c_kd is tight. On weighted trees the ratio lies between the last two. CSV and JSON have every digit."
	return doc.Document{t, doc.Paragraph(note)}
}

// Ratio sets an exact competitive ratio beside the paper's bounds.
func Ratio(r *replay.ExactRatio) doc.Document {
	adversaryCost := new(big.Rat).Quo(big.NewRat(r.CycleCost, 1), r.Ratio).RatString()
	bound := Large(r.Bound) + ", " + proofNames[r.Proof]
	if r.Proof == replay.TreeProof {
		bound += "; on some tree of this depth, the ratio is at least " + Large(r.Bounds.TreeLower)
	}
	return doc.Document{
		doc.Heading(fmt.Sprintf("Double Coverage's competitive ratio is %s, for %s at the %s of this tree of depth %d",
			r.Ratio.RatString(), Plural(r.Bounds.Taxis, "taxi"), summary.RatioPlaces(r), r.Bounds.Depth)),
		doc.Facts(
			[]string{"No higher", "a potential on " + Plural(r.States, "state") + " was checked at every move"},
			[]string{"No lower", fmt.Sprintf("a cycle of %s costs it %s, and the adversary %s", Plural(len(r.Cycle), "ride"), Count(r.CycleCost), adversaryCost)},
			[]string{"The paper's bound", bound},
		),
	}
}
