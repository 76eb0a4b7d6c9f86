package main

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
)

// includes reports whether got has all that want has. Objects may have gained fields.
func includes(got, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for key, value := range want {
			if field, ok := object[key]; !ok || !includes(field, value) {
				return false
			}
		}
		return object != nil
	case []any:
		list, ok := got.([]any)
		for i := 0; ok && i < len(want); i++ {
			ok = len(list) == len(want) && includes(list[i], want[i])
		}
		return ok
	}
	return got == want
}

// schema lists each column, constraint and index of the database, with its table.
func (w *workspace) schema() []string {
	w.Helper()
	script := w.query("SELECT group_concat(sql, char(10) || ';;') FROM sqlite_schema")
	script = regexp.MustCompile(`--.*|"`).ReplaceAllString(script, "")
	var clauses []string
	for statement := range strings.SplitSeq(script, ";;") {
		name, body, _ := strings.Cut(statement, "(")
		start, depth := 0, 1
		for i, r := range body + "," {
			depth += map[rune]int{'(': 1, ')': -1}[r]
			if r == ',' && depth <= 1 || r == ')' && depth == 0 {
				clauses = append(clauses, strings.Join(words(name+": "+body[start:i]), " "))
				start = i + 1
			}
		}
	}
	slices.Sort(clauses)
	return clauses
}

// testdata has a database of each released format, made from synthetic rides,
// and beside it what that release printed for some commands. Neither changes.
func TestEveryFormatStillOpens(t *testing.T) {
	fresh := newWorkspace(t)
	fresh.line()
	paths, _ := filepath.Glob("testdata/format*.db")
	// The current format may still change until it is released. Every earlier one has been.
	if newest := number(t, fresh.query("PRAGMA user_version")); len(paths) == 0 || int64(len(paths)) < newest-1 {
		t.Fatalf("%d formats are kept, and the current one is %d", len(paths), newest)
	}
	for _, path := range paths {
		var printed map[string]any
		if err := json.Unmarshal([]byte(readFile(t, strings.TrimSuffix(path, ".db")+".json")), &printed); err != nil {
			t.Fatal(err)
		}
		w := newWorkspace(t)
		w.file("test.db", readFile(t, path))
		for _, state := range []string{"as it is", "upgraded"} {
			for command, want := range printed {
				var got any
				if w.json(&got, words(command)...); !includes(got, want) {
					t.Errorf("%s, %s: replay %s gives\n%v\nwant\n%v", path, state, command, got, want)
				}
			}
			contains(t, w.page(), "<svg")
			w.ok(words("generate uniform --rides 5")...)
			w.ok("remove", "uniform")
		}
		if diff := udiff.Unified("schema.sql", path, strings.Join(fresh.schema(), "\n"), strings.Join(w.schema(), "\n")); diff != "" {
			t.Errorf("once upgraded, the schema differs:\n%s", diff)
		}
		w.checkWhole(path)
	}
	contains(t, strings.Join(fresh.schema(), "; "), "runs : taxis INTEGER NOT NULL CHECK (taxis > 0);", "runs_by_key ON runs : key;", "ride_blocks : STRICT;")
}
