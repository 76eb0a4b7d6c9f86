package replay_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/replay"
)

func TestDoubts(t *testing.T) {
	const mile = 1609.344
	sound := replay.Measures{Metres: 2000, Logged: 1.6, Duration: 8 * replay.Minute}
	many := func(m replay.Measures) []replay.Measures { return slices.Repeat([]replay.Measures{m}, 200) }
	jump := replay.Measures{Metres: 30_000, Duration: replay.Minute}
	for _, c := range []struct {
		rides []replay.Measures
		unit  float64
		want  string
	}{
		{many(sound), mile, ""},
		{many(sound), 0, ""},
		{many(replay.Measures{}), mile, ""},
		{append(many(sound), jump), mile, ""},
		{append(many(sound), slices.Repeat([]replay.Measures{jump}, 50)...), mile, "20% of the rides have an absurd speed"},
		{many(replay.Measures{Metres: 2000, Duration: 8000}), 0, "900 km/h"},
		{many(replay.Measures{Metres: 2000, Duration: 8 * replay.Hour}), 0, "0.25 km/h"},
		{many(replay.Measures{Metres: 2000, Logged: 8000}), 1, "4 times as long"},
		{many(replay.Measures{Metres: 6500, Logged: 2.6}), 1000, "0.4 times as long"},
		{many(replay.Measures{Metres: 2000, Logged: 20}), 0, "about 100 m"},
	} {
		if got := strings.Join(replay.Doubts(c.rides, c.unit), " "); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%+v in units of %v m: got %q, want %q", c.rides[0], c.unit, got, c.want)
		}
	}
}
