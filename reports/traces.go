package reports

import (
	"io"

	"example.com/replay"
	"example.com/replay/reports/internal/export"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

// TraceSummary is a trace, and what a command has to say about it.
type TraceSummary struct {
	*replay.Trace
	// Status says what became of it, such as "imported".
	Status string
	// Preview is how many of the first rides to show.
	Preview    int
	LeastFleet int       // 0 if unknown
	Speed      float64   // in km/h, if LeastFleet is that of the street model
	Speeds     []float64 // in place of Speed: the log's own, for each hour of the day
	Runs       []*replay.Run
}

// Trace prints one trace: how it was read, and what became of every row.
func Trace(w io.Writer, format Format, s TraceSummary) error {
	return write(w, format, prose.Trace(summary.Trace(s)), export.Trace(summary.Trace(s)))
}

// Traces lists traces, with how many of the runs each has.
func Traces(w io.Writer, format Format, traces []replay.TraceInfo, runs []*replay.Run) error {
	return write(w, format, prose.Traces(traces, runs), export.Traces(traces, runs))
}
