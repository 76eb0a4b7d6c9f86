package main

import (
	"fmt"
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"
)

func itoa(n int64) string { return strconv.FormatInt(n, 10) }

// On the line a –2– b –3– c, with taxis at a and c, a pickup at b draws both
// in by 2. The first serves, and ends at a; the second then needs 2 to get back.
const (
	lineTree  = "node,parent,weight\nb,,0\na,b,2\nc,b,3\n"
	lineStart = "node\na\nc\n"
	lineRides = "pickup,dropoff\nb,a\nc,c\n"
)

func (w *workspace) line() runJSON {
	w.Helper()
	w.file("tree.csv", lineTree)
	w.file("start.csv", lineStart)
	w.file("rides.csv", lineRides)
	return w.runFolder(w.dir)
}

func TestWorkedExample(t *testing.T) {
	w := newWorkspace(t)
	r := w.line()
	if dc := r.result("dc"); *dc.TreeCost != 6 || *dc.GroundCost != 2 || *r.result("opt").TreeCost != 2 || *dc.TreeRatio != 3 || *dc.Bound != "3" {
		t.Errorf("got %s", w.ok("report", "--format", "json"))
	}
	contains(t, w.ok("report"), "dc 6 3.00 3 2.00 75.0% 2", "dc 2 1.00 50.0% 0 0 2")
	contains(t, w.ok("report", "1", "--format", "markdown"), "| 1 | 2 | dc | 6 | 3.00 | 3 |")
	contains(t, w.ok("report", "--format", "csv"), "1,rides,2,2,1,tree,1,unit,dc,6,3,3,2,")
}

func TestLifeOfATrace(t *testing.T) {
	w := newWorkspace(t)
	if got := w.trace(words("generate city --rides 300 --name town")...); got.Trace != "town" || got.Rows != 300 || got.Rides != 300 {
		t.Errorf("generated %+v", got)
	}
	first := w.runs(words("run town --taxis 3,5")...)
	if len(first) != 2 || first[0].ID != 1 || first[0].Taxis != 3 || first[1].ID != 2 || first[1].Rides != 300 {
		t.Fatalf("got runs %+v", first)
	}
	if stored := w.runs("report"); !reflect.DeepEqual(stored, first) {
		t.Errorf("report gave %+v, want %+v", stored, first)
	}
	contains(t, w.ok("list"), "town 300 0 coordinates 2")
	contains(t, w.ok("show", "town"), "300 = 300 rides + 0 skipped", "Runs 1-2")
	contains(t, w.ok("remove", "town"), "2 runs")
	w.fails(exitFailure, words("show town"), `"town" not found`)
	w.fails(exitFailure, words("report 1"), "run 1 not found")
	w.fails(exitFailure, words("run town"), "no such file, and no such trace")
}

func TestExportReplaysToTheSameTreeCosts(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 400")...)
	w.ok(words("generate uniform --rides 400")...)
	w.ok(words("generate elevator --rides 400 --floors 300")...)
	for _, line := range []string{"city", "city --alpha 3", "uniform --metric mst", "elevator", "elevator --depth 3"} {
		r := w.runs(words("run --taxis 7 " + line)...)[0]
		dir := w.path(itoa(r.ID))
		w.ok("export", itoa(r.ID), "--dir", dir)
		again := w.runFolder(dir)
		for _, policy := range []string{"dc", "opt"} {
			if got, want := *again.result(policy).TreeCost, *r.result(policy).TreeCost; got != want || want == 0 {
				t.Errorf("%s: %s costs %d when replayed, and %d at first", line, policy, got, want)
			}
		}
	}
}

func TestExportKeepsOtherFiles(t *testing.T) {
	w := newWorkspace(t)
	w.line()
	w.file("tree.csv", "my notes")
	w.fails(exitFailure, []string{"export", "1", "--dir", w.dir}, "exists", "--force")
	if got := readFile(t, w.path("tree.csv")); got != "my notes" {
		t.Errorf("tree.csv became %q", got)
	}
	w.ok("export", "1", "--dir", w.dir, "--force")
	w.fails(exitUsage, []string{"report", "--output", w.db()}, "is the database")
}

func TestSeedDecidesEverything(t *testing.T) {
	costs := func(generate, run string) int64 {
		w := newWorkspace(t)
		w.ok(words("generate city --rides 200 --seed " + generate)...)
		return *w.runs(words("run city --seed " + run)...)[0].result("dc").TreeCost
	}
	if base := costs("10", "10"); base != costs("010", "010") || base == costs("8", "10") || base == costs("10", "8") {
		t.Error("want equal costs for equal seeds, and different ones for others")
	}
}

func TestGeneratedTwinsKeepTheirNames(t *testing.T) {
	w := newWorkspace(t)
	for _, name := range words("a b a") {
		w.ok(words("generate city --rides 50 --name " + name)...)
	}
	if a, b := w.runs("run", "a")[0], w.runs("run", "b")[0]; b.Trace != "b" || !reflect.DeepEqual(a.Results, b.Results) {
		t.Errorf("got %+v and %+v", a, b)
	}
}

func TestSmallestInputs(t *testing.T) {
	for name, rides := range map[string]string{
		"one ride":  "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n50.1,8.6,50.2,8.7\n",
		"one place": "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n50.1,8.6,50.1,8.6\n50.1,8.6,50.1,8.6\n",
	} {
		for _, metric := range []string{"hst", "mst"} {
			w := newWorkspace(t)
			dc := w.runs("run", w.file("rides.csv", rides), "--taxis", "50", "--metric", metric)[0].result("dc")
			if *dc.TreeCost != 0 || dc.TreeRatio != nil {
				t.Errorf("%s on %s: cost %d and ratio %v, want 0 and null", name, metric, *dc.TreeCost, dc.TreeRatio)
			}
			contains(t, w.ok("report"), "n/a")
		}
	}
}

func TestBadInputChangesNothing(t *testing.T) {
	w := newWorkspace(t)
	w.line()
	before := readFile(t, w.db())
	for _, c := range []struct{ file, content, where, cause string }{
		{"tree", "node,parent,weight\nb,,0\na,c,1\nc,a,1\n", "tree.csv:3", "cycle"},
		{"tree", "node,parent,weight\na,b,1\nb,c,1\nc,a,1\n", "tree.csv:2", "cycle"},
		{"tree", "node,parent,weight\nb,,0\na,,0\n", "tree.csv:3", "two roots"},
		{"tree", "node,parent,weight\nb,,0\na,b,0\n", "tree.csv:3", "must be positive"},
		{"tree", "node,parent,weight\nb,,0\na,b,-4\n", "tree.csv:3", "must be positive"},
		{"tree", "node,parent,weight\nb,,0\na,b,1.5\n", "tree.csv:3", "not a whole number"},
		{"tree", "node,parent,weight\nb,,0\na,b,far\n", "tree.csv:3", "not a number"},
		{"tree", "node,parent,weight\nb,,0\na,x,1\n", "tree.csv:3", `"x" is not a node`},
		{"tree", "node,parent,weight\nb,,0\na,b,1\na,b,2\n", "tree.csv:4", "also on line 3"},
		{"tree", "node,parent\nb,\n", "tree.csv:1", `no "weight" column`},
		{"tree", "node,parent,weight\nb,,0\na,b,1\nc,b,99999999999999999999\n", "tree.csv:4", "overflow"},
		{"tree", "node,parent,weight\nb,,0\na,b,1\nc,b,9000000000000000000\n", "tree.csv:4", "overflow"},
		{"tree", "node,parent,weight\nb,,0\na,b,1\nc,b,1000000000000000000\n", "tree.csv:4", "overflow"},
		{"rides", "pickup,dropoff\na,b\nb,nowhere\n", "rides.csv:3", `"nowhere" is not a vertex`},
		{"rides", "pickup,dropoff\n", "rides.csv:1", "no usable rides"},
		{"rides", "pickup,dropoff\na,\n,b\n", "rides.csv:2", "no usable rides"},
		{"rides", "", "rides.csv", "no usable rides"},
		{"start", "node\na\nnowhere\n", "start.csv:3", `"nowhere" is not a vertex`},
		{"start", "node\n", "start.csv", "no taxis"},
	} {
		files := map[string]string{"tree": lineTree, "start": lineStart, "rides": lineRides + "a,a\n"}
		files[c.file] = c.content
		w.fails(exitFailure, []string{
			"run", w.file("rides.csv", files["rides"]), "--tree", w.file("tree.csv", files["tree"]), "--start", w.file("start.csv", files["start"]),
		}, c.where+":", c.cause)
		if readFile(t, w.db()) != before {
			t.Fatalf("%q changed the database", c.content)
		}
	}
}

func TestForeignDatabaseIsLeftAlone(t *testing.T) {
	w := newWorkspace(t)
	for _, content := range []string{"x", strings.Repeat("notes\n", 500)} {
		w.file("test.db", content)
		w.fails(exitFailure, words("generate city --rides 5"), "test.db", "not a replay database")
		if readFile(t, w.db()) != content {
			t.Error("the file was changed")
		}
	}
}

func TestWrongCalls(t *testing.T) {
	w := newWorkspace(t)
	for _, line := range []string{
		"run x --taxis 0", "run x --taxis 5,0", "run x --taxis many", "run x --depth 0", "run x --alpha 1", "run x --depth 2 --alpha 2",
		"run x --metric mst --depth 2", "run x --limit 0", "run x --seeds 0", "run x --taxis 1.2x", "run x --timed --taxis 0x", "run x --cell 0", "run x --from soon", "run", "run x --bogus",
		"import x --column nonsense=a", "import x --column pickup", "generate forest", "generate city --rides 0", "report one", "export 1", "fly",
		"list --db other.db", "remove", "remove city --run 1", "remove --run first",
	} {
		w.fails(exitUsage, words(line))
	}
	if _, err := os.Stat(w.db()); err == nil {
		t.Error("a wrong call created the database")
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	w := newWorkspace(t)
	for field := range reflect.TypeFor[cli]().Fields() {
		if _, isCommand := field.Tag.Lookup("cmd"); isCommand {
			name := strings.ToLower(field.Name)
			_, example, _ := strings.Cut(w.ok(name, "--help"), "Example")
			contains(t, example, "replay "+name)
		}
	}
}

func TestProcessExitCodes(t *testing.T) {
	w := newWorkspace(t)
	for line, want := range map[string]int{"policies": exitOK, "show nothing": exitFailure, "run x --taxis 0": exitUsage} {
		cmd := w.process(words(line)...)
		if err := cmd.Run(); cmd.ProcessState.ExitCode() != want {
			t.Errorf("replay %s: %v, want exit %d", line, err, want)
		}
	}
}

// Two taxis stand at a and c. Rides alternate between a and b, which is close by, so the
// nearest taxi shuttles for ever, where the optimum fetches the one from c once.
func shuttle(w *workspace, rides int, far int) []string {
	tree := fmt.Sprintf("node,parent,weight\na,,0\nb,a,1\nc,b,%d\n", far)
	log := "pickup,dropoff\n" + strings.Repeat("b,b\na,a\n", rides/2)
	return []string{"run", w.file("shuttle.csv", log), "--tree", w.file("tree.csv", tree), "--start", w.file("start.csv", "node\na\nc\n")}
}
