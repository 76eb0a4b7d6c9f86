package table

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func allRows(t *testing.T, table *Table) (rows []Row, err error) {
	t.Helper()
	err = table.Each(t.Context(), func(row *Row) error {
		kept := *row
		kept.Cells = slices.Clone(row.Cells)
		rows = append(rows, kept)
		return nil
	})
	return rows, err
}

// Whatever package encoding/json takes for an array of objects has that many rows.
func FuzzJSON(f *testing.F) {
	for _, seed := range []string{`[{"a":1,"b":{"c":"\"}"}},{"a":[1,{}]}]`, "{\"a\":1}\n{\"a\n", `{"data":{"trips":[{"a":null}]},"x":[1]}`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		var objects []map[string]json.RawMessage
		sound := json.Unmarshal([]byte(content), &objects) == nil && len(objects) > 1 && !slices.ContainsFunc(objects, func(o map[string]json.RawMessage) bool { return o == nil })
		table, err := fromJSON("x", strings.NewReader(content), func(header []string, _ []Row) int { return len(header) }, func(string) {})
		if err != nil {
			if sound && errors.Is(err, errDamaged) {
				t.Error(err)
			}
			return
		}
		rows, err := allRows(t, table)
		if sound && (err != nil || len(rows) != 1+len(objects) || slices.ContainsFunc(rows, func(r Row) bool { return r.Fault != 0 })) {
			t.Errorf("got %+v, %v; want %d rows", rows, err, len(objects))
		}
	})
}

// Whatever package encoding/csv writes comes back as it was.
func FuzzQuotedText(f *testing.F) {
	f.Add("1 Mill St,\nOld Town", `say "hi"`)
	f.Add("a,b\nc,d\ne", "")
	f.Fuzz(func(t *testing.T, a, b string) {
		if both := a + b; strings.ContainsFunc(both, func(r rune) bool { return r < ' ' && r != '\n' || r == ';' || r == '|' }) || !utf8.ValidString(a+" "+b) {
			return
		}
		var out bytes.Buffer
		if err := csv.NewWriter(&out).WriteAll([][]string{{"id", "a", "b"}, {"x", a, b}, {"y", b, a}}); err != nil {
			t.Fatal(err)
		}
		table, err := fromText("x", &out)
		if err != nil {
			t.Fatal(err)
		}
		if rows, err := allRows(t, table); err != nil || len(rows) != 3 || !slices.Equal(rows[1].Strings(), []string{"x", trim(a), trim(b)}) {
			t.Errorf("got %+v, %v", rows, err)
		}
	})
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="3"><c r="B3" s="1"><v>45000.5</v></c><c t="s"><v>0</v></c><c t="inlineStr"><is><r><t>a</t></r><rPh><t>b</t></rPh></is></c></row>`)
	f.Fuzz(func(t *testing.T, content string) {
		s := &sheet{book: &book{strings: []string{"x"}}, formats: []string{"", "d h"}, xml: newXML(strings.NewReader(content), &meter{})}
		for line := 0; ; line = s.row.Line {
			if _, err := s.next(); err != nil {
				if !errors.Is(err, io.EOF) && !errors.Is(err, errDamaged) && !errors.As(err, new(limitError)) {
					t.Error(err)
				}
				return
			}
			if s.row.Line < line {
				t.Errorf("row %d follows row %d", s.row.Line, line)
			}
		}
	})
}
