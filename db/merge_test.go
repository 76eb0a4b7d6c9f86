package db

import (
	"reflect"
	"testing"

	"example.com/replay"
)

// merged returns a trace as it is after a database that has it one way has merged one that has it another.
func merged(t *testing.T, ours, theirs func(*replay.Trace)) (*replay.Trace, Merged) {
	t.Helper()
	var both [2]*DB
	for i, change := range []func(*replay.Trace){ours, theirs} {
		trace := namedTrace("t", "1")
		trace.Space, trace.DistanceUnit, trace.Places[0] = "", 0, replay.Place{Name: "a"}
		trace.Inputs = []string{"import", "t.csv"}
		trace.EmptyLegs = nil
		change(trace)
		both[i], _ = newDB(t)
		must(both[i].SaveTrace(t.Context(), trace, SaveOptions{}))
	}
	result := must(both[0].Merge(t.Context(), both[1]))
	return must(both[0].Trace(t.Context(), "t")), result
}

func TestMergeAddsWhatATraceLacksAndChangesNothingElse(t *testing.T) {
	// Each gives a trace one thing, in one of two versions.
	additions := map[string]func(trace *replay.Trace, version int){
		"a unit": func(trace *replay.Trace, version int) {
			trace.DistanceUnit = []float64{1000, 1609.344}[version]
			trace.Inputs = append(trace.Inputs, "--distance-unit", []string{"km", "mi"}[version])
		},
		"offsets": func(trace *replay.Trace, version int) { trace.Offsets = []replay.Offset{{Minutes: 60 + 60*version}} },
		"vehicles": func(trace *replay.Trace, version int) {
			trace.Vehicles = []int32{0, int32(version)}
			trace.Columns = append(trace.Columns, replay.Column{Role: "vehicle", Header: []string{"cab", "car"}[version]})
		},
		"stations": func(trace *replay.Trace, version int) {
			trace.Stations = &replay.Stations{Names: []string{"Quay", "Mill"}, Ends: []int32{0, 1, 1, int32(version)}}
			trace.Columns = append(trace.Columns, replay.Column{Role: "pickup_name", Header: []string{"stop", "dock"}[version]})
		},
		"empty legs": func(trace *replay.Trace, version int) {
			trace.EmptyLegs = []replay.EmptyLeg{{From: "a", To: "b", Distance: float64(1 + version)}}
		},
		"positions": func(trace *replay.Trace, version int) {
			trace.Space = replay.Metres
			trace.Inputs = append(trace.Inputs, "--places", []string{"a.csv", "b.csv"}[version])
			trace.Places[0].At.X, trace.Places[0].Located = float64(version), true
		},
	}
	for kept, keep := range additions {
		for gained, gain := range additions {
			if kept == gained {
				continue
			}
			got, result := merged(t, func(ours *replay.Trace) { keep(ours, 0) }, func(theirs *replay.Trace) { keep(theirs, 1); gain(theirs, 1) })
			want, _ := merged(t, func(ours *replay.Trace) { keep(ours, 0); gain(ours, 1) }, func(*replay.Trace) {})
			if !reflect.DeepEqual(got, want) || result.Traces != 0 || (result.OtherUnit != nil) != (kept == "a unit") {
				t.Errorf("with %s, and gaining %s: %+v\n got %+v\nwant %+v", kept, gained, result, got, want)
			}
		}
	}
}

func TestARunIsStoredOnceForEachSelection(t *testing.T) {
	d, _ := newDB(t)
	trace := namedTrace("t", "1")
	must(d.SaveTrace(t.Context(), trace, SaveOptions{}))
	for i, limit := range []int{2, 0, 2, 0} {
		run := sampleRun()
		run.TraceID, run.Scope.Limit = trace.ID, limit
		if err := d.SaveRunOnce(t.Context(), run); err != nil || run.ID != int64(i%2+1) {
			t.Errorf("a limit of %d got the id %d; %v", limit, run.ID, err)
		}
	}
	other, _ := newDB(t)
	if first, again := must(other.Merge(t.Context(), d)), must(other.Merge(t.Context(), d)); first.Runs != 2 || again.Runs != 0 || again.Known != 2 {
		t.Errorf("merging gave %+v, and then %+v", first, again)
	}
	if got, want := must(other.Run(t.Context(), 2)), must(d.Run(t.Context(), 2)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

func TestATwinHasTheSameOutlines(t *testing.T) {
	d, _ := newDB(t)
	trace := namedTrace("t", "1")
	must(d.SaveTrace(t.Context(), trace, SaveOptions{}))
	for _, c := range []struct {
		digest string
		corner float64
		want   int64
	}{{"of format 2", 1, 1}, {"of format 3", 1, 1}, {"of another outline", 2, 2}} {
		run := sampleRun()
		run.TraceID = trace.ID
		run.Instance.Demand.Digest = c.digest
		run.Instance.Demand.Places[0].Detail = &replay.PlaceDetail{Outline: [][]replay.Point{{{X: c.corner}, {Y: 1}, {}}}}
		if err := d.SaveRunOnce(t.Context(), run); err != nil || run.ID != c.want {
			t.Errorf("a run with the digest %s got the id %d, want %d; %v", c.digest, run.ID, c.want, err)
		}
	}
}
