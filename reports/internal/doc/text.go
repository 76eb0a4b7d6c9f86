package doc

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Width is the most columns that text takes. A writer with a method Columns() int may ask for fewer.
const Width = 100

// Printable spells out the characters that a terminal would obey or that
// reorder text, so that a name from a file shows as what it is.
func Printable(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Text renders a document for a terminal.
func (d Document) Text(w io.Writer) error {
	var out bytes.Buffer
	width := Width
	if terminal, ok := w.(interface{ Columns() int }); ok {
		width = min(width, terminal.Columns())
	}
	d = d.withLegends(func(t Table) Table { return t.fit(width).Table })
	for i, block := range d {
		_, isParagraph := block.(Paragraph)
		if _, afterParagraph := d[max(i-1, 0)].(Paragraph); i > 0 && (!isParagraph || !afterParagraph) {
			out.WriteByte('\n')
		}
		switch b := block.(type) {
		case Heading:
			out.WriteString(wrap(string(b), width) + "\n")
		case Paragraph:
			out.WriteString(wrap(string(b), width) + "\n")
		case Table:
			if err := b.fit(width).text(&out, width); err != nil {
				return err
			}
		}
	}
	_, err := out.WriteTo(w)
	return err
}

func (t fitted) text(out *bytes.Buffer, width int) error {
	headers := t.Headers()
	for i := range headers {
		headers[i] = t.header(i)
	}
	rows := make([][]string, len(t.Rows))
	for r, row := range t.Rows {
		for i, cell := range row {
			if cell = wrap(cell, t.widths[i]); !t.Columns[i].Numeric {
				cell = breakLongLines(cell, t.widths[i])
			}
			rows[r] = append(rows[r], cell)
		}
	}
	if t.Caption != "" {
		out.WriteString(wrap(t.Caption, width) + "\n")
	}
	var plain strings.Builder
	style := renderer.NewBlueprint(tw.Rendition{
		Borders: tw.BorderNone,
		Symbols: tw.NewSymbolCustom("plain").WithRow("-").WithColumn(gap).WithCenter(gap),
	})
	if err := t.render(&plain, headers, rows, tablewriter.WithRenderer(style), tablewriter.WithPadding(tw.PaddingNone)); err != nil {
		return err
	}
	for line := range strings.Lines(plain.String()) {
		out.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	if t.dropped != nil {
		out.WriteString(wrap("No room for "+strings.Join(t.dropped, ", ")+"; --format markdown has every column.", width) + "\n")
	}
	return nil
}

func (t Table) render(w io.Writer, headers []string, rows [][]string, options ...tablewriter.Option) error {
	alignment := make(tw.Alignment, len(t.Columns))
	for i, c := range t.Columns {
		if alignment[i] = tw.AlignLeft; c.Numeric {
			alignment[i] = tw.AlignRight
		}
	}
	table := tablewriter.NewTable(w, append(options, tablewriter.WithAlignment(alignment), tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone), tablewriter.WithRowAutoWrap(tw.WrapNone))...)
	if headers != nil {
		table.Header(headers)
	}
	if err := table.Bulk(rows); err != nil {
		return fmt.Errorf("laying out a table: %w", err)
	}
	return table.Render()
}
