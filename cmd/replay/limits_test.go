package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

func TestRunThatCannotFitIsRefused(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 20000")...)
	w.fails(exitFailure, words("run city --memory 2"), "MB of memory", "--limit")
	if runs := w.runs("report"); len(runs) != 0 {
		t.Errorf("%d runs were stored", len(runs))
	}
	w.ok(words("run city --memory 2 --limit 1000 --jobs 1")...)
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

// Under each limit, the run either ends well or is refused in one line.
func TestUlimitOnDataIsObeyed(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux says how much of the limit is used")
	}
	t.Parallel()
	w := newWorkspace(t)
	log := w.chain(12_000)
	for flags, want := range map[string]string{"--optimum none": "12001 places need about 550 MB", "--limit 500": "500 rides"} {
		cmd := w.process(append([]string{"run", log, "--roads", log}, words(flags)...)...)
		limited := exec.CommandContext(t.Context(), installed(t, "sh"), append([]string{"-c", `ulimit -d 400000 && exec "$@"`, "sh"}, cmd.Args...)...)
		limited.Env = cmd.Env
		out, _ := limited.CombinedOutput()
		if contains(t, string(out), want); strings.Contains(string(out), "goroutine") {
			t.Errorf("%s ends in a dump", flags)
		}
	}
}

func TestATableOfDistancesLeavesLessForTheOptimum(t *testing.T) {
	w := newWorkspace(t)
	log := w.chain(1000)
	w.fails(exitFailure, []string{"run", log, "--memory", "3"}, "1001 places need about 4 MB")
	w.ok("run", log, "--memory", "4", "--optimum", "none")
	w.fails(exitFailure, []string{"run", "log", "--memory", "4"}, "the exact optimum needs")
}

// chain writes a log whose rides lead from each place to a new one. It also serves as roads.
func (w *workspace) chain(rides int) string {
	var rows strings.Builder
	rows.WriteString("from,to,distance\n")
	for i := range rides {
		fmt.Fprintf(&rows, "p%d,p%d,5\n", i, i+1)
	}
	return w.file("log.csv", rows.String())
}
