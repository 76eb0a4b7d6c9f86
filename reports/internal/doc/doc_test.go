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

func TestAWideTableWrapsHeadersAndThenDropsColumns(t *testing.T) {
	table := Table{Columns: []Column{{Header: "Policy"}}, Rows: [][]string{{"nearest"}}}
	for _, header := range []string{"Mean wait s", "Approach km", "Move km", "Overruled"} {
		table.Columns = append(table.Columns, Column{Header: header, Numeric: true, Note: header + " is explained."})
		table.Rows[0] = append(table.Rows[0], "12")
	}
	for columns, want := range map[int]string{
		42: "Policy Mean Approach Move Overruled wait s km km",
		41: "No room for Overruled; --format markdown has every column.",
	} {
		out := &terminal{columns: columns}
		if err := (Document{table, Legend{}}).Text(out); err != nil {
			t.Fatal(err)
		}
		flowed := strings.Join(strings.Fields(out.String()), " ")
		widest := slices.MaxFunc(strings.Split(out.String(), "\n"), func(a, b string) int { return len(a) - len(b) })
		if !strings.Contains(flowed, want) || len(widest) > columns || strings.Contains(flowed, "Overruled is explained") != (columns == 42) {
			t.Errorf("at %d columns:\n%s", columns, out)
		}
	}
}

func TestNamesInAnAnswerAreMarkedAndEscaped(t *testing.T) {
	got := markNames(Answer{Text: "Under <a>, (match:30s) and b.c; not ab.", Names: []string{"<a>", "match:30s", "b.c", "b"}})
	if want := "Under <b>&lt;a&gt;</b>, (<b>match:30s</b>) and <b>b.c</b>; not ab."; string(got) != want {
		t.Errorf("got %s", got)
	}
}

func TestALongNameIsBrokenButANumberIsNot(t *testing.T) {
	table := Table{Columns: []Column{{Header: "Name"}, {Header: "Bound", Numeric: true}}, Rows: [][]string{{strings.Repeat("x", 50), "203,366,882,995"}}}
	out := &terminal{columns: 40}
	want := strings.Repeat("x", 23) + "  203,366,882,995\n" + strings.Repeat("x", 23) + "\nxxxx\n"
	if err := (Document{table}).Text(out); err != nil || !strings.HasSuffix(out.String(), want) {
		t.Errorf("got:\n%s%v", out, err)
	}
}
