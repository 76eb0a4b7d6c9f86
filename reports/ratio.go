package reports

import (
	"fmt"
	"io"
	"math/big"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// Ratio prints an exact competitive ratio beside the paper's bounds.
func Ratio(w io.Writer, format Format, r *replay.ExactRatio) error {
	at := map[bool]string{true: "leaves", false: "vertices"}[r.AtLeaves]
	paid := new(big.Rat).Quo(big.NewRat(r.CycleCost, 1), r.Ratio).RatString()
	bound := large(r.Bound) + ", " + proofNames[r.Proof]
	if r.Proof == replay.TreeProof {
		bound += "; on some tree of this depth, the ratio is at least " + large(r.Bounds.TreeLower)
	}
	document := doc.Document{
		doc.Heading(fmt.Sprintf("Double Coverage's competitive ratio is %s, for %s at the %s of this tree of depth %d",
			r.Ratio.RatString(), plural(r.Bounds.Taxis, "taxi"), at, r.Bounds.Depth)),
		doc.Facts(
			[]string{"No higher", "a potential on " + plural(r.States, "state") + " was checked at every move"},
			[]string{"No lower", fmt.Sprintf("a cycle of %s costs it %s, and the adversary %s", plural(len(r.Cycle), "ride"), count(r.CycleCost), paid)},
			[]string{"The paper's bound", bound},
		),
	}
	value := object{
		{"ratio", r.Ratio.RatString()}, {"bound", r.Bound.String()}, {"states", r.States}, {"taxis", r.Bounds.Taxis}, {"depth", r.Bounds.Depth},
		{"at", at}, {"proof", r.Proof}, {"cycle_rides", len(r.Cycle)}, {"cycle_cost", r.CycleCost},
	}
	return output{document, records([]object{value}), value}.write(w, format)
}

// MergeSummary says what one database added to another.
type MergeSummary struct {
	Database            string
	Traces, Runs, Known int
}

// Merges prints what each database added.
func Merges(w io.Writer, format Format, all []MergeSummary) error {
	t := doc.Table{Columns: []doc.Column{
		{Header: "Database"}, {Header: "New traces", Numeric: true}, {Header: "New runs", Numeric: true}, {Header: "Runs stored already", Numeric: true},
	}}
	values := []object{}
	for _, m := range all {
		t.Rows = append(t.Rows, []string{m.Database, count(m.Traces), count(m.Runs), count(m.Known)})
		values = append(values, object{{"database", m.Database}, {"traces", m.Traces}, {"runs", m.Runs}, {"known_runs", m.Known}})
	}
	return output{doc.Document{t}, records(values), object{{"merged", values}}}.write(w, format)
}
