package export

import (
	"cmp"
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"example.com/replay/reports/internal/doc"
)

// File is a file that can be written. Its fields are those of reports.File.
type File struct {
	Name  string
	Write func(io.Writer) error
}

// csvFile has a header, and the records that a function writes.
func csvFile(name string, header []string, write func(*CSVWriter)) File {
	return File{name, func(w io.Writer) error {
		out := NewCSVWriter(w)
		out.Write(header...)
		write(out)
		return out.Flush()
	}}
}

// CSVWriter writes records none of whose cells a spreadsheet would run.
type CSVWriter struct {
	out   *csv.Writer
	cells []string
	err   error
}

// NewCSVWriter returns one that writes to w.
func NewCSVWriter(w io.Writer) *CSVWriter { return &CSVWriter{out: csv.NewWriter(w)} }

// Write adds a record. After an error it does nothing.
func (w *CSVWriter) Write(record ...string) {
	if w.err != nil {
		return
	}
	w.cells = w.cells[:0]
	for _, cell := range record {
		w.cells = append(w.cells, inert(cell))
	}
	w.err = w.out.Write(w.cells)
}

// Err returns the first error so far.
func (w *CSVWriter) Err() error { return w.err }

// Flush writes what is buffered, and returns the first error.
func (w *CSVWriter) Flush() error {
	w.out.Flush()
	return cmp.Or(w.err, w.out.Error())
}

// inert puts an apostrophe before text that starts like a formula. Text that
// starts with one gets another, so that distinct names stay distinct.
func inert(cell string) string {
	if isPlain(cell) {
		return cell
	}
	cell = doc.Printable(cell)
	if _, err := strconv.ParseFloat(cell, 64); err == nil {
		return cell
	}
	if start := strings.TrimLeft(cell, " "); start != "" && strings.ContainsAny(start[:1], "=+-@'") {
		return "'" + cell
	}
	return cell
}

// isPlain is a quick test that nearly all cells pass: printable ASCII that begins with a digit or a letter.
func isPlain(cell string) bool {
	if cell == "" {
		return true
	}
	beginsWell := cell[0] >= 'A' || cell[0] >= '0' && cell[0] <= '9'
	return beginsWell && !strings.ContainsFunc(cell, func(r rune) bool { return r < ' ' || r > '~' })
}
