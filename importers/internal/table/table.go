// Package table reads the rows of tabular files, whatever they are packed in.
package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Limits on the input, well above real use.
const (
	MaxLine    = 1 << 20 // bytes
	MaxColumns = 4096
)

// Fault is something wrong with the way a row is written.
type Fault uint8

// The faults.
const (
	Unclosed  Fault = iota + 1 // a quote was opened and never closed
	Swallowed                  // a quoted value has several lines, which look like rows
	BadJSON
)

// Row is one row of a table that is not blank.
type Row struct {
	Line  int // in a Parquet file, the row's number
	Cells []Cell
	Raw   string // the line as written, in a text file
	Fault Fault
}

// Cell returns a column's cell, or an empty one if the row has no such column.
func (r *Row) Cell(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

// Strings returns the cells as text.
func (r *Row) Strings() []string {
	texts := make([]string, len(r.Cells))
	for i, c := range r.Cells {
		texts[i] = strings.Clone(c.String())
	}
	return texts
}

// Text returns the row as it was written or, from a binary file, its values.
func (r *Row) Text() string {
	if r.Raw != "" {
		return Cell{Text: r.Raw}.String()
	}
	return strings.Join(r.Strings(), ",")
}

func (r *Row) blank() bool {
	return !slices.ContainsFunc(r.Cells, func(c Cell) bool { return c != Cell{} })
}

// Table is a stream of rows.
type Table struct {
	Name      string // of the file, for messages
	Delimiter byte   // of a text file; otherwise 0
	// Serial is day 0 of a spreadsheet's dates, in milliseconds since 1970, if
	// the table is from a workbook; otherwise 0.
	Serial int64
	// Typed says that the first row is the header for certain.
	Typed bool
	// Member says that the table is from an archive or a folder.
	Member bool
	// Unread says why some columns of a Parquet file come back empty.
	Unread map[int]error

	crs      string // of a GeoParquet file
	envelope string // the JSON around the rows, as far as it has been read

	source source
	ahead  []Row
	err    error // once set, it ends every later read too
}

type source interface {
	// next returns a row that is valid until the next call, or io.EOF.
	next() (*Row, error)
}

// Next returns the next row, which is valid until the next call, or io.EOF.
func (t *Table) Next() (*Row, error) {
	if len(t.ahead) > 0 {
		row := &t.ahead[0]
		if t.ahead = t.ahead[1:]; len(t.ahead) == 0 {
			t.ahead = nil
		}
		return row, nil
	}
	return t.read()
}

// Each calls visit for each of the remaining rows, until it returns an error.
func (t *Table) Each(ctx context.Context, visit func(*Row) error) error {
	for n := 0; n%4096 != 0 || ctx.Err() == nil; n++ {
		row, err := t.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(row); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (t *Table) read() (*Row, error) {
	for t.err == nil {
		var row *Row
		switch row, t.err = t.source.next(); {
		case t.err != nil:
		case len(row.Cells) > MaxColumns:
			t.err = fmt.Errorf("%s:%d: more than %d columns, which is the limit", t.Name, row.Line, MaxColumns)
		case t.Typed || !row.blank():
			return row, nil
		}
	}
	return nil, t.err
}

// Peek returns up to n of the coming rows, without consuming them. It returns
// fewer if they would take too much memory.
func (t *Table) Peek(n int) ([]Row, error) {
	const maxBytes, perCell = 64 << 20, 32
	for held := 0; len(t.ahead) < n && held < maxBytes; {
		row, err := t.read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		kept := *row
		kept.Cells = slices.Clone(row.Cells)
		t.ahead, held = append(t.ahead, kept), held+len(row.Raw)+perCell*len(row.Cells)
	}
	if len(t.ahead) > 0 && len(t.Unread) > 0 && len(t.Unread) >= len(t.ahead[0].Cells) {
		return nil, t.Unread[0]
	}
	return t.ahead[:min(n, len(t.ahead))], nil
}

// Skip drops n rows that Peek has returned.
func (t *Table) Skip(n int) { t.ahead = t.ahead[n:] }

// Keep tells the table that only these columns are needed from now on. The
// others may then come back empty.
func (t *Table) Keep(columns []int) { keep(t.source, columns) }

func keep(from source, columns []int) {
	if s, ok := from.(interface{ keep(columns []int) }); ok {
		s.keep(columns)
	}
}
