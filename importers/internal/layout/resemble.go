package layout

import (
	"slices"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// RankRides is the [table.Ranking] for a log. Rides come before pings.
func (o Options) RankRides(header []string, rows []table.Row) int {
	o.Where = nil
	f := newFinder(&table.Table{}, o)
	f.Header = header
	f.rows = rows
	switch usable, err := f.find(); {
	case err != nil || usable == 0:
		return when(RankPlaces(header, rows) > 0, 1)
	case f.Pings():
		return table.Convincing
	case f.Shape == Names && f.Ends[0].Time == nil && !f.named("pickup"): // a query's "from" and "to" could pass for these
		return table.Convincing + 1
	}
	return table.Convincing + 2
}

// RankPlaces is the [table.Ranking] for a file of places.
func RankPlaces(header []string, rows []table.Row) int {
	columns := Profile(header, rows)
	isShape := func(c *Column) bool { return len(c.Cells) > 0 && value.Shape(c.Cells[0].Text) != nil }
	axes := FindAxes(columns, value.DecimalPoint, 0)
	switch {
	case slices.ContainsFunc(columns, isShape) || axes.X != nil && axes.X.Side() < 0:
		return table.Convincing
	case axes.X != nil:
		return 1
	}
	return 0
}
