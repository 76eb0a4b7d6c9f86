// Package draw chooses the charts that a study has data for, and fills them with what package
// summary computes. Package chart does the drawing itself. The two pictures that move, the
// player of a day and the steps of a proof, bring their own scripts.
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

// Section is the charts for one question.
type Section struct {
	Heading string
	Charts  doc.Charts
	Minor   bool // few readers need it
}

// study is one whose charts are being drawn.
type study struct {
	prose.Study
	variants []*summary.Variant
}

// newStudy keeps to the runs under the featured rules, since a line through runs under different rules would mean nothing.
func newStudy(s prose.Study) study {
	variants := s.Variants()
	s.Study = s.UnderFeaturedRules()
	return study{s, variants}
}

// Sections returns the charts of a study: how many taxis, when, where, and how near the optimum.
// A section without data is left out.
func Sections(s prose.Study, options Options) ([]Section, error) {
	st := newStudy(s)
	f := st.featured().practical()
	var failure error
	draw := func(makers ...func() (doc.Charts, error)) (all doc.Charts) {
		for _, maker := range makers {
			charts, err := maker()
			failure = cmp.Or(failure, err)
			all = append(all, charts...)
		}
		return all
	}
	onGround := func() (doc.Charts, error) { return st.ratioCharts(summary.Ground, false) }
	onTree := func() (doc.Charts, error) { return st.ratioCharts(summary.Tree, options.Bound) }

	var sections []Section
	if st.Model().IsStreet() {
		sizing, more := draw(st.sizingCharts), draw(st.emptyChart)
		if len(sizing) < 2 { // nobody waits, so there is room in the row
			sizing, more = append(sizing, more...), nil
		}
		sections = []Section{
			{Heading: st.Say("What more taxis bring"), Charts: sizing},
			{Heading: "Through the day", Charts: draw(f.hourCharts, f.activity)},
			{Heading: "On the map", Charts: draw(f.maps)},
			{Heading: "More charts", Charts: append(more, draw(f.accumulated, f.approaches, onGround)...), Minor: true},
		}
	} else {
		ratios := draw(onGround, st.emptyChart, onTree)
		if st.LeadsWithTheory() {
			ratios = draw(onTree, onGround, st.emptyChart)
		}
		sections = []Section{
			{Heading: "Against the optimum", Charts: ratios},
			{Heading: "On the map", Charts: draw(f.maps)},
			{Heading: "Ride by ride", Charts: draw(f.accumulated, f.approaches, f.activity)},
		}
	}
	for _, section := range sections {
		for _, c := range section.Charts {
			if options.Width > 0 {
				c.Drawing.Resize(options.Width)
			}
		}
	}
	return slices.DeleteFunc(sections, func(section Section) bool { return section.Charts == nil }), failure
}

// one returns a list of one chart, unless drawing it has failed.
func one(name, title, caption string, drawing *chart.Chart, err error) (doc.Charts, error) {
	if err != nil {
		return nil, err
	}
	return doc.Charts{{Name: name, Title: title, Caption: strings.TrimSpace(caption), Drawing: drawing}}, nil
}
