package importers

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// sideFile is a small table that goes with a log: a tree, a start, roads.
type sideFile struct {
	*table.Table
	header  []string // nil if it has none
	columns []int    // of the roles asked for
	style   value.Style
}

// readSideFile opens a table whose columns have the given roles. A role is a
// list of words, any of which marks its column. A table without a header has
// its columns in the order of the roles.
func readSideFile(ctx context.Context, path string, roles []string, read func(*sideFile) error) error {
	tables := 0
	return table.Opener{}.Each(ctx, path, func(t *table.Table) error {
		if tables++; tables > 1 {
			return fmt.Errorf("%s: holds several tables; pass just one", path)
		}
		rows, err := t.Peek(1000)
		if err != nil {
			return err
		}
		if len(rows) == 0 {
			return fmt.Errorf("%s: the file is empty", t.Name)
		}
		f := &sideFile{Table: t, style: value.StyleOf(rows, t.Delimiter)}
		if at := layout.FindHeader(t, rows, func(header string) bool { return roleOf(header, roles) >= 0 }); at >= 0 {
			f.header = rows[at].Strings()
			for role, words := range roles {
				column := slices.IndexFunc(f.header, func(h string) bool { return roleOf(h, roles) == role })
				if column < 0 {
					return fmt.Errorf("%s:%d: no %q column among %s", t.Name, rows[at].Line, strings.Fields(words)[0], layout.List(f.header))
				}
				f.columns = append(f.columns, column)
			}
			t.Skip(at + 1)
		}
		for role := len(f.columns); role < len(roles); role++ {
			f.columns = append(f.columns, role)
		}
		return read(f)
	})
}

// roleOf returns the last role that a word of the header marks, so that
// "parent_node" is a parent, or -1. A header with a number in it, such as
// "node7", is a value.
func roleOf(header string, roles []string) int {
	if strings.ContainsAny(header, "0123456789") {
		return -1
	}
	words := layout.Words(header)
	for role, marks := range slices.Backward(roles) {
		if slices.ContainsFunc(strings.Fields(marks), func(mark string) bool { return slices.Contains(words, mark) }) {
			return role
		}
	}
	return -1
}

// each calls visit with the cells of each row, by role. It puts the file and
// the line before an error.
func (f *sideFile) each(visit func(line int, cells []table.Cell) error) error {
	cells := make([]table.Cell, len(f.columns))
	for {
		row, err := f.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		for role, column := range f.columns {
			cells[role] = row.Cell(column)
		}
		if row.Unclosed {
			err = errors.New("a quote is never closed")
		} else {
			err = visit(row.Line, cells)
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", f.Name, row.Line, err)
		}
	}
}

// nameIn reads the name of a place, or "" if the cell has none.
func nameIn(c table.Cell) string {
	if value.Missing(c) {
		return ""
	}
	return strings.Clone(value.Name(c))
}
