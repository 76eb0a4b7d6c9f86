package main

import (
	"bufio"
	"os"
	"reflect"
	"runtime"
	"strings"
	"testing"
)

func TestResultsDoNotDependOnJobs(t *testing.T) {
	sweep := func(jobs string) []runJSON {
		w := newWorkspace(t)
		w.ok(words("generate city --rides 1500")...)
		return w.runs(words("run city --taxis 40,2,9 --depth 3,6 --jobs " + jobs)...)
	}
	if one, four := sweep("1"), sweep("4"); len(one) != 6 || !reflect.DeepEqual(one, four) {
		t.Errorf("one job gave %+v\nfour gave %+v", one, four)
	}
}

func TestRunThatCannotFitIsRefused(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 20000")...)
	w.fails(exitFailure, words("run city --memory 2"), "MB of memory", "--limit")
	if runs := w.runs("report"); len(runs) != 0 {
		t.Errorf("%d runs were stored", len(runs))
	}
	w.ok(words("run city --memory 2 --limit 1000")...)
}

func TestInterruptStoresNothingPartial(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send an interrupt to one process")
	}
	w := newWorkspace(t)
	w.ok(words("generate city --rides 100000 --output " + w.path("rides.csv"))...)
	cmd := w.process("run", w.path("rides.csv"), "--taxis", "500")
	stderr, err := cmd.StderrPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start the process")
	}
	lines := bufio.NewScanner(stderr)
	lines.Scan() // the import's summary: solving comes next
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	var said strings.Builder
	for lines.Scan() {
		said.WriteString(lines.Text() + "\n")
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("got %v, want exit %d", err, exitInterrupted)
	}
	contains(t, said.String(), "interrupted")
	if runs := w.runs("report"); len(runs) != 0 {
		t.Errorf("%d runs were stored", len(runs))
	}
}
