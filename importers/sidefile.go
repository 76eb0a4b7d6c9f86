package importers

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// SideFiles reads the files that go with a log: trees, starts, roads and places.
// It remembers how it read them.
type SideFiles struct {
	// Unit is the metres in a unit of planar coordinates, or 0 to leave that to each file.
	Unit float64
	// Directed makes each road of a table one-way, unless a column says otherwise.
	Directed bool
	// DistanceUnit is the metres in a unit of the roads' lengths, where their header names none; or 0.
	DistanceUnit float64

	Chosen   []string // a line for each file, with its columns
	Warnings []string

	network *network // the roads that were read last
}

func (s *SideFiles) chose(file string, columns []replay.Column) {
	var pairs []string
	for _, c := range columns {
		pairs = append(pairs, c.Role+"="+c.Header)
	}
	s.Chosen = append(s.Chosen, file+": "+strings.Join(pairs, ", "))
}

// sideFile is one such table, with a sample of its columns.
type sideFile struct {
	*table.Table
	owner   *SideFiles
	where   string   // the line of the header
	header  []string // nil if it has none
	columns []*layout.Column
	style   value.Style
	chosen  []replay.Column
}

// open calls read for the one table at path. Its header is the row with the most
// cells for which fits holds. A cell with a digit, such as "node7", is a value.
func (s *SideFiles) open(ctx context.Context, path string, fits func(*layout.Column) bool, read func(*sideFile) error) error {
	return s.openWith(ctx, table.Opener{}, path, fits, read)
}

func (s *SideFiles) openWith(ctx context.Context, opener table.Opener, path string, fits func(*layout.Column) bool, read func(*sideFile) error) error {
	opener.Rank = func(header []string, rows []table.Row) int {
		return len(slices.DeleteFunc(layout.Profile(header, rows), func(c *layout.Column) bool { return !fits(c) }))
	}
	tables := 0
	return opener.Each(ctx, path, func(t *table.Table) error {
		tables++
		if tables > 1 {
			return fmt.Errorf("%s: holds several tables; pass just one", path)
		}
		rows, err := t.Peek(1000)
		if err != nil {
			return err
		}
		if len(rows) == 0 {
			return fmt.Errorf("%s: the file is empty", t.Name)
		}
		at := layout.FindHeader(t, rows, func(header string) bool {
			return !strings.ContainsAny(header, "0123456789") && fits(layout.Profile([]string{header}, nil)[0])
		})
		f := &sideFile{Table: t, owner: s, style: value.StyleOf(rows, t.Delimiter), where: fmt.Sprintf("%s:%d", t.Name, max(1, rows[max(0, at)].Line))}
		names := make([]string, len(rows[0].Cells))
		if at >= 0 {
			f.header = rows[at].Strings()
			names = f.header
		}
		f.columns = layout.Profile(names, rows[at+1:])
		layout.InferSides(f.columns)
		t.Skip(at + 1)
		if err := read(f); err != nil {
			return err
		}
		s.chose(t.Name, f.chosen)
		return nil
	})
}

func (f *sideFile) warn(format string, args ...any) {
	f.owner.Warnings = append(f.owner.Warnings, f.Name+": "+fmt.Sprintf(format, args...))
}

// choose returns the best column for a role among those that have none, or nil.
// A table without a header has the role at the given position.
func (f *sideFile) choose(role string, position int, score func(*layout.Column) int) *layout.Column {
	best, rival := layout.Best(f.columns, func(c *layout.Column) int {
		if slices.ContainsFunc(f.chosen, func(taken replay.Column) bool { return taken.Header == c.Label() }) {
			return 0
		}
		return score(c)
	})
	if f.header == nil {
		best = &layout.Column{Index: position}
		rival = nil
	}
	f.assign(role, best, rival)
	return best
}

// assign gives a role to a column, and warns if a rival fits as well. Either may be nil.
func (f *sideFile) assign(role string, c, rival *layout.Column) {
	if c == nil {
		return
	}
	if rival != nil {
		f.warn("%q was taken for %s, but %q fits as well; rename the one that is wrong", c.Label(), role, rival.Label())
	}
	f.chosen = append(f.chosen, replay.Column{Role: role, Header: c.Label()})
}

// need is choose for a role that the table must have.
func (f *sideFile) need(role string, position int, score func(*layout.Column) int) (*layout.Column, error) {
	if c := f.choose(role, position, score); c != nil {
		return c, nil
	}
	return nil, fmt.Errorf("%s: no %q column among %s; give one that header", f.where, role, layout.List(f.header))
}

// byWords scores a header by the first of some words that it has: the earlier in
// the list, the higher. A header of that word alone gets more.
func byWords(c *layout.Column, list string) int {
	words := strings.Fields(list)
	at := slices.IndexFunc(words, func(w string) bool { return c.Says(w) })
	if at < 0 {
		return 0
	}
	return 4*(len(words)-at) + points(len(c.Words) == 1, 2)
}

// points returns score if the condition holds, and otherwise 0.
func points(condition bool, score int) int {
	if condition {
		return score
	}
	return 0
}

// couldName reports whether a column could hold the names of places.
func couldName(c *layout.Column) bool {
	return !c.Meaning.Has(layout.AnyAxis|layout.SaysTime|layout.SaysDate|layout.SaysDistance|layout.SaysAmount) && !c.HasPoints()
}

// couldMeasure reports whether a column could hold lengths.
func couldMeasure(c *layout.Column) bool {
	return !c.IsRate() && !c.Meaning.Has(layout.SaysTime|layout.SaysDuration|layout.SaysID)
}

// each calls visit for each row, and puts the file and the line before an error.
func (f *sideFile) each(ctx context.Context, visit func(*table.Row) error) error {
	return f.Each(ctx, func(row *table.Row) (err error) {
		switch row.Fault {
		case table.Unclosed:
			err = errors.New("a quote is never closed")
		case table.BadJSON:
			err = errors.New("the JSON is malformed")
		default:
			err = visit(row)
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", f.Name, row.Line, err)
		}
		return nil
	})
}

// nameIn reads the name of a place, or "" if the row has none in that column.
func nameIn(row *table.Row, column *layout.Column) string {
	if column == nil || value.Missing(row.Cell(column.Index)) {
		return ""
	}
	return strings.Clone(value.Name(row.Cell(column.Index)))
}
