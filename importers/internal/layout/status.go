package layout

import (
	"regexp"
	"slices"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

var cancelledFlag = regexp.MustCompile(`(?i)^((is|was|trip|ride|order)[ _-]?)?(cancell?ed|no[ _-]?show)([ _-]?flag)?$`)

// findStatus finds the column that tells of orders which did not become rides. In a long
// log, the first of those may come after the sample.
func (f *finder) findStatus() {
	const longSample = 900
	f.Status = f.choose(func(c *Column) int {
		isFlag := cancelledFlag.MatchString(c.Header)
		fits := isFlag || c.Says("status", "state", "outcome", "result", "disposition", "estado", "statut", "etat") && !c.Numeric()
		seen := fits && slices.ContainsFunc(c.Cells, func(cell table.Cell) bool { return saysCancelled(c, cell) })
		likely := fits && len(f.rows) > longSample && !c.Says("state", "estado", "etat") && f.Rows == Rides
		return when(seen, 4) + when(likely, 1)
	}, "status")
	delete(f.doubts, f.Status)
}

// IsCancelled reports whether a value of the status says that an order did not become a ride.
func (l *Layout) IsCancelled(cell table.Cell) bool { return saysCancelled(l.Status, cell) }

func saysCancelled(c *Column, cell table.Cell) bool {
	if truth, ok := value.Truth(cell); ok {
		return truth && cancelledFlag.MatchString(c.Header)
	}
	return value.Cancelled(cell)
}
