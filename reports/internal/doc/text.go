package doc

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Width is the most columns that text takes. A writer with a method Columns() int may ask for fewer.
const Width = 100

const gap = "  " // between columns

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
			if err := b.text(&out, width); err != nil {
				return err
			}
		}
	}
	_, err := out.WriteTo(w)
	return err
}

// wrap makes text printable and breaks it between words.
func wrap(text string, width int) string {
	var lines []string
	for _, word := range words(text) {
		if last := len(lines) - 1; last >= 0 && twwidth.Width(lines[last])+1+twwidth.Width(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}

func (t Table) widths() (widths []int, total int) {
	for i, c := range t.Columns {
		width := twwidth.Width(c.Header)
		for _, row := range t.Rows {
			width = max(width, twwidth.Width(Printable(row[i])))
		}
		widths, total = append(widths, width), total+width+len(gap)
	}
	return widths, total - len(gap)
}

// words splits text where a line may break. An interval keeps its ±.
func words(text string) (all []string) {
	for word := range strings.SplitSeq(Printable(text), " ") {
		if last := len(all) - 1; last >= 0 && all[last] == "±" {
			all[last] += " " + word
		} else {
			all = append(all, word)
		}
	}
	return all
}

// fit drops optional columns, and then narrows the widest that can wrap, until the table
// is no wider than width. It returns the columns' widths, and the headers that it dropped.
func (t Table) fit(width int) (_ Table, widths []int, dropped []string) {
	for i, c := range slices.Backward(t.Columns) {
		if _, total := t.widths(); total > width && c.Optional {
			t, dropped = t.Without(i), append(dropped, c.Header)
		}
	}
	narrowest := make([]int, len(t.Columns))
	for i, c := range t.Columns {
		narrowest[i] = twwidth.Width(c.Header)
		for _, row := range t.Rows {
			for _, word := range words(row[i]) {
				narrowest[i] = max(narrowest[i], min(twwidth.Width(word), width/3))
			}
		}
	}
	widths, total := t.widths()
	for ; total > width; total-- {
		widest := -1
		for i := range widths {
			if widths[i] > narrowest[i] && (widest < 0 || widths[i] > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	return t, widths, dropped
}

func (t Table) text(out *bytes.Buffer, width int) error {
	t, widths, dropped := t.fit(width)
	rows := make([][]string, len(t.Rows))
	for r, row := range t.Rows {
		for i, cell := range row {
			rows[r] = append(rows[r], wrap(cell, widths[i]))
		}
	}
	if dropped != nil {
		t.Caption = strings.TrimSpace(t.Caption + " No room for " + strings.Join(dropped, ", ") + "; --format csv has every column.")
	}
	if t.Caption != "" {
		out.WriteString(wrap(t.Caption, width) + "\n")
	}
	var plain strings.Builder
	style := renderer.NewBlueprint(tw.Rendition{
		Borders: tw.BorderNone,
		Symbols: tw.NewSymbolCustom("plain").WithRow("-").WithColumn(gap).WithCenter(gap),
	})
	if err := t.render(&plain, t.Headers(), rows, tablewriter.WithRenderer(style), tablewriter.WithPadding(tw.PaddingNone)); err != nil {
		return err
	}
	for line := range strings.Lines(plain.String()) {
		out.WriteString(strings.TrimRight(line, " \n") + "\n")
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
