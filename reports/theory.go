package reports

import (
	"io"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/draw"
	"example.com/replay/reports/internal/export"
	"example.com/replay/reports/internal/prose"
)

// Certificate prints the chain from the cost of Double Coverage to the optimum.
func Certificate(w io.Writer, format Format, c *replay.Certificate) error {
	return write(w, format, prose.Certificate(c), export.Certificate(c))
}

// Certificates prints several. In JSON they are a list, also if there is just one.
func Certificates(w io.Writer, format Format, all []*replay.Certificate) error {
	var document doc.Document
	for _, c := range all {
		document = append(document, prose.Certificate(c)...)
	}
	return write(w, format, document, export.Certificates(all))
}

// StepsPage writes a certificate that has its steps as a page that draws them one by one.
func StepsPage(w io.Writer, c *replay.Certificate) error { return draw.StepsPage(w, c) }

// StepPlots returns the pictures of [StepsPage] as SVG and PDF files.
func StepPlots(c *replay.Certificate) []File { return chartFiles("", draw.Steps(c)) }

// Bounds prints the paper's bounds.
func Bounds(w io.Writer, format Format, all []replay.Bounds) error {
	return write(w, format, prose.Bounds(all), export.Bounds(all))
}

// Ratio prints an exact competitive ratio beside the paper's bounds.
func Ratio(w io.Writer, format Format, r *replay.ExactRatio) error {
	return write(w, format, prose.Ratio(r), export.Ratio(r))
}
