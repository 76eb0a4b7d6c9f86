package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestRunThatCannotFitIsRefused(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 20000")...)
	w.fails(exitFailure, words("run city --memory 4"), "MB of memory", "--limit")
	if runs := w.runs("report"); len(runs) != 0 {
		t.Errorf("%d runs were stored", len(runs))
	}
	w.ok(words("run city --memory 4 --limit 1000 --jobs 1")...)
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

// underUlimit returns a process whose data may take 400 MB.
func (w *workspace) underUlimit(args ...string) *exec.Cmd {
	if runtime.GOOS != "linux" {
		w.Skip("only Linux says how much of the limit is used")
	}
	cmd := w.process(args...)
	limited := exec.CommandContext(w.Context(), installed(w.T, "sh"), append([]string{"-c", `ulimit -d 400000 && exec "$@"`, "sh"}, cmd.Args...)...)
	limited.Env = cmd.Env
	return limited
}

func TestUlimitOnDataIsObeyed(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	log := w.chain(12_000)
	for _, c := range []struct {
		args []string
		code int
		want string
	}{
		{[]string{"run", log, "--roads", log, "--limit", "500"}, exitOK, "500 rides"},
		{[]string{"run", log, "--roads", log}, exitFailure, "12001 places need about 550 MB"},
		{words("generate uniform --rides 10000000"), exitFailure, "out of memory under ulimit"}, // nothing estimates this one
		{words("generate"), exitUsage, "see --help"},
	} {
		cmd := w.underUlimit(c.args...)
		out, _ := cmd.CombinedOutput()
		contains(t, string(out), c.want)
		if cmd.ProcessState.ExitCode() != c.code || strings.Contains(string(out), "goroutine") {
			t.Errorf("%v ends with %v: %s", c.args, cmd.ProcessState, out)
		}
	}
}

func TestASignalReachesTheWorkUnderAUlimit(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	started := w.path("started")
	cmd := w.underUlimit("run", w.chain(5), "--program", "slow=touch '"+started+"'; sleep 60")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for range 3000 {
		if _, err := os.Stat(started); err == nil {
			break
		}
		time.Sleep(10 * time.Millisecond)
	}
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil || cmd.Wait() == nil || cmd.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("it ended with %v, %v", cmd.ProcessState, err)
	}
	contains(t, stderr.String(), "interrupted; nothing partial was stored")
}

func TestATableOfDistancesLeavesLessForTheOptimum(t *testing.T) {
	w := newWorkspace(t)
	log := w.chain(1000)
	w.fails(exitFailure, []string{"run", log, "--memory", "3"}, "1001 places need about 4 MB")
	w.ok("run", log, "--memory", "4", "--optimum", "none")
	w.fails(exitFailure, []string{"run", "log", "--memory", "4"}, "the optimum needs")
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
