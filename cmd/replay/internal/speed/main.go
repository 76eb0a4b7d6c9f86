// Speed times replay on a synthetic city's day, week and month, and prints the first
// table of docs/performance.md.
//
//	go run ./cmd/replay/internal/speed
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"
	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

type flags struct {
	Only     string        `help:"Measure only the rows whose name has this text."`
	Repeat   int           `default:"3" help:"Timings for each figure, which is their median."`
	Patience time.Duration `default:"3m" help:"Stop a program after this long, and try it on no longer log."`
}

func main() {
	var f flags
	kong.Parse(&f, kong.Name("speed"))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := f.run(ctx, os.Stdout, spans)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "speed:", err)
		os.Exit(1)
	}
}

func (f *flags) run(ctx context.Context, w io.Writer, spans []span) error {
	dir, err := os.MkdirTemp("", "replay-speed")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	l, err := newLab(ctx, dir, f.Patience)
	if err != nil {
		return err
	}

	header := []string{"Work"}
	for _, s := range spans {
		header = append(header, s.name)
	}
	table := tablewriter.NewTable(w, tablewriter.WithRenderer(renderer.NewMarkdown()),
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithAlignment(slices.Repeat(tw.Alignment{tw.AlignLeft}, len(header))))
	table.Header(header)
	for _, r := range l.rows() {
		if !strings.Contains(r.name, f.Only) {
			continue
		}
		cells, err := f.measure(r, spans)
		if err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
		if err := table.Append(append([]string{r.name}, cells...)); err != nil {
			return err
		}
	}
	return table.Render()
}

// measure returns a row's cell for each span.
func (f *flags) measure(r row, spans []span) ([]string, error) {
	cells := make([]string, len(spans))
	for i, s := range spans {
		t, err := median(max(1, f.Repeat), func() (timing, error) { return r.work(s) })
		switch {
		case errors.Is(err, context.DeadlineExceeded):
			cells[i] = fmt.Sprintf("over %.0f s", f.Patience.Seconds())
			return cells, nil
		case errors.Is(err, exec.ErrNotFound):
			cells[i] = "not installed"
			return cells, nil
		case err != nil:
			return nil, err
		}
		cells[i] = t.String()
		fmt.Fprintf(os.Stderr, "%s, %s: %s\n", r.name, s.name, t)
	}
	return cells, nil
}
