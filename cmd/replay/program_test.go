//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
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
	for i, model := range []string{"", "--timed", "--speed 20", "--wait 5m", ""} {
		r := w.runs(append(args, words(model)...)...)[0]
		want := *r.result("nearest").GroundCost
		if *r.result("mine").GroundCost != want || *r.result("guard:mine").GroundCost != want || *r.result("rested").GroundCost == want || r.ID != int64(i+1) {
			t.Errorf("%q: got %+v", model, r)
		}
	}
}

// holdsInPython holds each ride for 20 seconds, and checks what it is told against its own books.
const holdsInPython = `import json, math, sys
setup = json.loads(input())
assert setup["wait"] == 300000 and setup["notice"] == 0
free, seen, woken = {}, [], 0
for line in sys.stdin:
    m = json.loads(line)
    free.update((s["taxi"], s["free"]) for s in m["sent"])
    seen += [ride["ride"] for ride in m["lost"] if ride["ride"] not in seen]
    if "held" not in m:
        assert m["ride"] == len(seen) and m["now"] == m["pickup_time"]
        seen.append(m["ride"])
        print(json.dumps({"hold": True, "wake_in": 20000}), flush=True)
        continue
    serve = []
    for ride in m["held"]:
        arrive = lambda t: max(m["now"], free.get(t, 0)) + math.ceil(3600 * ride["approaches"][t] / ride["speed"])
        able = [t for t, d in enumerate(ride["approaches"]) if d is not None and t not in [s["taxi"] for s in serve]]
        assert all(arrive(t) <= ride["pickup_time"] + setup["wait"] for t in able)
        serve += [{"ride": ride["ride"], "taxi": min(able, key=arrive)}] if able else []
    print(json.dumps({"serve": serve}), flush=True)
print("saw", len(seen), "rides", file=sys.stderr)
`

func TestAProgramHoldsRidesAndMovesTaxis(t *testing.T) {
	t.Parallel()
	w, python := newWorkspace(t), installed(t, "python3")
	w.ok(words("generate city --rides 600")...)
	code, _, stderr := w.try("run", "city", "--wait", "5m", "--reposition", "none", "--taxis", "25", "--optimum", "none", "--policy", "soonest",
		"--program", "holds="+python+" "+w.file("holds.py", holdsInPython), "--program", "homing="+python+" "+filepath.Join(repository, "examples", "homing.py"))
	if code != exitOK || !strings.HasPrefix(stderr, "saw ") {
		t.Fatalf("exit %d: %s", code, stderr)
	}
	r := w.runs("report")[0]
	soonest, holds, homing := r.result("soonest"), r.result("holds"), r.result("homing")
	if holds.Overruled != 0 || holds.MedianWait < soonest.MedianWait || 10*holds.Served < 9*soonest.Served || holds.MoveCost != 0 {
		t.Errorf("holds has %+v, and soonest %+v", holds, soonest)
	}
	if homing.Overruled != 0 || homing.MoveCost == 0 || homing.Served <= soonest.Served {
		t.Errorf("homing has %+v, and soonest %+v", homing, soonest)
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
	code, _, stderr := w.try("run", "city", "--program", `bad=printf 'Traceback:\n  File "x"\n\tout of \033ideas' >&2; exit 3`)
	if want := "Traceback:\n  File \"x\"\n\tout of \\x1bideas\nreplay: policy bad: ride 1: the program ended early, with exit status 3\n"; code != exitFailure || stderr != want {
		t.Errorf("exit %d, with\n%s", code, stderr)
	}
	w.fails(exitUsage, []string{"run", "city", "--program", "dc=true"}, "taken by a built-in")
	w.fails(exitUsage, []string{"run", "city", "--program", "python3 mine.py"}, "a name and a command")
	if stored := w.runs("report"); len(stored) != 0 {
		t.Errorf("%d runs were stored", len(stored))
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
	slow(t)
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

func TestAnEditedProgramGetsItsOwnRow(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 50")...)
	runWith := func(taxi, seed string) {
		script := w.file("mine.sh", `read setup; while read ride; do echo '{"taxi":`+taxi+`}'; done`)
		w.ok("run", "city", "--policy", "dc", "--seed", seed, "--program", "mine=sh "+script)
	}
	runWith("0", "1")
	runWith("1", "2")
	runWith("1", "3")
	contains(t, w.ok("report"), "1 10 mine@1", "2 10 mine@2", "3 10 dc", "mine@2 is mine as it was in runs 2-3", "dc (mean of 3 seeds) drives", "mine@1 (1 seed) drives")
	contains(t, w.ok("report", "2-3"), "2 10 mine ", "mine is taken to be one program in runs 2-3")
}

func TestAProgramDoesNotOutliveASignal(t *testing.T) {
	t.Parallel()
	for _, sig := range []syscall.Signal{syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGTERM} {
		w := newWorkspace(t)
		w.ok(words("generate city --rides 20")...)
		// The sleeper holds a pipe open for as long as it lives.
		if err := syscall.Mkfifo(w.path("alive"), 0o600); err != nil {
			t.Fatal(err)
		}
		cmd := w.process("run", "city", "--program", "mine=sleep 60 >"+w.path("alive")+" & wait")
		// Under nohup, this process ignores SIGHUP, and its child would too. A handler is not inherited.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		alive, err := os.Open(w.path("alive"))
		if err != nil {
			t.Fatal(err)
		}
		began := time.Now()
		_ = cmd.Process.Signal(sig) // the exit code tells if it failed
		_, _ = io.Copy(io.Discard, alive)
		alive.Close()
		if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted || time.Since(began) > 50*time.Second {
			t.Errorf("after %v: exit %d, and the program lived on for %v", sig, cmd.ProcessState.ExitCode(), time.Since(began))
		}
	}
}

func TestNohupIsObeyed(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 20")...)
	w.script(`trap '' HUP; replay run city --db test.db --program 'mine=kill -HUP $PPID; sleep 0.2; read setup; while read ride; do echo {\"taxi\":0}; done'`)
	if runs := w.runs("report"); len(runs) != 1 {
		t.Errorf("%d runs were stored", len(runs))
	}
}
