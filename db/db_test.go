package db

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"example.com/replay"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func newDB(t *testing.T) (*DB, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "odd name #1 %20.db")
	d := must(Open(t.Context(), path))
	t.Cleanup(func() { d.Close() })
	return d, path
}

func (d *DB) count(table string) (n int) {
	if err := d.sql.QueryRowContext(context.Background(), "SELECT count(*) FROM "+table).Scan(&n); err != nil {
		panic(err)
	}
	return n
}

func sampleTree() *replay.Tree {
	return &replay.Tree{Names: []string{"a", "b'); DROP TABLE rides;--"}, Parents: []int32{-1, 0}, Weights: []int64{0, 1 << 60}}
}

func namedTrace(name, digest string) *replay.Trace {
	return &replay.Trace{
		TraceInfo: replay.TraceInfo{
			Name: name, Source: "log.csv", Digest: digest, Rows: 5, RideCount: 2, Named: true, Space: replay.Metres, DistanceUnit: 1000,
			First: 0, Last: 5, Skipped: []replay.Skip{{Reason: "missing place", Count: 3, First: []string{"2", "4"}}},
			Columns: []replay.Column{{Role: "pickup", Header: "from"}}, Warnings: []string{"odd"},
		},
		Rides: []replay.Ride{
			{PickupTime: 0, DropoffTime: replay.NoTime, Pickup: 1, Distance: 1.5},
			{PickupTime: 5, DropoffTime: -7, Dropoff: 1},
		},
		Places: []replay.Place{{Name: "a", At: replay.Point{X: 0, Y: -2.5}, Located: true, Origin: "log.csv:2"}, {Name: sampleTree().Names[1]}},
		Tree:   sampleTree(), Start: []replay.Place{{Name: "a"}},
		EmptyLegs: []replay.EmptyLeg{{From: "a", To: "c", Distance: 0.5}},
	}
}

func mapTrace(rides int) *replay.Trace {
	trace := &replay.Trace{TraceInfo: replay.TraceInfo{
		Name: "map", Digest: "map", Rows: rides, RideCount: rides, Space: replay.Degrees, First: replay.NoTime, Last: replay.NoTime,
	}}
	for i := range rides {
		trace.Rides = append(trace.Rides, replay.Ride{
			PickupTime: replay.NoTime, DropoffTime: replay.NoTime, From: replay.Point{X: float64(i) / 7, Y: 2}, To: replay.Point{X: 3, Y: 4},
		})
	}
	return trace
}

func sampleRun() *replay.Run {
	assignment := &replay.Assignment{Taxis: []int32{0, 0}, Approaches: []int64{1 << 60, 0}}
	start, requests := []int32{1}, []replay.Request{{Pickup: 1}, {Dropoff: 1}}
	plan, idle := replay.NewPlan(start, requests), replay.NewPlan(start, requests)
	plan.Add(replay.Leg{Kind: replay.ApproachLeg, From: 1, To: 1, Depart: -5, Arrive: -5})
	plan.Add(replay.Leg{Kind: replay.RideLeg, From: 1, Depart: -5, Arrive: 7, Distance: 4})
	plan.Add(replay.Leg{Kind: replay.MoveLeg, Ride: 1, Depart: 8, Arrive: 9, Distance: 1 << 60})
	return &replay.Run{
		Trace: "t", Key: "key", Study: "study", Inputs: []string{"log.csv"}, Notes: []string{"note"},
		Scope:  replay.Scope{From: new(replay.Time(0)), Limit: 2, Cell: 50, Ground: replay.GroundL1, Timed: true},
		Params: replay.Params{Taxis: 1, Seed: -3, Metric: replay.HST, Depth: 1, Alpha: 2.5, Policies: []string{"zed", "dc", "mine", "none"}, Optima: replay.BothOptima},
		Metric: replay.Metric{Kind: replay.HST, Depth: 1, Unit: replay.UnitMetre, Places: 2, SnapMean: new(0.0), StretchMax: new(3.5)},
		Proof:  replay.HSTProof, Rides: 2, LeftOut: 1, TreeLoaded: 9, GroundLoaded: 8,
		Results: []replay.Result{
			{Policy: "zed", TreeCost: new(int64(0)), Seconds: 0.5},
			{Policy: "dc", TreeCost: new(int64(7)), GroundCost: new(int64(3)), Bound: strings.Repeat("9", 40), OnGround: assignment},
			{Policy: "mine", Version: "2", GroundCost: new(int64(1 << 60)), Lost: 1, Plan: plan, OnGround: plan.Assignment()},
			{Policy: "none", GroundCost: new(int64(0)), Lost: 2, Plan: idle, OnGround: idle.Assignment()},
			{Policy: replay.Optimum, OnTree: assignment},
		},
		Instance: &replay.Instance{Tree: sampleTree(), Start: start, Demand: &replay.Demand{
			Digest: "demand", Places: []replay.Place{{Name: "a", Located: true}, {Name: "b"}},
			Requests: requests, Seq: []int32{3, 300},
		}},
	}
}

func TestTracesComeBackWhole(t *testing.T) {
	d, path := newDB(t)
	for _, want := range []*replay.Trace{namedTrace("it's", "1"), mapTrace(250)} {
		must(d.SaveTrace(t.Context(), want, SaveOptions{}))
		if got := must(d.Trace(t.Context(), want.Name)); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v\nwant %+v", got, want)
		}
	}
	must(os.Stat(path))
}

func TestRunsComeBackWhole(t *testing.T) {
	d, _ := newDB(t)
	must(d.SaveTrace(t.Context(), namedTrace("t", "1"), SaveOptions{}))
	for _, id := range [][2]int64{{0, 1}, {5, 5}, {5, 6}} {
		want := sampleRun()
		want.ID = id[0]
		if err := d.SaveRun(t.Context(), want); err != nil || want.ID != id[1] {
			t.Fatalf("asked for id %d and got %d, %v; want %d", id[0], want.ID, err, id[1])
		}
		if got := must(d.Run(t.Context(), want.ID)); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v\nwant %+v", got, want)
		}
	}
	if d.count("trees") != 1 || d.count("demands") != 1 {
		t.Error("the runs do not share their tree and demand")
	}
	if runs := must(d.RemoveTrace(t.Context(), "t")); runs != 3 {
		t.Errorf("removed %d runs, want 3", runs)
	}
	for table := range strings.FieldsSeq("trees tree_nodes traces skips places rides trace_starts demands demand_places runs results plans assignments") {
		if d.count(table) != 0 {
			t.Errorf("rows are left in %s", table)
		}
	}
	if next := must(d.NextRunID(t.Context())); next != 7 {
		t.Errorf("the next id is %d; ids must not be used again", next)
	}
}

func TestRunOfAReplacedTraceIsRefused(t *testing.T) {
	d, _ := newDB(t)
	old, run := namedTrace("t", "1"), sampleRun()
	must(d.SaveTrace(t.Context(), old, SaveOptions{}))
	must(d.SaveTrace(t.Context(), namedTrace("t", "2"), SaveOptions{OnClash: Replace}))
	if run.TraceID = old.ID; d.SaveRun(t.Context(), run) == nil || d.count("runs") != 0 {
		t.Error("the run was stored under other rides")
	}
}

func TestNameClashes(t *testing.T) {
	d, _ := newDB(t)
	for _, c := range []struct {
		name, digest string
		onClash      OnClash
		wantName     string
		added        bool
		err          error
	}{
		{"t", "1", Refuse, "t", true, nil},
		{"other", "1", Refuse, "t", false, nil},
		{"t", "2", Refuse, "t", false, ErrNameInUse},
		{"t", "2", Renumber, "t-2", true, nil},
		{"t", "3", Replace, "t", true, nil},
	} {
		trace := namedTrace(c.name, c.digest)
		if added, err := d.SaveTrace(t.Context(), trace, SaveOptions{OnClash: c.onClash}); added != c.added || !errors.Is(err, c.err) || trace.Name != c.wantName {
			t.Errorf("%+v: got %q, %v, %v", c, trace.Name, added, err)
		}
	}
	if d.count("traces") != 2 || d.count("rides") != 4 {
		t.Errorf("%d traces with %d rides, want 2 with 4", d.count("traces"), d.count("rides"))
	}
}

func TestInterruptedReplaceKeepsTheOldTrace(t *testing.T) {
	d, _ := newDB(t)
	must(d.SaveTrace(t.Context(), namedTrace("map", "old"), SaveOptions{}))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := d.SaveTrace(ctx, mapTrace(10_000), SaveOptions{OnClash: Replace, Progress: func(done, _ int64) {
		if done > 0 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || must(d.Trace(t.Context(), "map")).Digest != "old" || d.count("rides") != 2 {
		t.Errorf("got %v, and %d rides are stored", err, d.count("rides"))
	}
}

func TestFullDiskStoresNothing(t *testing.T) {
	d, _ := newDB(t)
	must(d.sql.ExecContext(t.Context(), "PRAGMA max_page_count = 60"))
	_, err := d.SaveTrace(t.Context(), mapTrace(50_000), SaveOptions{})
	if err == nil || !strings.Contains(err.Error(), "disk is full") || d.count("traces") != 0 || d.count("rides") != 0 {
		t.Errorf("got %v, and %d rides are stored", err, d.count("rides"))
	}
	must(d.SaveTrace(t.Context(), mapTrace(5), SaveOptions{}))
}

func TestBusyIsSaidPlainly(t *testing.T) {
	d, path := newDB(t)
	second := must(Open(t.Context(), path))
	defer second.Close()
	second.patience = time.Millisecond
	err := d.write(t.Context(), func(txn) error {
		if _, err := second.Traces(t.Context()); !errors.Is(err, ErrBusy) {
			t.Errorf("a reader got %v, want ErrBusy", err)
		}
		_, err := second.SaveTrace(t.Context(), mapTrace(1), SaveOptions{})
		return err
	})
	if !errors.Is(err, ErrBusy) {
		t.Errorf("got %v, want ErrBusy", err)
	}
}

func TestOtherDatabasesAreRefusedUntouched(t *testing.T) {
	for script, want := range map[string]string{
		"CREATE TABLE notes (text)":                                    "not a replay database",
		"CREATE TABLE notes (text); PRAGMA user_version = 1":           "not a replay database",
		"PRAGMA application_id = 0x52504c59; PRAGMA user_version = 99": "newer version",
	} {
		path := filepath.Join(t.TempDir(), "other.db")
		other := must(sql.Open("sqlite", path))
		must(other.ExecContext(t.Context(), script))
		other.Close()
		before := must(os.ReadFile(path))
		if _, err := Open(t.Context(), path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", script, err, want)
		}
		if !bytes.Equal(before, must(os.ReadFile(path))) {
			t.Errorf("%s: the file was changed", script)
		}
	}
}

func TestSchemaIsStrictWithForeignKeys(t *testing.T) {
	d, _ := newDB(t)
	if n := d.count("pragma_table_list WHERE name NOT LIKE 'sqlite%' AND type = 'table' AND NOT strict"); n != 0 {
		t.Errorf("%d tables are not STRICT", n)
	}
	if _, err := d.sql.ExecContext(t.Context(), "INSERT INTO ride_blocks VALUES (42, 0, '[]')"); err == nil {
		t.Error("a ride of no trace was accepted")
	}
}

func TestDamagedLegsAreNoticed(t *testing.T) {
	for legs, want := range map[string]string{"x'ff'": "damaged", "substr(legs, 1, 3)": "damaged", "x''": "lacks legs"} {
		d, _ := newDB(t)
		must(d.SaveTrace(t.Context(), namedTrace("t", "1"), SaveOptions{}))
		if err := d.SaveRun(t.Context(), sampleRun()); err != nil {
			t.Fatal(err)
		}
		must(d.sql.ExecContext(t.Context(), "UPDATE plans SET legs = "+legs+" WHERE policy = 'mine'"))
		if _, err := d.Run(t.Context(), 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", legs, err, want)
		}
	}
}
