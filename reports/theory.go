package reports

import (
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

type certificateData struct {
	Run       int64        `json:"run"`
	Proof     replay.Proof `json:"proof"`
	Bound     string       `json:"bound"`
	Dual      *string      `json:"dual"`
	Holds     bool         `json:"holds"`
	Fault     *string      `json:"fault"`
	Cost      *big.Int     `json:"tree_cost"`
	Upward    *big.Int     `json:"tree_upward_cost"`
	Optimum   *big.Int     `json:"optimum"`
	Potential *string      `json:"potential_change"`
	Additive  *string      `json:"additive"`
	Links     []linkData   `json:"links"`
	StepCount int          `json:"step_count"`
	Seconds   float64      `json:"seconds"`
	Steps     []stepData   `json:"steps,omitempty"`
}

type linkData struct {
	Claim string `json:"claim"`
	Left  string `json:"left"`
	Right string `json:"right"`
	Holds bool   `json:"holds"`
}

type stepData struct {
	Ride   int        `json:"ride"`
	Length int64      `json:"length"`
	Moves  []moveData `json:"moves"`
	Raised []string   `json:"raised"`
	Rise   string     `json:"rise"`
	Gain   string     `json:"gain"`
}

type moveData struct {
	Taxi int    `json:"taxi"`
	From string `json:"from"`
	To   string `json:"to"`
}

func digitsOf(n *big.Int) *string {
	if n == nil {
		return nil
	}
	return new(n.String())
}

func large(n *big.Int) string { return abridged(n.String()) }

var verdicts = map[bool]string{true: "holds", false: "FAILS"}

// Certificate prints the chain from the cost of Double Coverage to the optimum.
func Certificate(w io.Writer, format Format, c *replay.Certificate) error {
	return certificateOutput(c).write(w, format)
}

// Certificates prints several. In JSON they are a list, also if there is just one.
func Certificates(w io.Writer, format Format, all []*replay.Certificate) error {
	var joined output
	var values []any
	for i, c := range all {
		o := certificateOutput(c)
		joined.document = append(joined.document, o.document...)
		joined.records = append(joined.records, o.records[min(i, 1):]...) // with one header
		values = append(values, o.value)
	}
	joined.value = object{{"certificates", values}}
	return joined.write(w, format)
}

func certificateTitle(c *replay.Certificate) string {
	return fmt.Sprintf("Run %d, %s: the %s proof %s, with bound %s for %s at depth %d",
		c.Run.ID, c.Run.Trace, c.Proof, verdicts[c.Holds], large(c.Bound), plural(c.Run.Params.Taxis, "taxi"), c.Run.Metric.Depth)
}

func certificateOutput(c *replay.Certificate) output {
	data := certificateData{
		Run: c.Run.ID, Proof: c.Proof, Bound: c.Bound.String(), Dual: digitsOf(c.Dual), Holds: c.Holds, Fault: orNil(c.Fault),
		Cost: c.Cost, Upward: c.Upward, Optimum: c.Optimum, Potential: digitsOf(c.Potential), Additive: digitsOf(c.Additive),
		Links: []linkData{}, StepCount: c.StepCount, Seconds: c.Seconds,
	}
	d := doc.Document{doc.Heading(certificateTitle(c))}
	if c.Steps != nil {
		d = append(d, stepsTable(c, &data), doc.Paragraph("A row is a run of equal unit steps. v+3 is the point three units above v. "+
			"Inside edges, the points between the moving taxis and the pickup rise too."))
	}
	if c.Fault != "" {
		d = append(d, doc.Paragraph(c.Fault))
	} else {
		links := doc.Table{Columns: []doc.Column{{Header: "Link"}, {Header: "Left", Numeric: true}, {Header: "Is"}, {Header: "Right", Numeric: true}, {Header: "Verdict"}}}
		for _, l := range c.Links {
			relation := map[bool]string{true: "=", false: "≤"}[l.Equal]
			links.Rows = append(links.Rows, []string{l.Claim, large(l.Left), relation, large(l.Right), verdicts[l.Holds]})
			data.Links = append(data.Links, linkData{l.Claim, l.Left.String(), l.Right.String(), l.Holds})
		}
		d = append(d, termsTable(c), links, doc.Paragraph(fmt.Sprintf(
			"The checker verified the slopes, the objective and the paper's inequality in each of %s.", plural(c.StepCount, "step"))))
	}
	records := [][]string{
		{"run", "proof", "bound", "dual", "holds", "tree_cost", "optimum", "potential_change", "additive"},
		{
			field(&data.Run), string(c.Proof), data.Bound, field(data.Dual), strconv.FormatBool(c.Holds),
			field(digitsOf(c.Cost)), field(digitsOf(c.Optimum)), field(data.Potential), field(data.Additive),
		},
	}
	return output{d, records, data}
}

func termsTable(c *replay.Certificate) doc.Table {
	t := doc.Table{Columns: []doc.Column{{Header: "Term"}, {Header: "Value", Numeric: true}, {Header: "Meaning"}}}
	add := func(term string, value *big.Int, meaning string) {
		t.Rows = append(t.Rows, []string{term, large(value), meaning})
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

func stepsTable(c *replay.Certificate, data *certificateData) doc.Table {
	const shown = 8
	t := doc.Table{Columns: []doc.Column{
		{Header: "Ride", Numeric: true}, {Header: "Pickup"}, {Header: "Units", Numeric: true}, {Header: "Taxi: move"},
		{Header: "Altitudes that rise"}, {Header: "By", Numeric: true}, {Header: "Dual gains", Numeric: true},
	}}
	demand := c.Run.Instance.Demand
	for _, s := range c.Steps {
		step := stepData{Ride: s.Ride, Length: s.Length, Raised: append([]string{}, s.Raised...), Rise: s.Rise.String(), Gain: s.Gain.String()}
		var moves []string
		for _, m := range s.Moves {
			step.Moves, moves = append(step.Moves, moveData{m.Taxi, m.From, m.To}), append(moves, fmt.Sprintf("%d:%s→%s", m.Taxi, m.From, m.To))
		}
		raised := strings.Join(s.Raised[:min(len(s.Raised), shown)], " ")
		if len(s.Raised) > shown {
			raised += fmt.Sprintf(" and %d more", len(s.Raised)-shown)
		} else if raised == "" {
			raised = "none"
		}
		data.Steps = append(data.Steps, step)
		t.Rows = append(t.Rows, []string{
			count(s.Ride), demand.Places[demand.Requests[s.Ride-1].Pickup].Name, count(s.Length), strings.Join(moves, " "), raised, large(s.Rise), large(s.Gain),
		})
	}
	return t
}

// Bounds prints the paper's bounds.
func Bounds(w io.Writer, format Format, all []replay.Bounds) error {
	type boundsData struct {
		Taxis     int    `json:"taxis"`
		Depth     int    `json:"depth"`
		HST       string `json:"hst"`
		AnyHST    string `json:"any_hst"`
		TreeLower string `json:"tree_lower"`
		TreeUpper string `json:"tree_upper"`
	}
	var t doc.Table
	for _, header := range []string{"Taxis", "Depth", "HST: c_kd", "Any HST: 2^k - 1", "Tree: lower", "Tree: upper"} {
		t.Columns = append(t.Columns, doc.Column{Header: header, Numeric: true})
	}
	records, data := [][]string{{"taxis", "depth", "hst", "any_hst", "tree_lower", "tree_upper"}}, []boundsData{}
	for _, b := range all {
		x := boundsData{b.Taxis, b.Depth, b.HST.String(), b.AnyHST.String(), b.TreeLower.String(), b.TreeUpper.String()}
		data, records = append(data, x), append(records, []string{strconv.Itoa(x.Taxis), strconv.Itoa(x.Depth), x.HST, x.AnyHST, x.TreeLower, x.TreeUpper})
		t.Rows = append(t.Rows, []string{count(x.Taxis), count(x.Depth), abridged(x.HST), abridged(x.AnyHST), abridged(x.TreeLower), abridged(x.TreeUpper)})
	}
	note := doc.Paragraph("Competitive ratios of Double Coverage. c_kd is tight. On weighted trees the ratio lies between the last two. CSV and JSON have every digit.")
	return output{doc.Document{t, note}, records, map[string][]boundsData{"bounds": data}}.write(w, format)
}
