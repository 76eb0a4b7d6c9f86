package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
)

// The commits that some targets compare with.
const firstRelease, secondRelease = "8dc0ab0", "36f5ee4"

// release returns a function that builds a commit, once.
func (l *lab) release(commit string) func() (string, error) {
	return sync.OnceValues(func() (string, error) {
		clone, binary := filepath.Join(l.dir, commit), filepath.Join(l.dir, "replay-"+commit)
		_, root, err := l.execute("git", "rev-parse", "--show-toplevel")
		for _, step := range [][]string{
			{"git", "clone", "--quiet", "--no-checkout", strings.TrimSpace(root), clone},
			{"git", "-C", clone, "checkout", "--quiet", commit},
			{"go", "build", "-C", clone, "-o", binary, "./cmd/replay"},
		} {
			if err == nil {
				_, _, err = l.execute(step[0], step[1:]...)
			}
		}
		return binary, err
	})
}

// grown is a synthetic log: the Manhattan day, so many times as dense and as long.
func (l *lab) grown(copies, days int) func() (string, error) {
	return sync.OnceValues(func() (string, error) {
		path := filepath.Join(l.dir, fmt.Sprintf("grown-%d-%d.csv", copies, days))
		return path, writeFile(path, func(w *bufio.Writer) error {
			cmd := exec.CommandContext(l.ctx, "python3", filepath.Join(l.data, "bench", "grow.py"), fmt.Sprint(copies), fmt.Sprint(days))
			cmd.Stdout, cmd.Stderr = w, os.Stderr
			return cmd.Run()
		})
	})
}

// runLog runs a build of replay on a log, and returns its JSON.
func (l *lab) runLog(build, log func() (string, error), flags string) (timing, string, error) {
	binary, errBuild := build()
	path, errLog := log()
	db, errDB := l.freshDB()
	if err := cmp.Or(errBuild, errLog, errDB); err != nil {
		return timing{}, "", err
	}
	t, out, err := l.execute(binary, append([]string{"run", path, "--db", db, "--format", "json"}, strings.Fields(flags)...)...)
	return t, out[max(0, strings.Index(out, "{")):], err
}

// wholeRun times the process.
func (l *lab) wholeRun(log func() (string, error), flags string) work {
	return func() (timing, error) {
		t, _, err := l.runLog(l.binary, log, flags)
		return t, err
	}
}

// result takes the time that a run gives for its last result.
func (l *lab) result(build, log func() (string, error), flags string) work {
	return func() (timing, error) {
		t, out, err := l.runLog(build, log, flags)
		if err != nil {
			return t, err
		}
		var printed struct {
			Runs []struct{ Results []struct{ Seconds float64 } }
		}
		if err := json.Unmarshal([]byte(out), &printed); err != nil {
			return t, err
		}
		results := printed.Runs[0].Results
		t.seconds = results[len(results)-1].Seconds
		return t, nil
	}
}
