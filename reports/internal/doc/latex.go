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
	"±", `$\pm$`, "≤", `$\le$`, "×", `$\times$`, "−", "$-$", "→", `$\to$`, "α", `$\alpha$`, "Δ", `$\Delta$`, "Ψ", `$\Psi$`, "·", `$\cdot$`,
)

func latexText(s string) string { return latexEscapes.Replace(Printable(s)) }

// LaTeX renders the tables of a document for the booktabs package, each with
// the heading above it in its caption. Paragraphs follow in small print.
func (d Document) LaTeX(w io.Writer) error {
	out, packages := &bytes.Buffer{}, "booktabs"
	var heading string
	for _, block := range d {
		switch b := block.(type) {
		case Heading:
			heading = string(b) + "."
		case Paragraph:
			fmt.Fprintf(out, "\n{\\footnotesize\\noindent %s\\par}\n", latexText(string(b)))
		case Table:
			if len(b.Rows) > pageRows {
				packages = "booktabs,longtable"
			}
			b.latex(out, strings.TrimSpace(heading+" "+b.Caption))
		}
	}
	_, err := fmt.Fprintf(w, "%% Needs \\usepackage{%s}.\n%s", packages, out)
	return err
}

// A page of the article class is 345 points wide. It holds so many rows, and so many
// letters in a row at two sizes.
const pageRows, smallLetters, scriptLetters = 30, 66, 82

// latex writes a float or, if the table is too long for a page, one that breaks.
func (t Table) latex(out *bytes.Buffer, caption string) {
	t, widths, dropped := t.fit(scriptLetters)
	full, total := t.widths()
	size := map[bool]string{true: `\small`, false: `\scriptsize`}[total <= smallLetters] + `\setlength{\tabcolsep}{3pt}`
	specs := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		if widths[i] < full[i] {
			specs[i] = fmt.Sprintf("p{%.1fpt}", 3.9*float64(widths[i]))
		} else {
			specs[i] = map[bool]string{true: "r", false: "l"}[c.Numeric]
		}
	}
	columns := "@{}" + strings.Join(specs, "")
	if dropped != nil {
		caption += " There is no room for " + strings.Join(dropped, ", ") + "."
	}
	if caption != "" {
		caption = `\caption{` + latexText(caption) + "}"
	}
	head, rows := "\\toprule\n", &strings.Builder{}
	if headers := t.Headers(); headers != nil {
		head += strings.Join(mapped(headers, latexText), " & ") + " \\\\\n\\midrule\n"
	}
	for _, row := range t.escapedRows(latexText) {
		rows.WriteString(strings.Join(row, " & ") + " \\\\\n")
	}
	if len(t.Rows) <= pageRows {
		fmt.Fprintf(out, "\n\\begin{table}\n\\centering%s\n%s\n\\begin{tabular}{%s@{}}\n%s%s\\bottomrule\n\\end{tabular}\n\\end{table}\n", size, caption, columns, head, rows)
		return
	}
	fmt.Fprintf(out, "\n{%s\n\\begin{longtable}{%s@{}}\n%s \\\\\n%s\\endfirsthead\n%[4]s\\endhead\n%s\\bottomrule\n\\end{longtable}}\n", size, columns, caption, head, rows)
}
