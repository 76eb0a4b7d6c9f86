//go:build unix

package main

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestReadingNeedsNoRightToWrite(t *testing.T) {
	const nobody = 65534
	for state, prepare := range states {
		t.Run(state, func(t *testing.T) {
			w := newWorkspace(t)
			prepare(w)
			binary := w.file("replay.test", readFile(t, os.Args[0])) // where another user can reach it
			paths, _ := filepath.Glob(w.path("*"))
			for _, path := range append(paths, w.dir) {
				if err := os.Chmod(path, 0o555); err != nil {
					t.Fatal(err)
				}
			}
			defer os.Chmod(w.dir, 0o755) //nolint:errcheck // if it fails, so does the clean-up
			if err := os.Chmod(filepath.Dir(w.dir), 0o755); err != nil {
				t.Fatal(err)
			}
			for line, want := range map[string]string{"list": "tree-worst", "certify 1": "holds", "run city --taxis 7": "cannot write"} {
				cmd := w.process(words(line)...)
				cmd.Path, cmd.Dir = binary, w.dir
				if os.Geteuid() == 0 { // no permission stops root
					cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
				}
				out, _ := cmd.CombinedOutput()
				contains(t, string(out), want)
			}
		})
	}
}
