package doc

import (
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

type terminal struct {
	strings.Builder
	columns int
}

func (t *terminal) Columns() int { return t.columns }

func TestATableFitsItsTerminal(t *testing.T) {
	table := Table{
		Columns: []Column{{Header: "Name"}, {Header: "Cost", Numeric: true}, {Header: "Extra", Numeric: true, Optional: true}, {Header: "Blank"}},
		Rows:    [][]string{{"a rather long name for a small table of two rows", "1,234 ± 5", "7", ""}, {"b", "6", "8", ""}},
	}.WithoutEmpty()
	for columns, want := range map[int]string{
		100: `Name                                                   Cost  Extra
------------------------------------------------  ---------  -----
a rather long name for a small table of two rows  1,234 ± 5      7
b                                                         6      8
`,
		40: "No room for Extra",
	} {
		out := &terminal{columns: columns}
		if err := (Document{table}).Text(out); err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(out.String()) {
			if utf8.RuneCountInString(line) > columns+1 || strings.HasSuffix(line, "±\n") {
				t.Errorf("too wide for %d columns, or broken in a number: %q", columns, line)
			}
		}
		if !strings.Contains(out.String(), want) {
			t.Errorf("at %d columns:\n%s", columns, out.String())
		}
	}
}

func TestEveryFormatKeepsTextAsText(t *testing.T) {
	const hostile = "<b>|a_b & 5% \\x{y}\x1b"
	d := Document{Heading(hostile), Table{Columns: []Column{{Header: "Name"}}, Rows: [][]string{{hostile}}}, Paragraph(hostile)}
	for want, render := range map[string]func(io.Writer) error{
		`<b>|a_b & 5% \x{y}\x1b`:               d.Text,
		`&lt;b&gt;\|a\_b &amp; 5% \\x{y}\\x1b`: d.Markdown,
		`&lt;b&gt;|a_b &amp; 5% \x{y}\x1b`:     func(w io.Writer) error { return d.HTML(w, "title") },
		`\textless{}b\textgreater{}\textbar{}a\_b \& 5\% \textbackslash{}x\{y\}\textbackslash{}x1b`: d.LaTeX,
	} {
		var out strings.Builder
		if err := render(&out); err != nil || strings.Count(out.String(), want) != 3 {
			t.Errorf("want %s three times in:\n%s%v", want, &out, err)
		}
	}
}

func TestALongLaTeXTableBreaksAcrossPages(t *testing.T) {
	for rows, long := range map[int]bool{pageRows: false, pageRows + 1: true} {
		var out strings.Builder
		err := Document{Table{Columns: []Column{{Header: "Name"}}, Rows: slices.Repeat([][]string{{"a"}}, rows)}}.LaTeX(&out)
		if err != nil || strings.Contains(out.String(), "booktabs,longtable") != long || strings.Contains(out.String(), `\endhead`) != long {
			t.Errorf("%d rows:\n%s%v", rows, &out, err)
		}
	}
}
