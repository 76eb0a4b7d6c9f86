package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"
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

// testdata has a database of each released format, made from synthetic rides,
// and beside it what that release printed for some commands. Neither changes.
func TestEveryFormatStillOpens(t *testing.T) {
	const tables = `SELECT group_concat(s.name || '.' || c.name || ' ' || c.type, ', ' ORDER BY s.name, c.name)
		FROM sqlite_schema s, pragma_table_info(s.name) c WHERE s.type = 'table'`
	fresh := newWorkspace(t)
	fresh.ok("list")
	paths, _ := filepath.Glob("testdata/format*.db")
	if len(paths) == 0 || fresh.query("PRAGMA user_version") != itoa(int64(len(paths))) {
		t.Fatalf("%d formats are kept, and the current one is %s", len(paths), fresh.query("PRAGMA user_version"))
	}
	for _, path := range paths {
		w := newWorkspace(t)
		w.file("test.db", readFile(t, path))
		var printed map[string]any
		if err := json.Unmarshal([]byte(readFile(t, strings.TrimSuffix(path, ".db")+".json")), &printed); err != nil {
			t.Fatal(err)
		}
		for command, want := range printed {
			var got any
			if w.json(&got, words(command)...); !includes(got, want) {
				t.Errorf("%s: replay %s gives\n%v\nwant\n%v", path, command, got, want)
			}
		}
		if w.query(tables) != fresh.query(tables) {
			t.Errorf("%s: once opened, its tables differ from schema.sql", path)
		}
		contains(t, w.page(), "<svg")
		w.checkWhole(path)
	}
}
