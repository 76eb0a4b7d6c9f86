package reports

import (
	"fmt"
	"io"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/export"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

// Runs prints runs. Tables give the mean and 95% interval over runs that differ
// only in their seed; CSV and JSON keep each run. For HTML with charts, see [Page].
func Runs(w io.Writer, format Format, runs []*replay.Run) error {
	return write(w, format, prose.Runs(runs), export.Runs(runs))
}

// By says how to break a run down. A ride counts at the time and the place of its pickup.
type By string

// The ways to break a run down. Times are those of the log's own clock.
const (
	ByHour    By = "hour"
	ByWeekday By = "weekday"
	ByPlace   By = "place"
)

func (by By) partition(run *replay.Run) (summary.Partition, error) {
	switch {
	case by == ByPlace:
		return summary.ByPlace(run), nil
	case !summary.HasTimes(run.Instance):
		return summary.Partition{}, fmt.Errorf("run %d has no times, as %s has none; use --by place, or name other runs", run.ID, run.Trace)
	case by == ByHour:
		return summary.ByHour(run), nil
	}
	return summary.ByWeekday(run), nil
}

// Groups prints each policy's cost on the ground, broken down. load returns a run with its
// instance and that one's trace; it is called for one run at a time.
func Groups(w io.Writer, format Format, by By, runs []*replay.Run, load func(*replay.Run) (*replay.Run, error)) error {
	var document doc.Document
	var parts []export.Object
	for _, listed := range runs {
		run, err := load(listed)
		if err != nil {
			return err
		}
		partition, err := by.partition(run)
		if err != nil {
			return err
		}
		breakdowns := partition.Breakdowns()
		document = append(document, prose.Breakdown(run, string(by), breakdowns)...)
		parts = append(parts, export.Parts(breakdowns)...)
	}
	return write(w, format, append(document, prose.BreakdownNote(runs)), export.List("groups", parts))
}
