package importers

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// direction is the way in which a road may be driven.
type direction int

const (
	bothWays direction = iota
	forward
	backward
)

// directions has the values of OpenStreetMap and ArcGIS. A road whose direction changes
// through the day counts as two-way.
var directions = map[string]direction{
	"no": bothWays, "false": bothWays, "0": bothWays, "n": bothWays, "f": bothWays, "b": bothWays, "both": bothWays, "reversible": bothWays, "alternating": bothWays,
	"yes": forward, "true": forward, "1": forward, "y": forward, "t": forward, "ft": forward, "forward": forward,
	"-1": backward, "reverse": backward, "tf": backward, "backward": backward,
}

// scoreOneWay ranks a column as the direction of a road. Some formats call every row
// "directed", so that word counts only if the user says that the roads are.
func scoreOneWay(c *layout.Column, directed bool) int {
	return points(c.Says("oneway") || c.Says("one") && c.Says("way") || directed && c.Says("directed"), 4+points(len(c.Words) == 1, 4)-points(c.Says("bicycle", "bus"), 3))
}

// directionReader returns how to read a road's direction from a column, which may be nil.
// A road for which that says nothing has the usual direction.
func directionReader(c *layout.Column, usual direction) func(*table.Row) (direction, error) {
	// Beside B for both ways, F and T are Geofabrik's "from" and "to", and not false and true.
	fromTo := c != nil && slices.ContainsFunc(c.Cells, func(cell table.Cell) bool { return strings.EqualFold(cell.Text, "b") })
	return func(row *table.Row) (direction, error) {
		if c == nil || value.Missing(row.Cell(c.Index)) {
			return usual, nil
		}
		word := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(row.Cell(c.Index).String())), ".0")
		if fromTo && (word == "f" || word == "t") {
			word = map[string]string{"f": "ft", "t": "tf"}[word]
		}
		d, ok := directions[word]
		if !ok {
			return d, fmt.Errorf("%q is %.40q; expected yes, no, or -1 for a road that is one-way backward", c.Header, word)
		}
		return d, nil
	}
}
