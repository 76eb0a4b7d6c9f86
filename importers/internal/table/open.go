package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Opener finds the tables in files.
type Opener struct {
	// Content, if not nil, is sent the bytes of each table, unpacked.
	Content io.Writer
}

// Each calls visit for each table in the file at path.
func (o Opener) Each(_ context.Context, path string, visit func(*Table) error) error {
	file, err := Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	var r io.Reader = file
	if o.Content != nil {
		r = io.TeeReader(r, o.Content)
	}
	t, err := FromText(path, r)
	if err != nil {
		return err
	}
	return visit(t)
}

// Open opens a file, with errors in the user's terms.
func Open(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s: is a folder; name the files in it", path)
	}
	file, err := os.Open(path)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, cause.Err)
	}
	return file, err
}
