// Speed measures replay against its speed targets, and prints the table of
// docs/performance.md. Each target is a ratio of two timings taken side by side.
//
//	go run ./cmd/replay/internal/speed --data DIR PEER
//
// PEER is a program that takes tree.csv, rides.csv and start.csv, and prints the
// optimum and its seconds. DIR holds the real rides; docs/performance.md lists them.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

type flags struct {
	Peer   string `arg:"" type:"existingfile" help:"The compiled LEMON peer."`
	Data   string `default:"../shared" type:"existingdir" help:"Folder with bench/ and logs/."`
	Only   string `help:"Measure only the rows whose name has this text."`
	Repeat int    `default:"3" help:"Timings of each side; the median counts."`
}

func main() {
	var f flags
	kong.Parse(&f, kong.Name("speed"))
	if err := f.run(os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "speed:", err)
		os.Exit(1)
	}
}

func (f *flags) run(w io.Writer) error {
	dir, err := os.MkdirTemp("", "replay-speed")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	table := tablewriter.NewTable(w, tablewriter.WithRenderer(renderer.NewMarkdown()),
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithAlignment(slices.Repeat(tw.Alignment{tw.AlignLeft}, 7)))
	table.Header("Work", "Time", "Beside", "Time", "Ratio", "Target", "Met")
	for _, t := range newLab(context.Background(), f.Data, f.Peer, dir).targets() {
		if !strings.Contains(t.name, f.Only) {
			continue
		}
		fmt.Fprintln(os.Stderr, t.name)
		row, err := t.measure(max(1, f.Repeat))
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		if err := table.Append(row); err != nil {
			return err
		}
	}
	return table.Render()
}

// timing is one measurement.
type timing struct {
	seconds float64
	peakMB  int64 // of the whole process, where one was started
}

type work func() (timing, error)

// target compares two pieces of work.
type target struct {
	name, beside string
	ours, theirs work
	faster       float64 // ours must be this many times as fast, or else
	slower       float64 // may take this many times as long
	peak         work    // gives the memory to hold under peakMB, if that is not ours
	peakMB       int64
}

// measure times the two sides in turn, and returns the table's row.
func (t target) measure(repeat int) ([]string, error) {
	var seconds [2][]float64
	var last [2]timing
	for range repeat {
		for side, w := range []work{t.ours, t.theirs} {
			m, err := w()
			if err != nil {
				return nil, err
			}
			last[side] = m
			seconds[side] = append(seconds[side], m.seconds)
		}
	}
	slices.Sort(seconds[0])
	slices.Sort(seconds[1])
	ours, theirs := seconds[0][repeat/2], seconds[1][repeat/2]
	ratio, goal, met := fmt.Sprintf("%.2f× the time", ours/theirs), fmt.Sprintf("at most %g×", t.slower), ours <= t.slower*theirs
	if t.faster != 0 {
		ratio, goal, met = fmt.Sprintf("%.1f× faster", theirs/ours), fmt.Sprintf("%g×", t.faster), theirs >= t.faster*ours
	}
	if m := last[0]; t.peakMB > 0 {
		if t.peak != nil {
			var err error
			if m, err = t.peak(); err != nil {
				return nil, err
			}
		}
		ratio, goal = fmt.Sprintf("%s, %d MB", ratio, m.peakMB), fmt.Sprintf("%s, %d MB", goal, t.peakMB)
		met = met && m.peakMB > 0 && m.peakMB < t.peakMB
	}
	verdict := map[bool]string{true: "yes", false: "no"}[met]
	return []string{t.name, fmt.Sprintf("%.3f s", ours), t.beside, fmt.Sprintf("%.3f s", theirs), ratio, goal, verdict}, nil
}
