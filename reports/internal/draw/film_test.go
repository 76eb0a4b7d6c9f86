package draw

import (
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/importers"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

// threeDays has a synthetic day, between two days with a third of its rides.
func threeDays(t *testing.T) featured {
	t.Helper()
	trace, err := importers.City(600, 1)
	if err != nil {
		t.Fatal(err)
	}
	day := trace.Rides
	trace.Rides = nil
	for shift, every := range []int{3, 1, 3} {
		for i := 0; i < len(day); i += every {
			ride := day[i]
			ride.PickupTime += replay.Time(shift) * replay.Day
			ride.DropoffTime += replay.Time(shift) * replay.Day
			trace.Rides = append(trace.Rides, ride)
		}
	}
	trace.RideCount = len(trace.Rides)
	r, err := engine.Run(t.Context(), engine.Input{Trace: trace, Scope: replay.Scope{Speed: 20, Wait: 5 * replay.Minute}}, replay.Params{Taxis: 20})
	if err != nil {
		t.Fatal(err)
	}
	r.Instance.Trace = trace
	return newStudy(prose.Studies([]*replay.Run{r})[0]).featured()
}

func TestTheBusiestDayIsFilmedOrAsMuchAsFits(t *testing.T) {
	f := threeDays(t)
	g, _ := geographyOf(f.best.Run)
	day := summary.BusiestDay(f.best.Run.Instance)
	whole := f.filmOf(g, day, largestFilm)
	if caption := string(f.playerCaption(whole, day)); !strings.HasPrefix(caption, "The 600 rides from 2024-03-05 00:00 to 2024-03-06 00:00, the busiest day.") {
		t.Error(caption)
	}
	part := f.filmOf(g, day, whole.size()/2)
	if caption := string(f.playerCaption(part, day)); part.size() > whole.size()/2 || part.size() < whole.size()/4 || !strings.Contains(caption, "too large") {
		t.Errorf("%d bytes of %d: %s", part.size(), whole.size(), caption)
	}
}
