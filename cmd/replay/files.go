package main

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"example.com/replay/reports"
)

// writeFile writes a file whole or not at all, and never over the database.
func (a *app) writeFile(path string, write func(io.Writer) error) error {
	if sameFile(path, a.dbPath) {
		return usageError{fmt.Errorf("%s: is the database; write to another file", path)}
	}
	target := path + ".partial"
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		target = path // a device, pipe or link must stay what it is
	}
	file, err := os.Create(target)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: cannot write: %w", path, cause.Err)
	}
	buffered := bufio.NewWriter(file)
	err = cmp.Or(write(buffered), buffered.Flush(), file.Close(), a.ctx.Err())
	if target == path {
		return err
	}
	if err != nil {
		return cmp.Or(err, os.Remove(target))
	}
	return os.Rename(target, path)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB) || filepath.Clean(a) == filepath.Clean(b)
}

// writeFiles writes files into a folder, and returns their paths.
func (a *app) writeFiles(dir string, files []reports.File) (paths []string, err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	for _, f := range files {
		paths = append(paths, filepath.Join(dir, f.Name))
		if err := a.writeFile(paths[len(paths)-1], f.Write); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// refuseToReplace fails if writing files into a folder would change one that is there.
func refuseToReplace(dir string, files []reports.File) error {
	for _, f := range files {
		path := filepath.Join(dir, f.Name)
		old, err := os.ReadFile(path)
		if err != nil {
			continue
		}
		sum := sha256.Sum256(old)
		fresh := sha256.New()
		if err := f.Write(fresh); err != nil {
			return err
		}
		if !bytes.Equal(sum[:], fresh.Sum(nil)) {
			return fmt.Errorf("%s: exists with other content; choose another --dir, or pass --force to overwrite it", path)
		}
	}
	return nil
}
