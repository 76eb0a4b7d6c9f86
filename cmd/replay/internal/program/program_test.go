//go:build unix

package program

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/policy"
	"example.com/replay/importers"
)

func play(t *testing.T, command string, scope replay.Scope, patience time.Duration) error {
	t.Helper()
	trace, err := importers.City(300, 1)
	if err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	in := engine.Input{Trace: trace, Scope: scope, Policies: []policy.Definition{Definition("mine", command, patience, &stderr)}}
	_, err = engine.Run(t.Context(), in, replay.Params{Policies: []string{"mine"}, Optima: replay.NoOptimum})
	if err != nil {
		err = fmt.Errorf("%w; its last words: %s", err, &stderr)
	}
	return err
}

func expectError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want %q", err, part)
		}
	}
}

func TestFaultsAreExplained(t *testing.T) {
	const always = `while read ride; do echo '{"taxi":0}'; done`
	for command, parts := range map[string][]string{
		`read setup; read ride; echo '{"taxi":0}'; echo out of ideas >&2; exit 3`: {"ride 2", "exit status 3", "last words: out of ideas"},
		`no-such-command`:                       {"ride 1", "exit status 127", "not found"},
		`echo hello; cat >/dev/null`:            {"ride 1", `printed "hello"`},
		`echo '{}'; cat >/dev/null`:             {`such as {"taxi": 3}`},
		`echo '{"taxi":99}'; cat >/dev/null`:    {"named taxi 99"},
		`tr '\0' x </dev/zero & cat >/dev/null`: {"too long"},
		`echo hm >&2; read setup; ` + always:    {"which is busy", "last words: hm"},
	} {
		expectError(t, play(t, command, replay.Scope{Timed: true}, time.Minute), append(parts, "policy mine")...)
	}
	for reply, part := range map[string]string{
		`{"taxi":0,"hold":true}`: "both named a taxi", `{"taxi":0,"drive":[{"taxi":1}]}`: `needs "taxi" and "to"`,
		`{"taxi":0,"wake_in":1}`: "was woken", `{"taxi":0,"wake_in":1e300}`: "at most a year", `{"taxi":0,"wake_in":0}`: "must be above 0",
		`{"taxi":0,"wake":1}'; echo '{}`: `unknown field "wake", to no effect`, `{"taxi":0,"moves":[{}]}'; echo '{}`: `"moves" on the tree, to no effect`,
	} {
		expectError(t, play(t, `read setup; while read line; do echo '`+reply+`'; done`, replay.Scope{Speed: 20, Wait: replay.Hour}, time.Minute), part)
	}
	expectError(t, play(t, always, replay.Scope{}, time.Minute), "first line gets no reply")
}

func TestAProgramThatHangsIsKilledWithItsChildren(t *testing.T) {
	file := filepath.Join(t.TempDir(), "pid")
	expectError(t, play(t, "echo thinking >&2; sleep 100 & echo $! >"+file+"; wait", replay.Scope{}, time.Second), "ride 1", "no reply in 1s", "thinking")
	pid, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	// A process that has ended may linger as a zombie, which has no command line.
	if line, _ := os.ReadFile("/proc/" + strings.TrimSpace(string(pid)) + "/cmdline"); len(line) > 0 {
		t.Errorf("%q is still running", line)
	}
}

func TestTheVersionFollowsTheFilesThatACommandNames(t *testing.T) {
	home := t.TempDir()
	t.Chdir(home)
	t.Setenv("HOME", home)
	if err := os.Mkdir("sub", 0o700); err != nil {
		t.Fatal(err)
	}
	for command, file := range map[string]string{
		"python3 a.py": "a.py", `python3 "my rule.py" 3`: "my rule.py", `sh my\ rule.sh|cat`: "my rule.sh", "./rule --weights=w.json": "w.json",
		"python3 ~/b.py": "b.py", "python3 $HOME/c.py": "c.py", "cd sub && python3 d.py": "sub/d.py", "python3 -m sub.e": "sub/e.py",
		"python3 a.py 2> log.txt": "",
	} {
		var versions []string
		for _, content := range []string{"one", "one", "two"} {
			if err := os.WriteFile(cmp.Or(file, "log.txt"), []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
			versions = append(versions, version(command))
		}
		if versions[0] != versions[1] || (versions[1] != versions[2]) != (file != "") || version(command+" 1") == versions[2] {
			t.Errorf("%s has the versions %q", command, versions)
		}
	}
}
