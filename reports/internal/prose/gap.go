package prose

import (
	"fmt"
	"math"
	"strconv"

	"example.com/replay/reports/internal/summary"
)

// within writes how near some outcomes' optima are proven to be to the exact ones, as
// in "within 0.42%". It returns "" if they are exact.
func within(outcomes []summary.Outcome, sides ...summary.Side) string {
	percent, runs := summary.WidestGap(outcomes, sides...)
	if runs == nil {
		return ""
	}
	return "within " + roundedUp(percent) + "%"
}

// roundedUp writes a number with two significant digits, and never as less than it is.
func roundedUp(x float64) string {
	if x == 0 {
		return "0"
	}
	scale := math.Pow10(max(0, 1-int(math.Floor(math.Log10(x)))))
	return strconv.FormatFloat(math.Ceil(x*scale)/scale, 'f', -1, 64)
}

// policyCell names the policy of a row. An optimum that is not exact says so.
func policyCell(row summary.Row, s summary.Side) string {
	if near := within(row.Outcomes, s); row.IsOptimum() && near != "" {
		return row.Label + " " + near
	}
	return row.Label
}

// shownOutcomes returns those that the study's tables are made of.
func (st Study) shownOutcomes() (all []summary.Outcome) {
	for _, s := range []summary.Side{ground, tree} {
		for _, row := range st.Rows(s) {
			all = append(all, row.Outcomes...)
		}
	}
	return all
}

// gapNote says what it means that some outcomes' optima are not exact, or is "" if they are.
func gapNote(outcomes []summary.Outcome) string {
	_, runs := summary.WidestGap(outcomes, ground, tree)
	if runs == nil {
		return ""
	}
	ids := summary.IDRanges(runs)
	several := ids != strconv.FormatInt(runs[0].ID, 10)
	return fmt.Sprintf("In run%s %s, opt is a plan that is proven to drive %s of the optimum, and to serve as many rides. "+
		"A true ratio may be that much higher. --gap 0%% finds the optimum itself.",
		OnlyIf(several, "s"), ids, within(outcomes, ground, tree))
}
