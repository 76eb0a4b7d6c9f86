// Package reports prints traces and runs as tables, CSV, JSON and HTML, and exports them as files.
//
// It only puts together the work of its internal packages. Each of them uses only those
// that are listed before it:
//
//	chart, doc  draw one chart, and render one document, knowing nothing of taxis
//	summary     computes: groups, means, intervals, breakdowns, and what to feature
//	prose       words those as tables, findings and notes
//	draw        turns them into charts
//	export      writes them for programs
package reports

import (
	"fmt"
	"io"

	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/export"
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

// write writes one message: as a document for people, or as data for programs.
func write(w io.Writer, format Format, document doc.Document, data export.Data) error {
	switch format {
	case Table:
		return document.Text(w)
	case Markdown:
		return document.Markdown(w)
	case HTML:
		return document.HTML(w, "replay")
	case LaTeX:
		return document.LaTeX(w)
	case CSV:
		return data.CSV(w)
	case JSON:
		return data.JSON(w)
	}
	return fmt.Errorf("unknown format %q", format)
}

// Printable makes text from a file safe to show on a terminal.
func Printable(s string) string { return doc.Printable(s) }
