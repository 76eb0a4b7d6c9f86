package reports

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/export"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

// Runs prints runs. Tables give the mean and 95% interval over runs that differ
// only in their seed; CSV and JSON keep each run. For HTML with charts, see [Page].
func Runs(w io.Writer, format Format, runs []*replay.Run) error {
	return write(w, format, prose.Runs(runs), export.Runs(runs))
}

// By says how to break a run down: by one of the keys below, or by two with a comma between,
// as in "weekday,hour". A ride counts at the time and the place of its pickup.
type By string

// The keys. Times are those of the log's own clock.
const (
	ByHour    By = "hour"
	ByWeekday By = "weekday"
	ByPlace   By = "place"
)

// Check returns an error unless by has one key, or two different ones.
func (by By) Check() error {
	keys := by.keys()
	isUnknown := func(key summary.Key) bool {
		return key != summary.Hour && key != summary.Weekday && key != summary.Place
	}
	if len(keys) > 2 || len(keys) == 2 && keys[0] == keys[1] || slices.ContainsFunc(keys, isUnknown) {
		return fmt.Errorf("expected hour, weekday or place, or two of them, such as weekday,hour, not %q", string(by))
	}
	return nil
}

func (by By) keys() (keys []summary.Key) {
	for key := range strings.SplitSeq(string(by), ",") {
		keys = append(keys, summary.Key(key))
	}
	return keys
}

func (by By) partition(run *replay.Run) (summary.Partition, error) {
	if by != ByPlace && !summary.HasTimes(run.Instance) {
		return summary.Partition{}, fmt.Errorf("run %d has no times, as %s has none; use --by place, or name other runs", run.ID, run.Trace)
	}
	keys := by.keys()
	if len(keys) == 2 {
		return summary.ByBoth(run, keys[0], keys[1]), nil
	}
	return summary.By(run, keys[0]), nil
}

// Groups prints each policy's lost rides, waits and cost on the ground, broken down. A [Table] has only the
// worst groups. load returns a run with its instance and that one's trace; it is called for one run at a time.
func Groups(w io.Writer, format Format, by By, runs []*replay.Run, load func(*replay.Run) (*replay.Run, error)) error {
	if err := by.Check(); err != nil {
		return err
	}
	groups := prose.Groups{Keys: by.keys(), OnlyWorst: format == Table}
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
		if format == CSV || format == JSON {
			parts = append(parts, export.Parts(partition.Breakdowns())...)
		} else {
			groups.Add(run, partition.Breakdowns())
		}
	}
	return write(w, format, groups.Document(), export.List("groups", parts))
}
