package main

import (
	"io"
	"os"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/term"

	"example.com/replay/reports"
)

// narrow is a terminal that tells reports how wide it is.
type narrow struct {
	io.Writer
	columns int
}

func (n narrow) Columns() int { return n.columns }

// sized gives a writer its width, if it is a terminal or $COLUMNS says so.
func sized(w io.Writer) io.Writer {
	const narrowest = 40
	columns, _ := strconv.Atoi(os.Getenv("COLUMNS"))
	if file, ok := w.(*os.File); ok && columns == 0 {
		columns, _, _ = term.GetSize(int(file.Fd()))
	}
	if columns <= 0 {
		return w
	}
	return narrow{w, max(columns, narrowest)}
}

// sharedWriter lets several programs write whole lines to standard error. It shows their control
// characters as text, and on a terminal it first clears any progress bar from the line.
type sharedWriter struct {
	mu sync.Mutex
	to io.Writer
}

func (w *sharedWriter) Write(line []byte) (int, error) {
	const clearLine = "\r\x1b[K"
	parts := strings.Split(strings.TrimRight(string(line), "\r\n"), "\t")
	for i, part := range parts {
		parts[i] = reports.Printable(part)
	}
	text := strings.Join(parts, "\t") + "\n"
	if file, ok := w.to.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		text = clearLine + text
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	_, err := io.WriteString(w.to, text)
	return len(line), err
}
