package prose

import (
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// column is a figure as a table shows it.
type column struct {
	header   string
	cell     func(summary.Row) string // "" if the row lacks the figure
	optional bool                     // a narrow terminal may leave it out
	note     string                   // what the header does not tell
}

// The notes that several columns share.
const (
	shareNote      = "Share is the empty part of all driving."
	ratioNote      = "Ratio is a policy's empty distance divided by opt's."
	approachNote   = "Median and P95 are of the drive to a pickup."
	servedOnlyNote = "Waits are those of the riders who are served."
)

const (
	ground = summary.Ground
	tree   = summary.Tree
)

func (st Study) treeColumns() []column {
	return []column{
		{header: "Empty " + st.Long, cell: st.totalCell(tree.Cost, withInterval)},
		{header: "Ratio", cell: ratioCell(tree), note: ratioNote},
		{header: "Bound", cell: func(row summary.Row) string { return abridged(row.Bound()) }, note: st.boundNote()},
		{header: "Easy ratio", cell: decimalCell(tree.EasyRatio, 2), optional: true, note: "Easy ratio adds the loaded distance to both."},
		{header: "Share", cell: percentCell(tree.EmptyShare), optional: true, note: shareNote},
		{header: "Loaded " + st.Long, cell: st.totalCell(tree.Loaded, meanOnly), optional: true},
	}
}

func (st Study) groundColumns() []column {
	empty := column{header: "Empty " + st.Long, cell: st.totalCell(ground.Cost, withInterval)}
	ratio := column{header: "Ratio", cell: ratioCell(ground), note: ratioNote}
	columns := []column{empty, ratio}
	if st.LosesRides() {
		served := column{header: "Served", cell: servedCell}
		perRide := column{header: st.short + " per ride", cell: approachCell(st.Scale, ground.CostPerRide), optional: st.RidersWait()}
		ratio.note = "Ratio is the empty distance per ride served, divided by opt's. Losing far rides can bring it under 1."
		columns = []column{served, empty, perRide, ratio}
	}
	if st.RidersWait() {
		return slices.Insert(columns, 1,
			column{header: "Mean wait s", cell: decimalCell(summary.MeanWait, 0), note: servedOnlyNote},
			column{header: "Median s", cell: decimalCell(summary.MedianWait, 0), optional: true},
			column{header: "P90 s", cell: decimalCell(summary.P90Wait, 0), note: "Nine in ten wait no longer than P90."},
		)
	}
	if st.street { // the rest would compare plans that serve different rides
		return columns
	}
	return slices.Concat(columns, []column{
		{header: "Share", cell: percentCell(ground.EmptyShare), optional: true, note: shareNote},
		{header: st.Long + " over opt", cell: st.totalCell(ground.Excess, meanOnly), optional: true},
		{header: "Median " + st.short, cell: approachCell(st.Scale, summary.MedianApproach), optional: true, note: approachNote},
		{header: "P95 " + st.short, cell: approachCell(st.Scale, summary.P95Approach), optional: true},
	})
}

// fleetColumns are those of the street model's second table.
func (st Study) fleetColumns() []column {
	driving := []column{
		{header: "Median min", cell: decimalCell(summary.MedianMinutes, 1)},
		{header: "P95 min", cell: decimalCell(summary.P95Minutes, 1)},
	}
	if st.RidersWait() {
		driving = []column{
			{header: "Approach " + st.Long, cell: st.totalCell(summary.ApproachCost, meanOnly)},
		}
	}
	return append(driving, []column{
		{header: "Move " + st.Long, cell: st.totalCell(summary.MoveCost, meanOnly)},
		{header: "Loaded", cell: percentCell(summary.LoadedTime)},
		{header: "Empty", cell: percentCell(summary.EmptyTime)},
		{header: "Idle", cell: percentCell(summary.IdleTime)},
		{header: "Overruled", cell: st.overruledCell(), note: st.Say("Overruled counts the choices of a taxi that could not arrive in time; the nearest one that could went instead.")},
	}...)
}

// overruledCell leaves its column out if no choice was overruled.
func (st Study) overruledCell() func(summary.Row) string {
	if !st.hasResult(func(r replay.Result) bool { return r.Overruled > 0 }) {
		return func(summary.Row) string { return "" }
	}
	return decimalCell(summary.Overruled, 0)
}

func headings(columns []column) (all []doc.Column) {
	for _, c := range columns {
		all = append(all, doc.Column{Header: c.header, Numeric: true, Optional: c.optional, Note: c.note})
	}
	return all
}

func cellsOf(columns []column, row summary.Row) (cells []string) {
	for _, c := range columns {
		cells = append(cells, c.cell(row))
	}
	return cells
}

// precision says whether a mean over several seeds is written with its interval.
type precision bool

const (
	meanOnly     precision = false
	withInterval precision = true
)

// mean writes the mean of a sample, divided by divisor.
func mean(s summary.Sample, divisor float64, places int, p precision) string {
	if s == nil {
		return ""
	}
	text := decimal(s.Mean()/divisor, places)
	if len(s) > 1 && p == withInterval {
		text += " ± " + decimal(s.Margin()/divisor, places)
	}
	return text
}

func decimalCell[T int | float64](figure summary.Figure[T], places int) func(summary.Row) string {
	return func(row summary.Row) string { return mean(summary.SampleOf(row, figure), 1, places, meanOnly) }
}

// totalCell writes a distance in the long unit. One seed's is exact.
func (s Scale) totalCell(figure summary.Figure[int64], p precision) func(summary.Row) string {
	return func(row summary.Row) string {
		totals := summary.SampleOf(row, figure)
		switch {
		case len(totals) == 1:
			return s.total(*figure(row.Outcomes[0]))
		case totals != nil && (totals.Mean() == 0 || totals.Mean()/s.Divisor >= 1000):
			return mean(totals, s.Divisor, 0, p)
		}
		return mean(totals, s.Divisor, max(1, s.places), p)
	}
}

// approachCell writes a distance in the short unit.
func approachCell[T int64 | float64](s Scale, figure summary.Figure[T]) func(summary.Row) string {
	return func(row summary.Row) string {
		if distances := summary.SampleOf(row, figure); distances != nil {
			return s.approach(distances.Mean())
		}
		return ""
	}
}

func percentCell(figure summary.Figure[float64]) func(summary.Row) string {
	return func(row summary.Row) string {
		if shares := summary.SampleOf(row, figure); shares != nil {
			return decimal(100*shares.Mean(), 1) + "%"
		}
		return ""
	}
}

func servedCell(row summary.Row) string { return percent(row.ServedPercent()) }

// undefined stands for a ratio over an optimum of zero.
const undefined = "n/a"

func ratioCell(s summary.Side) func(summary.Row) string {
	return func(row summary.Row) string {
		switch {
		case row.OptimumIsZero(s):
			return undefined
		case row.IsOptimum():
			return mean(summary.SampleOf(row, s.Ratio), 1, 2, meanOnly)
		}
		return mean(summary.SampleOf(row, s.Ratio), 1, 2, withInterval)
	}
}

// OnlyIf returns a text if it is wanted, and otherwise "". A table leaves out a column whose cells are all empty.
func OnlyIf(wanted bool, text string) string {
	if wanted {
		return text
	}
	return ""
}
