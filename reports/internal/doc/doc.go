// Package doc is a small document model that renders in every format meant for
// reading. All its strings are plain text: each renderer escapes them.
package doc

import (
	"slices"

	"example.com/replay/reports/internal/chart"
)

// Document is a sequence of blocks.
type Document []Block

// Block is a [Heading], a [Paragraph] or a [Table]. A page may also have a
// [Lead], [Tiles], [Charts], [Folded] blocks and [Code], which only HTML shows.
type Block interface{ block() }

// Lead is what to read first: a finding, and of what it is true.
type Lead struct{ Finding, Scene string }

// Tiles is a few large figures.
type Tiles []Tile

// Tile is one of those.
type Tile struct{ Label, Value string }

// Folded is blocks that show once the reader asks.
type Folded struct {
	Summary string
	Content Document
	Open    bool
}

// Charts is charts side by side.
type Charts []Chart

// Chart is a chart with its words. Name is for its file.
type Chart struct {
	Name, Title, Caption string
	Drawing              *chart.Chart
}

// Heading starts a section.
type Heading string

// Paragraph is running text.
type Paragraph string

// Code is lines that must be kept as they are.
type Code []string

// Table is a table with a caption. One without headers is a list of facts.
type Table struct {
	Caption string
	Columns []Column
	Rows    [][]string
}

// Column describes a column of a table.
type Column struct {
	Header  string
	Numeric bool
	// Optional marks a column to leave out if a terminal has no room for it.
	Optional bool
}

func (Tiles) block()     {}
func (Folded) block()    {}
func (Lead) block()      {}
func (Charts) block()    {}
func (Heading) block()   {}
func (Paragraph) block() {}
func (Code) block()      {}
func (Table) block()     {}

// Facts returns a table of labels and values.
func Facts(rows ...[]string) Table { return Table{Columns: make([]Column, 2), Rows: rows} }

// Headers returns the headers of the columns, or nil for a list of facts.
func (t Table) Headers() []string {
	if !slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Header != "" }) {
		return nil
	}
	headers := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		headers[i] = c.Header
	}
	return headers
}

// Without returns the table less one column.
func (t Table) Without(column int) Table {
	rows := make([][]string, len(t.Rows))
	for i, row := range t.Rows {
		rows[i] = slices.Delete(slices.Clone(row), column, column+1)
	}
	return Table{t.Caption, slices.Delete(slices.Clone(t.Columns), column, column+1), rows}
}

// WithoutEmpty returns the table less the columns in which every cell is empty.
func (t Table) WithoutEmpty() Table {
	for i := range slices.Backward(t.Columns) {
		if !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[i] != "" }) {
			t = t.Without(i)
		}
	}
	return t
}

func (t Table) escapedRows(escape func(string) string) [][]string {
	rows := make([][]string, len(t.Rows))
	for i, row := range t.Rows {
		rows[i] = mapped(row, escape)
	}
	return rows
}

func mapped(texts []string, escape func(string) string) []string {
	out := make([]string, len(texts))
	for i, text := range texts {
		out[i] = escape(text)
	}
	return out
}
