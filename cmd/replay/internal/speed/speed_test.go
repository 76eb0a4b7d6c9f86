package main

import (
	"os"
	"strings"
	"testing"
)

// BenchmarkTargets times replay's side of each target. s/op is the work that
// the target is about, without its preparation.
func BenchmarkTargets(b *testing.B) {
	const data = "../../../../../shared"
	if _, err := os.Stat(data); err != nil {
		b.Skip("needs ../shared")
	}
	for _, t := range newLab(b.Context(), data, "", b.TempDir()).targets() {
		b.Run(strings.ReplaceAll(t.name, ",", ""), func(b *testing.B) {
			var seconds float64
			for b.Loop() {
				m, err := t.ours()
				if err != nil {
					b.Fatal(err)
				}
				seconds += m.seconds
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(seconds/float64(b.N), "s/op")
		})
	}
}

func TestVerdicts(t *testing.T) {
	takes := func(seconds float64, megabytes int64) work {
		return func() (timing, error) { return timing{seconds, megabytes}, nil }
	}
	for want, c := range map[string]target{
		"40.0× faster 30× yes":                         {ours: takes(1, 0), theirs: takes(40, 0), faster: 30},
		"20.0× faster 30× no":                          {ours: takes(2, 0), theirs: takes(40, 0), faster: 30},
		"2.00× the time at most 1× no":                 {ours: takes(2, 0), theirs: takes(1, 0), slower: 1},
		"0.50× the time, 400 MB at most 1×, 300 MB no": {ours: takes(1, 0), theirs: takes(2, 0), slower: 1, peak: takes(0, 400), peakMB: 300},
	} {
		if row, err := c.measure(1); err != nil || strings.Join(row[4:], " ") != want {
			t.Errorf("got %q, %v; want %q", row, err, want)
		}
	}
}
