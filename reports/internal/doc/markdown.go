package doc

import (
	"bytes"
	"io"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
)

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "~", `\~`, "$", `\$`, "#", `\#`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;",
)

func markdownText(s string) string { return markdownEscapes.Replace(Printable(s)) }

// Markdown renders a document as GitHub-flavoured Markdown.
func (d Document) Markdown(w io.Writer) error {
	var out bytes.Buffer
	for i, block := range d.withLegends(whole) {
		if i > 0 {
			out.WriteByte('\n')
		}
		switch b := block.(type) {
		case Heading:
			out.WriteString("### " + markdownText(string(b)) + "\n")
		case Paragraph:
			out.WriteString(markdownText(string(b)) + "\n")
		case Table:
			if b.Caption != "" {
				out.WriteString(markdownText(b.Caption) + "\n\n")
			}
			headers, rows := b.Headers(), b.escapedRows(markdownText)
			if headers == nil {
				headers = []string{"Item", "Value"}
			}
			if err := b.render(&out, mapped(headers, markdownText), rows, tablewriter.WithRenderer(renderer.NewMarkdown())); err != nil {
				return err
			}
		}
	}
	_, err := out.WriteTo(w)
	return err
}
