//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/replay"
	"example.com/replay/cmd/replay/internal/program"
	"example.com/replay/engine"
	"example.com/replay/engine/policy"
	"example.com/replay/importers"
)

const nearestInPython = `import json, sys
setup = json.loads(input())
assert len(setup["start"]) == setup["taxis"] and setup["seed"] == 1 and len(setup["tree"]["parents"]) > len(setup["places"])
for line in sys.stdin:
    ride = json.loads(line)
    assert ride["dropoff_time"] > ride["pickup_time"] and setup["places"][ride["pickup"]]["x"] is not None
    print(json.dumps({"taxi": min((d, t) for t, d in enumerate(ride["approaches"]) if d is not None)[1]}), flush=True)
`

func TestAProgramDecidesInEveryModel(t *testing.T) {
	t.Parallel()
	w, python := newWorkspace(t), installed(t, "python3")
	w.ok(words("generate city --rides 300")...)
	args := []string{
		"run", "city", "--optimum", "none", "--policy", "nearest,mine,guard:mine", "--program", "mine=" + python + " " + w.file("mine.py", nearestInPython),
		"--program", "rested=" + python + " " + filepath.Join(repository, "examples", "rested.py"),
	}
	for i, model := range []string{"", "--timed", "--speed 20", ""} {
		r := w.runs(append(args, words(model)...)...)[0]
		want := *r.result("nearest").GroundCost
		if *r.result("mine").GroundCost != want || *r.result("guard:mine").GroundCost != want || *r.result("rested").GroundCost == want || r.ID != int64(i+1) {
			t.Errorf("%q: got %+v", model, r)
		}
	}
}

func TestAProgramsMovesCountOnTheTree(t *testing.T) {
	w := newWorkspace(t)
	r := w.runs(append(shuttle(w, 2, 9), "--program", `mover=read setup; while read ride; do echo '{"taxi":0,"moves":[{"taxi":1,"distance":3}]}'; done`)...)[0]
	if got := r.result("mover"); *got.TreeCost != 2+6 || *got.GroundCost != 2 {
		t.Errorf("got %d on the tree, and %d on the ground", *got.TreeCost, *got.GroundCost)
	}
}

func TestAFaultyProgramLeavesNothing(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.ok(words("generate city --rides 300")...)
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
		w.fails(exitFailure, []string{"run", "city", "--timed", "--optimum", "none", "--program", "bad=" + command}, append(parts, "policy bad")...)
	}
	w.fails(exitFailure, []string{"run", "city", "--optimum", "none", "--program", "eager=" + always}, "first line gets no reply")
	w.fails(exitUsage, []string{"run", "city", "--program", "dc=true"}, "taken by a built-in")
	w.fails(exitUsage, []string{"run", "city", "--program", "python3 mine.py"}, "a name and a command")
	if stored := w.runs("report"); len(stored) != 0 {
		t.Errorf("%d runs were stored", len(stored))
	}
}

func TestAProgramThatHangsIsKilledWithItsChildren(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	trace, err := importers.Uniform(10, 1)
	if err != nil {
		t.Fatal(err)
	}
	hangs := program.Definition("hangs", "echo thinking >&2; sleep 100 & echo $! >"+w.path("pid")+"; wait", time.Second)
	_, err = engine.Run(t.Context(), engine.Input{Trace: trace, Policies: []policy.Definition{hangs}}, replay.Params{Policies: []string{"hangs"}})
	if err == nil {
		t.Fatal("it ran")
	}
	contains(t, err.Error(), "ride 1", "no reply in 1s", "thinking")
	// A process that has ended may linger as a zombie, which has no command line.
	if line, _ := os.ReadFile("/proc/" + strings.TrimSpace(readFile(t, w.path("pid"))) + "/cmdline"); len(line) > 0 {
		t.Errorf("%q is still running", line)
	}
}

// script runs a shell script in the workspace, with this binary on the path as replay.
func (w *workspace) script(text string, launcher ...string) {
	w.Helper()
	self, err := os.Executable()
	if err != nil || os.Symlink(self, w.path("replay")) != nil {
		w.Fatal("cannot link to the program")
	}
	line := append(launcher, "/bin/sh", "-ec", text)
	cmd := exec.CommandContext(w.Context(), line[0], line[1:]...)
	cmd.Dir, cmd.Env = w.dir, append(os.Environ(), "REPLAY_TEST_MAIN=1", "HOME="+w.dir, "PATH="+w.dir+":"+os.Getenv("PATH")+":/usr/sbin")
	if out, err := cmd.CombinedOutput(); err != nil {
		w.Fatalf("%v\n%s", err, out)
	}
}

func TestSweepWithGNUParallel(t *testing.T) {
	t.Parallel()
	installed(t, "parallel")
	w := newWorkspace(t)
	w.ok("generate", "city", "--rides", "100", "--output", w.path("rides.csv"), "--name", "source")
	_, rest, _ := strings.Cut(readFile(t, filepath.Join(repository, "docs", "research.md")), "\nparallel ")
	lines, _, _ := strings.Cut(rest, "```")
	w.script("parallel " + lines)
	w.expectRunsOf(w.path("all.db"), "run", w.path("rides.csv"), "--taxis", "2-9", "--seeds", "3")
}

func TestSweepOnSlurmSurvivesAKilledTask(t *testing.T) {
	t.Parallel()
	installed(t, "sbatch")
	if exec.CommandContext(t.Context(), "unshare", "--net", "true").Run() != nil {
		lacking(t, "the right to make a network namespace")
	}
	w := newWorkspace(t)
	w.ok("generate", "city", "--rides", "1000", "--output", w.path("rides.csv"), "--name", "source")
	w.file("sweep.sbatch", readFile(t, filepath.Join(repository, "examples", "sweep.sbatch")))
	w.script(`
		sweep="sweep.sbatch 2 rides.csv --taxis 2-13 --seeds 2 --optimum ground"
		job=$(sbatch --parsable --array 1-2 $sweep)
		for _ in $(seq 1200); do [ -s shard-2.db ] && break; sleep 0.05; done
		scancel --batch --signal KILL "${job}_2"
		while [ -n "$(squeue --noheader)" ]; do sleep 0.2; done
		[ "$(replay report --db shard-2.db --format csv | grep -c ,opt,)" -lt 12 ]
		job=$(sbatch --parsable --array 1-2 $sweep)
		while [ -n "$(squeue --noheader)" ]; do sleep 0.2; done
		replay merge shard-*.db --db all.db`, shared(t, "peers", "with-slurm.sh"))
	w.expectRunsOf(w.path("all.db"), "run", w.path("rides.csv"), "--taxis", "2-13", "--seeds", "2", "--optimum", "ground")
}
