package main

import (
	"context"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// LEMON's row fails unless it finds replay's optimum.
func TestEveryRowIsMeasured(t *testing.T) {
	for _, program := range []string{lemonSolver, "sqlite3"} {
		if _, err := exec.LookPath(program); err != nil && os.Getenv("REPLAY_TEST_ALL") == "" {
			t.Skip("needs", program)
		}
	}
	var table strings.Builder
	f := flags{Repeat: 1, Patience: time.Minute}
	if err := f.run(t.Context(), &table, []span{{"Two days", 2, 1500}}); err != nil {
		t.Fatal(err)
	}
	if figures := regexp.MustCompile(`\| \d+\.\d s`).FindAllString(table.String(), -1); len(figures) != len(new(lab).rows()) {
		t.Errorf("some row has no time:\n%s", &table)
	}
}

func TestARowHasMediansUntilPatienceEnds(t *testing.T) {
	timings := []timing{{30, 1}, {2, 2}, {2.44, 3}, {61, 0}, {70, 0}, {65.2, 0}}
	work := func(span) (timing, error) {
		if len(timings) == 0 {
			return timing{}, context.DeadlineExceeded
		}
		next := timings[0]
		timings = timings[1:]
		return next, nil
	}
	f := flags{Repeat: 3, Patience: 2 * time.Minute}
	cells, err := f.measure(row{work: work}, spans)
	if want := []string{"2.4 s, 3 MB", "65 s", "over 120 s", ""}; err != nil || !slices.Equal(cells, want) {
		t.Errorf("got %q, %v; want %q", cells, err, want)
	}
}
