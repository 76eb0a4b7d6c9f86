package doc

import (
	"bytes"
	"fmt"
	"io"
	"strings"
)

var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "]", "{]}", "*", "{*}", "--", "-{}-", "`", `\textasciigrave{}`,
	"±", `$\pm$`, "≤", `$\le$`, "×", `$\times$`, "−", "$-$", "→", `$\to$`, "α", `$\alpha$`, "Δ", `$\Delta$`, "Ψ", `$\Psi$`,
)

func latexText(s string) string { return latexEscapes.Replace(Printable(s)) }

// LaTeX renders the tables of a document for the booktabs package, each with
// the heading above it in its caption. Paragraphs follow in small print.
func (d Document) LaTeX(w io.Writer) error {
	out := bytes.NewBufferString("% Needs \\usepackage{booktabs}.\n")
	var heading string
	for _, block := range d {
		switch b := block.(type) {
		case Heading:
			heading = string(b) + "."
		case Paragraph:
			fmt.Fprintf(out, "\n{\\footnotesize\\noindent %s\\par}\n", latexText(string(b)))
		case Table:
			b.latex(out, strings.TrimSpace(heading+" "+b.Caption))
		}
	}
	_, err := out.WriteTo(w)
	return err
}

func (t Table) latex(out *bytes.Buffer, caption string) {
	out.WriteString("\n\\begin{table}\n\\centering\\small\n")
	if caption != "" {
		fmt.Fprintf(out, "\\caption{%s}\n", latexText(caption))
	}
	out.WriteString(`\begin{tabular}{`)
	for _, c := range t.Columns {
		out.WriteString(map[bool]string{true: "r", false: "l"}[c.Numeric])
	}
	out.WriteString("}\n\\toprule\n")
	if headers := t.Headers(); headers != nil {
		out.WriteString(strings.Join(mapped(headers, latexText), " & ") + " \\\\\n\\midrule\n")
	}
	for _, row := range t.escapedRows(latexText) {
		out.WriteString(strings.Join(row, " & ") + " \\\\\n")
	}
	out.WriteString("\\bottomrule\n\\end{tabular}\n\\end{table}\n")
}
