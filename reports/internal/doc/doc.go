// Package doc is a small document model that renders in every format meant for
// reading. All its strings are plain text: each renderer escapes them.
package doc

import (
	"html/template"
	"slices"
	"strings"

	"example.com/replay/reports/internal/chart"
)

// Document is a sequence of blocks.
type Document []Block

// Block is a [Heading], a [Paragraph], a [Table] or a [Legend]. A page may also have a [Title], [Tiles],
// [Answers], a [Notice], [Charts], [Folded] blocks, a [Widget] and [Code], which only HTML shows.
type Block interface{ block() }

// Title names a page or a large part of one, and says in smaller print what it is about.
type Title struct{ Text, Subject string }

// Answers is what a reader came for.
type Answers []Answer

// Answer is a question with its answer.
type Answer struct {
	Question, Text string
	Names          []string // words of the text that are names, and are set apart from the rest
}

// Notice is a list of remarks in a box that is hard to overlook.
type Notice struct {
	Heading string
	Items   []string
}

// Legend stands for a paragraph with the notes of the columns that were shown since the last legend.
type Legend struct{}

// Widget is HTML with its own style and script. Unlike all other text, it is not escaped.
type Widget template.HTML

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
	// Groups lists the rows that begin a new group of rows. HTML and LaTeX draw a rule above each.
	Groups []int
}

// Column describes a column of a table.
type Column struct {
	Header  string
	Numeric bool
	// Optional marks a column to leave out if a terminal has no room for it.
	Optional bool
	Note     string // explains the column, in the next [Legend]
}

func (Tiles) block()     {}
func (Folded) block()    {}
func (Title) block()     {}
func (Answers) block()   {}
func (Notice) block()    {}
func (Legend) block()    {}
func (Widget) block()    {}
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
	t.Rows = rows
	t.Columns = slices.Delete(slices.Clone(t.Columns), column, column+1)
	return t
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

// withLegends turns each legend into its paragraph, or drops it if it has nothing to say.
// shown returns as much of a table as the format has room for.
func (d Document) withLegends(shown func(Table) Table) (out Document) {
	var notes []string
	for _, block := range d {
		switch b := block.(type) {
		case Legend:
			if notes != nil {
				out = append(out, Paragraph(strings.Join(notes, " ")))
			}
			notes = nil
			continue
		case Table:
			for _, c := range shown(b).Columns {
				if c.Note != "" && !slices.Contains(notes, c.Note) {
					notes = append(notes, c.Note)
				}
			}
		}
		out = append(out, block)
	}
	return out
}

// whole is for withLegends, in a format that has room for every column.
func whole(t Table) Table { return t }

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
