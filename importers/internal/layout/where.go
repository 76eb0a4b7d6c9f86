package layout

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// Condition keeps the rows that have one of some values in a column, or none of them.
type Condition struct {
	Column string // a header, or a position from 1
	Values []string
	Not    bool
	// Seen, which is as long as Values, gets true for each value that some row has.
	Seen []bool
}

// condition is a Condition in one table.
type condition struct {
	Condition
	index int
}

// Keeps reports whether a row meets all conditions.
func (l *Layout) Keeps(row *table.Row) bool {
	keeps := true
	for _, c := range l.conditions {
		found := false
		for i, wanted := range c.Values {
			if equals(row.Cell(c.index), wanted) {
				found = true
				c.Seen[i] = true
			}
		}
		keeps = keeps && found != c.Not
	}
	return keeps
}

// equals compares a cell with a value as a user types it: in any letter case, 1 for 1.0, true for
// the flag of a typed file, and nothing for a missing value.
func equals(cell table.Cell, wanted string) bool {
	switch {
	case wanted == "":
		return value.Missing(cell)
	case cell.IsNumber() && (strings.EqualFold(wanted, "true") || strings.EqualFold(wanted, "false")):
		return cell.Number == float64(when(strings.EqualFold(wanted, "true"), 1))
	}
	typed := table.Cell{Text: wanted}
	if cell.IsNumber() {
		x, ok := value.Number(typed, value.NoThousands)
		return ok && x == cell.Number || cell.String() == wanted
	}
	return strings.EqualFold(cell.String(), wanted) || value.Name(cell) == value.Name(typed)
}

// filter finds the columns of the conditions in a table of some width. The sample then has only the
// rows that are kept, if there are any, since the others may be of another kind.
func (f *finder) filter(width int) error {
	for _, c := range f.options.Where {
		index, err := f.locate(c.Column, width)
		if err != nil {
			return fmt.Errorf("--where %s: %w", c.Column, err)
		}
		f.conditions = append(f.conditions, condition{c, index})
	}
	if f.conditions == nil {
		return nil
	}
	if kept := slices.DeleteFunc(slices.Clone(f.rows), func(row table.Row) bool { return !f.Keeps(&row) }); len(kept) > 0 {
		f.rows = kept
	}
	return nil
}
