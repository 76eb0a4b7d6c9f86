// Package draw chooses the charts that a study has data for, and fills them with what package
// summary computes. Package chart does the drawing itself.
package draw

import (
	"cmp"
	"slices"
	"strings"

	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

// Options shape the charts. Its fields are those of reports.ChartOptions.
type Options struct {
	Width float64
	Bound bool
}

// study is one whose charts are being drawn.
type study struct {
	prose.Study
	variants []*summary.Variant
}

// Charts returns those of a study: how many taxis, when, where, and how near the optimum.
func Charts(s prose.Study, options Options) (doc.Charts, error) {
	st := study{Study: s, variants: s.Variants()}
	st.Study.Study = s.UnderFeaturedRules() // a line through runs under other rules would mean nothing
	fleets, errFleets := st.fleetCharts()
	details, errDetails := st.runCharts()
	ground, errGround := st.ratioCharts(summary.Ground, false)
	tree, errTree := st.ratioCharts(summary.Tree, options.Bound)
	if err := cmp.Or(errFleets, errDetails, errGround, errTree); err != nil {
		return nil, err
	}
	all := slices.Concat(fleets, details, ground, tree)
	if st.LeadsWithTheory() {
		all = slices.Concat(tree, fleets, details, ground)
	}
	if len(s.AllRules()) > 1 {
		for i := range all {
			all[i].Caption = strings.TrimSpace(all[i].Caption + " Of the runs " + s.FeaturedRules() + ".")
		}
	}
	if options.Width > 0 {
		for _, c := range all {
			c.Drawing.Resize(options.Width)
		}
	}
	return all, nil
}

// colourOf gives each policy one colour in all of a study's charts.
func (st study) colourOf(v *summary.Variant) int {
	if v.IsOptimum() {
		return chart.Black
	}
	return slices.Index(st.variants, v)
}
