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
		if w.ok("export", itoa(r.ID), "--dir", w.TempDir()); r.result("dc").TreeCost == nil || r.result("opt").TreeCost == nil {
			w.Errorf("%s: run %d is partial", when, r.ID)
		}
	}
}

// The kills are spread over the time that one whole run takes here.
func TestKillLeavesAllOrNothing(t *testing.T) {
	source := newWorkspace(t)
	source.ok(words("generate city --rides 60000 --output " + source.path("rides.csv"))...)
	args := []string{"run", source.path("rides.csv"), "--taxis", "2,3,4", "--limit", "3000"}
	began := time.Now()
	if err := newWorkspace(t).process(args...).Run(); err != nil {
		t.Fatal(err)
	}
	const kills = 12
	whole := time.Since(began)
	for i := range time.Duration(kills) {
		w := newWorkspace(t)
		cmd := w.process(args...)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(whole * i / kills)
		_, _ = cmd.Process.Kill(), cmd.Wait() // it may have ended by itself
		w.checkWhole("killed after " + (whole * i / kills).String())
	}
}

func TestFileSizeLimitStoresNothing(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate uniform --rides 10")...)
	cmd := w.process(words("generate city --rides 60000")...)
	limited := exec.CommandContext(t.Context(), program(t, "sh"), append([]string{"-c", `ulimit -f 1000 && exec "$@"`, "sh"}, cmd.Args...)...)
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
