package doc

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A page of the article class is 345 points wide.
const (
	pageRows      = 30  // how many rows it holds
	smallLetters  = 66  // how many letters fit in a row at the size \small
	scriptLetters = 90  // and at \scriptsize
	scriptPoints  = 3.6 // the width of a letter at \scriptsize
)

// LaTeX renders the tables of a document for the booktabs package, each with
// the heading above it in its caption. Paragraphs follow in small print.
func (d Document) LaTeX(w io.Writer) error {
	var out bytes.Buffer
	var heading, macros string
	packages := "booktabs"
	for _, block := range d.withLegends(func(t Table) Table { return t.fit(scriptLetters).Table }) {
		switch b := block.(type) {
		case Heading:
			heading = strings.TrimSuffix(string(b), ".") + "."
		case Paragraph:
			fmt.Fprintf(&out, "\n{\\footnotesize\\noindent %s\\par}\n", latexText(string(b)))
		case Table:
			if len(b.Rows) > pageRows {
				packages = "booktabs,longtable"
			}
			b.fit(scriptLetters).latex(&out, strings.TrimSpace(heading+" "+b.Caption))
		}
	}
	if bytes.Contains(out.Bytes(), []byte(`\replayname`)) {
		macros = nameMacro
	}
	_, err := fmt.Fprintf(w, "%% Needs \\usepackage{%s}.\n%s%s", packages, macros, &out)
	return err
}

// latex writes a float or, if the table is too long for a page, one that breaks.
func (t fitted) latex(out *bytes.Buffer, caption string) {
	size := `\scriptsize`
	if total(t.widths) <= smallLetters {
		size = `\small`
	}
	size += `\setlength{\tabcolsep}{3pt}`
	if caption != "" {
		caption = `\caption{` + latexText(caption) + "}"
	}
	if t.dropped != nil {
		fmt.Fprintf(out, "\n%% Left out to fit the page: %s. --format markdown has every column.", strings.Join(t.dropped, ", "))
	}
	columns, head, rows := t.latexColumns(), t.latexHead(), t.latexRows()
	if len(t.Rows) <= pageRows {
		fmt.Fprintf(out, "\n\\begin{table}\n\\centering%s\n%s\n\\begin{tabular}{%s}\n%s%s\\bottomrule\n\\end{tabular}\n\\end{table}\n", size, caption, columns, head, rows)
		return
	}
	fmt.Fprintf(out, "\n{%s\n\\begin{longtable}{%s}\n%s \\\\\n%s\\endfirsthead\n%[4]s\\endhead\n%s\\bottomrule\n\\end{longtable}}\n", size, columns, caption, head, rows)
}

// latexColumns specifies the columns. One whose cells must wrap is a paragraph of a fixed width.
func (t fitted) latexColumns() string {
	var specs strings.Builder
	for i, unbroken := range t.cellsUnbroken() {
		if t.widths[i] < unbroken {
			fmt.Fprintf(&specs, "p{%.1fpt}", scriptPoints*float64(t.widths[i]))
		} else {
			specs.WriteString(t.Columns[i].latexAlignment())
		}
	}
	return "@{}" + specs.String() + "@{}"
}

func (c Column) latexAlignment() string {
	if c.Numeric {
		return "r"
	}
	return "l"
}

func (t fitted) latexHead() string {
	headers := t.Headers()
	if headers == nil {
		return "\\toprule\n"
	}
	for i := range headers {
		lines := mapped(strings.Split(t.header(i), "\n"), latexText)
		headers[i] = strings.Join(lines, `\\`)
		if len(lines) > 1 {
			headers[i] = `\shortstack[` + t.Columns[i].latexAlignment() + "]{" + headers[i] + "}"
		}
	}
	return "\\toprule\n" + strings.Join(headers, " & ") + " \\\\\n\\midrule\n"
}

func (t fitted) latexRows() string {
	var rows strings.Builder
	unbroken := t.cellsUnbroken()
	for i, row := range t.escapedRows(latexText) {
		for column, width := range t.widths {
			if width < unbroken[column] {
				row[column] = latexParagraph(t.Rows[i][column], width)
			}
		}
		if slices.Contains(t.Groups, i) {
			rows.WriteString("\\midrule\n")
		}
		rows.WriteString(strings.Join(row, " & ") + " \\\\\n")
	}
	return rows.String()
}

// latexParagraph writes a cell that wraps in a column of so many letters. It is ragged on the
// right, and may break within a word that is too long for the column.
func latexParagraph(cell string, width int) string {
	const widestLetters = 0.85         // so large a part of the width fits, if the letters are digits or capitals
	const lastResort = `\penalty100{}` // a break that TeX takes only if it must
	var broken []string
	for _, word := range words(cell) {
		pieces := strings.Split(breakLongLines(word, int(widestLetters*float64(width))), "\n")
		broken = append(broken, strings.Join(mapped(pieces, latexText), lastResort))
	}
	return `\rightskip=0pt plus 1fil\relax ` + strings.Join(broken, " ")
}
