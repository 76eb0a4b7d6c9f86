package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// TestMain lets a test start this binary as the real program.
func TestMain(m *testing.M) {
	if os.Getenv("REPLAY_TEST_MAIN") != "" {
		main()
	}
	os.Exit(m.Run())
}

// allMustRun reports whether no test may be skipped or cut short, as under .ci/run.
func allMustRun() bool { return os.Getenv("REPLAY_TEST_ALL") != "" }

// slow skips a test that takes long, unless all must run.
func slow(t *testing.T) {
	t.Helper()
	if !allMustRun() {
		t.Skip("takes long; set REPLAY_TEST_ALL, or use .ci/run")
	}
}

// lacking skips a test that cannot run here, or fails it if all must run.
func lacking(t *testing.T, what string) {
	t.Helper()
	if allMustRun() {
		t.Fatalf("needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// shared returns the path of a file in the folder of real data that lies beside
// the repository.
func shared(t *testing.T, parts ...string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join(append([]string{"..", "..", "..", "shared"}, parts...)...))
	if _, statErr := os.Stat(path); err != nil || statErr != nil {
		lacking(t, "../shared/"+filepath.Join(parts...))
	}
	return path
}

func installed(t *testing.T, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		lacking(t, name)
	}
	return path
}

// readTable returns the rows of a CSV or TSV file, by header.
func readTable(t *testing.T, path string) []map[string]string {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(readFile(t, path)))
	if filepath.Ext(path) == ".tsv" {
		reader.Comma = '\t'
	}
	records, err := reader.ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s has no rows: %v", path, err)
	}
	var rows []map[string]string
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, header := range records[0] {
			row[header] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func number(t *testing.T, text string) int64 {
	t.Helper()
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// workspace is a folder with a database of its own.
type workspace struct {
	*testing.T
	dir, stdin string
}

func newWorkspace(t *testing.T) *workspace { return &workspace{T: t, dir: t.TempDir()} }

func (w *workspace) path(name string) string { return filepath.Join(w.dir, name) }
func (w *workspace) db() string              { return w.path("test.db") }

func (w *workspace) file(name, content string) string {
	w.Helper()
	if err := os.WriteFile(w.path(name), []byte(content), 0o600); err != nil {
		w.Fatal(err)
	}
	return w.path(name)
}

func (w *workspace) try(args ...string) (code int, stdout, stderr string) {
	var out, errs bytes.Buffer
	code = run(w.Context(), append([]string{"--db", w.db()}, args...), strings.NewReader(w.stdin), &out, &errs)
	return code, out.String(), errs.String()
}

// process returns the command line as a process of its own.
func (w *workspace) process(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(w.Context(), os.Args[0], append([]string{"--db", w.db()}, args...)...)
	cmd.Env = append(os.Environ(), "REPLAY_TEST_MAIN=1")
	return cmd
}

func (w *workspace) ok(args ...string) string {
	w.Helper()
	code, stdout, stderr := w.try(args...)
	if code != exitOK {
		w.Fatalf("replay %v: exit %d: %s", args, code, stderr)
	}
	return stdout
}

// fails expects an exit code, and one line of error that has all the parts.
func (w *workspace) fails(code int, args []string, parts ...string) {
	w.Helper()
	got, stdout, stderr := w.try(args...)
	if got != code || stdout != "" || strings.Count(stderr, "\n") != 1 || strings.Contains(stderr, "internal error") {
		w.Errorf("replay %v: exit %d, want %d with one line of error\nstdout: %s\nstderr: %s", args, got, code, stdout, stderr)
	}
	contains(w.T, stderr, parts...)
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	flowed := strings.Join(strings.Fields(text), " ")
	for _, part := range parts {
		if !strings.Contains(flowed, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func (w *workspace) json(into any, args ...string) {
	w.Helper()
	if err := json.Unmarshal([]byte(w.ok(append(args, "--format", "json")...)), into); err != nil {
		w.Fatal(err)
	}
}

type runJSON struct {
	ID, Rides, Taxis, Seed int64
	LeftOut                int64 `json:"left_out"`
	GroundLoaded           int64 `json:"ground_loaded"`
	LeastFleet             int64 `json:"least_fleet"`
	Trace, Ground, Proof   string
	Speed, Wait, Notice    float64
	Speeds                 []float64
	Scatter                bool
	Metric                 struct {
		Kind, Unit    string
		Depth, Places int64
		StretchMean   float64 `json:"stretch_mean"`
	}
	Results []resultJSON
}

type resultJSON struct {
	Policy                  string
	Served, Lost, Overruled int64
	MoveCost                int64    `json:"move_cost"`
	MeanWait                float64  `json:"mean_wait"`
	MedianWait              float64  `json:"median_wait"`
	IdleShare               float64  `json:"idle_time_share"`
	TookOver                *int64   `json:"took_over"`
	TreeCost                *int64   `json:"tree_cost"`
	UpwardCost              *int64   `json:"tree_upward_cost"`
	TreeRatio               *float64 `json:"tree_ratio"`
	GroundCost              *int64   `json:"ground_cost"`
	GroundLowerBound        *int64   `json:"ground_lower_bound"`
	TreeLowerBound          *int64   `json:"tree_lower_bound"`
	GroundRatio             *float64 `json:"ground_ratio"`
	Bound                   *string
}

func (r runJSON) result(policy string) resultJSON {
	for _, result := range r.Results {
		if result.Policy == policy {
			return result
		}
	}
	return resultJSON{}
}

func (w *workspace) runs(args ...string) []runJSON {
	w.Helper()
	var out struct{ Runs []runJSON }
	w.json(&out, args...)
	return out.Runs
}

// runFolder replays a folder that has rides.csv, tree.csv and start.csv.
func (w *workspace) runFolder(dir string, args ...string) runJSON {
	w.Helper()
	return w.runs(append([]string{
		"run", filepath.Join(dir, "rides.csv"), "--tree", filepath.Join(dir, "tree.csv"), "--start", filepath.Join(dir, "start.csv"),
	}, args...)...)[0]
}

type traceJSON struct {
	Trace       string
	Rows, Rides int64
	Skipped     map[string]int64
	Columns     map[string]string
	Warnings    []string
	LeastFleet  int64 `json:"least_fleet"`
	FirstRides  []struct {
		PickupTime      string `json:"pickup_time"`
		Pickup, Dropoff string
	} `json:"first_rides"`
}

func (w *workspace) trace(args ...string) (out traceJSON) {
	w.Helper()
	w.json(&out, args...)
	return out
}

func words(line string) []string { return strings.Fields(line) }
