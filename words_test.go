package replay

import (
	"testing"
	"time"
)

func TestBikesAreVehicles(t *testing.T) {
	const text = "Taxis wait. A taxi's leg (taxis: 3); see --taxis 5 and taxi_zones.zip, for any taxi"
	for header, want := range map[string]string{
		"medallion":          text,
		"start_station_name": "Vehicles wait. A vehicle's leg (vehicles: 3); see --taxis 5 and taxi_zones.zip, for any vehicle",
	} {
		trace := TraceInfo{Columns: []Column{{Header: "pickup_time"}, {Header: header}}}
		if got := trace.Noun().Reword(text); got != want {
			t.Errorf("with the header %s: %s", header, got)
		}
	}
}

func TestWordsAgreeWithTheirCount(t *testing.T) {
	const text = "ride{|s} {is|are} {kept}"
	for count, want := range []string{"rides are {kept}", "ride is {kept}", "rides are {kept}"} {
		if got := Agree(count, text); got != want {
			t.Errorf("with %d: %q, want %q", count, got, want)
		}
	}
}

func TestLengthsOfTimeAreReadAsTheyAreWritten(t *testing.T) {
	for text, want := range map[string]string{
		"10m": "10 min", "10min": "10 min", "10 min": "10 min", "1h30min": "90 min", "90 s": "90 s", "1500ms": "1.5 s", "0": "0 min", "24 h": "24 h",
	} {
		d, err := ParseDuration(text)
		if got := Time(d / time.Millisecond).InWords(); err != nil || got != want {
			t.Errorf("%q gives %q, %v", text, got, err)
		}
	}
	for _, text := range []string{"10", "1 0min", "min", "10 miles"} {
		if d, err := ParseDuration(text); err == nil {
			t.Errorf("%q gives %v", text, d)
		}
	}
}
