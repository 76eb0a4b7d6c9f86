package main

import (
	"database/sql"
	"os"
	"os/exec"
	"testing"
	"time"
)

// query asks the database directly, past the product's code.
func (w *workspace) query(statement string) (answer string) {
	w.Helper()
	handle, err := sql.Open("sqlite", w.db())
	if err != nil {
		w.Fatal(err)
	}
	defer handle.Close()
	if err := handle.QueryRowContext(w.Context(), statement).Scan(&answer); err != nil {
		w.Fatal(err)
	}
	return answer
}

func (w *workspace) checkWhole(when string) {
	w.Helper()
	w.ok("list")
	if w.query("PRAGMA user_version") == "0" {
		return // not even the tables were stored
	}
	for statement, want := range map[string]string{
		"PRAGMA integrity_check":                                                       "ok",
		"SELECT count(*) FROM pragma_foreign_key_check":                                "0",
		"SELECT (SELECT count(*) FROM rides) - (SELECT total(ride_count) FROM traces)": "0",
	} {
		if got := w.query(statement); got != want {
			w.Errorf("%s: %s gave %s", when, statement, got)
		}
	}
	for _, r := range w.runs("report") {
		w.ok("export", itoa(r.ID), "--dir", w.TempDir())
		isWhole := r.result("dc").TreeCost != nil && r.result("opt").TreeCost != nil
		if r.Speed > 0 || r.Speeds != nil {
			isWhole = r.result("dc").GroundCost != nil && r.result("opt").GroundCost != nil
		}
		if !isWhole {
			w.Errorf("%s: run %d is partial", when, r.ID)
		}
	}
}

// killWhileWriting starts a command, and kills it once its journal exists and the
// database has reached some size. It reports whether that cut a write short.
func (w *workspace) killWhileWriting(size int64, args ...string) bool {
	w.Helper()
	cmd := w.process(args...)
	if err := cmd.Start(); err != nil {
		w.Fatal(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	for len(ended) == 0 && (sizeOf(w.db()+"-journal") == 0 || sizeOf(w.db()) < size) {
		time.Sleep(100 * time.Microsecond)
	}
	_ = cmd.Process.Kill() // it may have ended by itself
	w.Log(<-ended)
	return sizeOf(w.db()+"-journal") > 0
}

func sizeOf(path string) int64 {
	if info, err := os.Stat(path); err == nil {
		return info.Size()
	}
	return 0
}

// The kills are spread over the growth of the file: first come the rides, then the runs.
func TestKillLeavesAllOrNothing(t *testing.T) {
	t.Parallel()
	whole := newWorkspace(t)
	whole.ok(words("generate city --rides 80000 --output " + whole.path("rides.csv"))...)
	imported := sizeOf(whole.db())
	args := []string{"run", whole.path("rides.csv"), "--taxis", "2,3,4", "--limit", "3000"}
	cutShort := map[bool]int{} // by whether the rides were stored
	for _, size := range []int64{1, imported / 8, imported / 4, imported / 2, imported - 8192, imported + 1, imported + 100_000, imported + 200_000} {
		w := newWorkspace(t)
		if !w.killWhileWriting(size, args...) {
			continue
		}
		w.checkWhole("killed at " + itoa(size) + " bytes")
		cutShort[w.query("SELECT count(*) FROM sqlite_schema") != "0" && w.query("SELECT count(*) FROM traces") == "1"]++
		if runs := w.runs(args...); len(runs) != 3 {
			t.Errorf("the command ended with %d runs when repeated", len(runs))
		}
	}
	if cutShort[false] == 0 || cutShort[true] == 0 {
		t.Errorf("%d kills landed while rides were written, and %d while a run was", cutShort[false], cutShort[true])
	}
}

func TestFileSizeLimitStoresNothing(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate uniform --rides 10")...)
	cmd := w.process(words("generate city --rides 60000")...)
	limited := exec.CommandContext(t.Context(), installed(t, "sh"), append([]string{"-c", `ulimit -f 1000 && exec "$@"`, "sh"}, cmd.Args...)...)
	limited.Env = cmd.Env
	out, _ := limited.CombinedOutput()
	if limited.ProcessState.ExitCode() != exitFailure || w.query("SELECT count(*) FROM rides") != "10" {
		t.Errorf("exit %d: %s", limited.ProcessState.ExitCode(), out)
	}
	contains(t, string(out), "disk is full")
	w.checkWhole("after a full disk")
}

func TestProcessesShareANewDatabase(t *testing.T) {
	w := newWorkspace(t)
	var all []*exec.Cmd
	for _, seed := range words("1 2 3 4") {
		cmd := w.process(words("generate city --rides 20000 --seed " + seed + " --name t" + seed)...)
		cmd.Stderr = os.Stderr
		if all = append(all, cmd); cmd.Start() != nil {
			t.Fatal("cannot start a process")
		}
	}
	for _, cmd := range all {
		if err := cmd.Wait(); err != nil {
			t.Error(err)
		}
	}
	if got := w.query("SELECT count(*) FROM rides"); got != "80000" {
		t.Errorf("%s rides are stored", got)
	}
}
