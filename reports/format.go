// Package reports prints traces and runs as tables, CSV, JSON and HTML. It
// computes nothing but ratios and means of stored figures.
package reports

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"example.com/replay/reports/internal/doc"
)

// Format is a form of output.
type Format string

// The formats.
const (
	Table    Format = "table"
	Markdown Format = "markdown"
	CSV      Format = "csv"
	JSON     Format = "json"
	HTML     Format = "html"
	LaTeX    Format = "latex"
)

// output is one message in the three shapes that the formats draw on.
type output struct {
	document doc.Document
	records  [][]string // with a header
	value    any
}

func (o output) write(w io.Writer, format Format) error {
	switch format {
	case Table:
		return o.document.Text(w)
	case Markdown:
		return o.document.Markdown(w)
	case HTML:
		return o.document.HTML(w, "replay")
	case LaTeX:
		return o.document.LaTeX(w)
	case CSV:
		return writeCSV(w, len(o.records), func(i int) []string { return o.records[i] })
	case JSON:
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(o.value)
	}
	return fmt.Errorf("unknown format %q", format)
}

// Printable makes text from a file safe to show on a terminal.
func Printable(s string) string { return doc.Printable(s) }

// csvWriter writes records none of whose cells a spreadsheet would run.
type csvWriter struct {
	out   *csv.Writer
	cells []string
}

func (w *csvWriter) write(record ...string) error {
	w.cells = w.cells[:0]
	for _, cell := range record {
		w.cells = append(w.cells, inert(cell))
	}
	return w.out.Write(w.cells)
}

func (w *csvWriter) flush() error {
	w.out.Flush()
	return w.out.Error()
}

func writeCSV(w io.Writer, n int, record func(i int) []string) error {
	out := csvWriter{out: csv.NewWriter(w)}
	for i := range n {
		if err := out.write(record(i)...); err != nil {
			return err
		}
	}
	return out.flush()
}

// inert puts an apostrophe before text that starts like a formula. Text that
// starts with one gets another, so that distinct names stay distinct.
func inert(cell string) string {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r < ' ' || r > '~' }) && (cell == "" || cell[0] > '@' || cell[0]-'0' <= 9) {
		return cell
	}
	cell = doc.Printable(cell)
	start := strings.TrimLeft(cell, " ")
	if _, err := strconv.ParseFloat(cell, 64); err != nil && start != "" && strings.ContainsAny(start[:1], "=+-@'") {
		return "'" + cell
	}
	return cell
}
