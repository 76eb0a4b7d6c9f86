package main

import (
	"io"
	"os"
	"strconv"

	"golang.org/x/term"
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
