package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
)

func outcomes(runs []runJSON) (all []string) {
	for _, r := range runs {
		for _, x := range r.Results {
			all = append(all, fmt.Sprint(r.Taxis, r.Seed, r.Metric.Depth, r.Metric.StretchMean, x.Policy, valueOf(x.TreeCost), valueOf(x.GroundCost)))
		}
	}
	slices.Sort(all)
	return all
}

// expectRunsOf checks that a database has just the runs that a command gives in a new one.
func (w *workspace) expectRunsOf(database string, command ...string) {
	w.Helper()
	merged := newWorkspace(w.T)
	merged.file("test.db", readFile(w.T, database))
	if got, want := outcomes(merged.runs("report")), outcomes(newWorkspace(w.T).runs(command...)); !slices.Equal(got, want) {
		w.Errorf("got %d results, and want %d:\n%v\n%v", len(got), len(want), got, want)
	}
}

func TestShardsMergeToTheSweep(t *testing.T) {
	t.Parallel()
	source := newWorkspace(t)
	source.ok("generate", "city", "--rides", "80", "--output", source.path("rides.csv"))
	sweep := []string{"run", source.path("rides.csv"), "--taxis", "2-4", "--seeds", "2", "--alpha", "3,9"}
	for shards, sizes := range map[int][]int{4: {2, 4}, 8: {1, 2}, 13: {0, 1}} {
		w := newWorkspace(t)
		merge := []string{"merge"}
		for i := range shards {
			part := newWorkspace(t)
			if n := len(part.runs(append(sweep, "--shard", fmt.Sprintf("%d/%d", i+1, shards))...)); !slices.Contains(sizes, n) {
				t.Errorf("shard %d of %d has %d runs", i+1, shards, n)
			}
			merge = append(merge, part.db())
		}
		before := readFile(t, merge[1])
		w.ok(merge...)
		once := readFile(t, w.db())
		if w.ok(append(merge, w.db())...); readFile(t, w.db()) != once || readFile(t, merge[1]) != before {
			t.Error("merging changed a source, or merging again the target")
		}
		w.expectRunsOf(w.db(), sweep...)
	}
	source.fails(exitUsage, append(sweep, "--shard", "0/3"), "from 1/8")
	source.fails(exitUsage, []string{"run", "city", "--taxis", "5-2"}, "lower number first")
}

func TestMergeSettlesClashes(t *testing.T) {
	w, other := newWorkspace(t), newWorkspace(t)
	w.ok(words("generate city --rides 50")...)
	other.ok(words("generate city --rides 60")...)
	other.ok(words("run city")...)
	_, _, stderr := w.try("merge", other.db())
	contains(t, stderr, "is called city-2 here")
	contains(t, w.ok("certify", "1"), "city-2", "holds")

	other.ok(words("run city --taxis 3,4")...)
	w.ok(words("run city-2 --taxis 4")...)
	other.query("UPDATE results SET ground_cost = 1 WHERE run_id = 3 RETURNING 1")
	w.fails(exitFailure, []string{"merge", other.db()}, "run 3 of", "run 2 here", "other costs")
	w.fails(exitFailure, []string{"merge", other.path("none.db")}, "no such database")
	if n := len(w.runs("report")); n != 2 {
		t.Errorf("a failed merge left %d runs, want 2", n)
	}
}

func TestMergeTakesFormatOne(t *testing.T) {
	w, old := newWorkspace(t), newWorkspace(t)
	old.file("test.db", readFile(t, "testdata/format1.db"))
	w.ok("merge", old.db())
	if got, want := outcomes(w.runs("report")), outcomes(old.runs("report")); !slices.Equal(got, want) || len(got) == 0 {
		t.Errorf("got %v, want %v", got, want)
	}
	if files, _ := os.ReadDir(old.dir); len(files) != 1 || readFile(t, old.db()) != readFile(t, "testdata/format1.db") {
		t.Error("the source was touched")
	}
}

func TestTwoProcessesStoreEachRunOnce(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.ok(words("generate city --rides 200")...)
	var both sync.WaitGroup
	for range 2 {
		both.Go(func() {
			if out, err := w.process(words("run city --taxis 2-21")...).CombinedOutput(); err != nil {
				t.Errorf("%v: %s", err, out)
			}
		})
	}
	both.Wait()
	if n := len(w.runs("report")); n != 20 {
		t.Errorf("%d runs are stored, want 20", n)
	}
}

func TestAnInterruptedSweepSaysHowToResume(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 300")...)
	w.ok(words("run city --taxis 2,3")...)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	said := &tripwire{trip: interrupt} // the first message is that two runs are stored already
	if code := run(ctx, []string{"--db", w.db(), "run", "city", "--taxis", "2-6"}, nil, io.Discard, said); code != exitInterrupted {
		t.Errorf("exit %d", code)
	}
	contains(t, said.String(), "2 of 5 runs are stored, and the same command resumes")
}

// tripwire calls a function when it is written to.
type tripwire struct {
	strings.Builder
	trip func()
}

func (w *tripwire) Write(text []byte) (int, error) {
	w.trip()
	return w.Builder.Write(text)
}
