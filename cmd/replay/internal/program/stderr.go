package program

import (
	"bytes"
	"io"
)

// lineWriter passes text on a line at a time, so that the lines of two programs never mix.
// It never fails, since a program is not to blame if its words cannot be shown.
type lineWriter struct {
	to   io.Writer
	line []byte
}

func (w *lineWriter) Write(text []byte) (int, error) {
	const longest = 64 << 10 // bytes; a longer line is broken
	for part := range bytes.Lines(text) {
		w.line = append(w.line, part...)
		if bytes.HasSuffix(part, []byte("\n")) || len(w.line) > longest {
			w.flush()
		}
	}
	return len(text), nil
}

func (w *lineWriter) flush() {
	if len(w.line) > 0 {
		_, _ = w.to.Write(w.line)
	}
	w.line = w.line[:0]
}
