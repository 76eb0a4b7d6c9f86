package main

import (
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const repository = "../.."

func execute(t *testing.T, dir string, env []string, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, out)
	}
	return string(out)
}

// inShell runs some lines of shell in a folder, with this binary as replay, and stops at the first that fails.
func inShell(t *testing.T, dir, script string) string {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	env := []string{"REPLAY_TEST_MAIN=1", "REPLAY_DB=replay.db", "SELF=" + self}
	return execute(t, dir, env, installed(t, "sh"), "-ec", `replay() { "$SELF" "$@"; }`+"\n"+script)
}

// This tests the last commit, so it finds files that were never added.
func TestInstallFromAClone(t *testing.T) {
	t.Parallel()
	git, goTool := installed(t, "git"), installed(t, "go")
	root, err := filepath.Abs(repository)
	if _, statErr := os.Stat(filepath.Join(root, ".git")); err != nil || statErr != nil {
		lacking(t, "a git checkout")
	}
	clone, bin, empty := t.TempDir(), t.TempDir(), t.TempDir()
	execute(t, clone, nil, git, "clone", "--quiet", (&url.URL{Scheme: "file", Path: filepath.ToSlash(root)}).String(), ".")
	if module := execute(t, clone, nil, goTool, "mod", "edit", "-json"); strings.Contains(module, `"Old"`) {
		t.Errorf("go install refuses a module with a replace directive:\n%s", module)
	}
	execute(t, clone, []string{"GOBIN=" + bin, "CGO_ENABLED=0"}, goTool, "install", "./cmd/replay")
	replay := func(line string) string {
		return execute(t, empty, []string{"REPLAY_DB=replay.db"}, filepath.Join(bin, "replay"), words(line)...)
	}
	replay("generate city")
	if table := replay("run city"); table != replay("report") || !strings.Contains(table, "10,000 rides") {
		t.Errorf("run printed\n%s\nand report\n%s", table, replay("report"))
	}
}

func TestVersionAndCompletion(t *testing.T) {
	w := newWorkspace(t)
	contains(t, w.ok("--version"), "replay ", " go1.")
	contains(t, w.ok("completion", "bash"), "complete", "-C replay")
	for line, want := range map[string]string{"replay cer": "certify", "replay run x --tax": "--taxis", "replay generate ele": "elevator", "replay report --format la": "latex"} {
		if got := execute(t, w.dir, []string{"REPLAY_TEST_MAIN=1", "COMP_LINE=" + line}, os.Args[0]); strings.TrimSpace(got) != want {
			t.Errorf("%q completes to %q, want %q", line, got, want)
		}
	}
}
