package db

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"example.com/replay"
)

// oddRides fills several blocks with floats that need all their digits.
func oddRides(named bool) []replay.Ride {
	rng := rand.New(rand.NewPCG(1, 1))
	number := func() float64 { return rng.NormFloat64() * math.Pow10(rng.IntN(24)-12) }
	rides := make([]replay.Ride, 9*ridesInABlock+5)
	for i := range rides {
		r := &rides[i]
		r.PickupTime = replay.Time(rng.Int64N(1<<45) - 1<<44)
		r.DropoffTime = []replay.Time{replay.NoTime, 0, r.PickupTime + 1}[i%3]
		if named {
			r.Dropoff = int32(i % 2)
			r.Distance = float64(i%4) * math.Abs(number())
		} else {
			r.From = replay.Point{X: number(), Y: float64(i)}
			r.To = replay.Point{X: 180 * rng.Float64(), Y: number()}
		}
	}
	return rides
}

func TestRidesComeBackToTheLastBit(t *testing.T) {
	d, _ := newDB(t)
	for _, trace := range []*replay.Trace{namedTrace("t", "1"), mapTrace(0)} {
		trace.Rides = oddRides(trace.Named)
		must(d.SaveTrace(t.Context(), trace, SaveOptions{}))
		if !slices.Equal(must(d.Trace(t.Context(), trace.Name)).Rides, trace.Rides) {
			t.Errorf("%s came back with other rides", trace.Name)
		}
	}
}

func TestTheViewHasARowForEachRide(t *testing.T) {
	d, _ := newDB(t)
	must(d.SaveTrace(t.Context(), namedTrace("t", "1"), SaveOptions{}))
	must(d.SaveTrace(t.Context(), mapTrace(7001), SaveOptions{}))
	for where, want := range map[string]int{
		"true": 7003,
		"trace_id = 1 AND seq = 0 AND pickup_time = 0 AND dropoff_time IS NULL AND pickup = 1 AND dropoff = 0 AND distance = 1.5 AND pickup_x IS NULL": 1,
		"trace_id = 1 AND seq = 1 AND dropoff_time = -7 AND distance IS NULL":                                                                          1,
		"seq = 7000 AND pickup_x = 1000 AND pickup_y / 4 = 0.5 AND dropoff_x = 3 AND dropoff_y = 4 AND pickup IS NULL AND distance IS NULL":            1,
	} {
		if got := d.count("rides WHERE " + where); got != want {
			t.Errorf("%d rides have %s, want %d", got, where, want)
		}
	}
}

func TestRidesOfFormat2ComeBackToTheLastBit(t *testing.T) {
	for _, named := range []bool{true, false} {
		path := filepath.Join(t.TempDir(), "old.db")
		if err := os.WriteFile(path, must(os.ReadFile("../cmd/replay/testdata/format2.db")), 0o600); err != nil {
			t.Fatal(err)
		}
		rides := oddRides(named)
		old := must(open(t.Context(), path, migrations[:1]))
		if err := errors.Join(old.write(t.Context(), func(tx txn) error { return addOldTrace(tx, rides, named) }), old.Close()); err != nil {
			t.Fatal(err)
		}
		for _, opener := range []func(context.Context, string) (*DB, error){OpenReadOnly, Open} {
			d := must(opener(t.Context(), path))
			if !slices.Equal(must(d.Trace(t.Context(), "odd")).Rides, rides) {
				t.Errorf("named: %v; the rides came back changed", named)
			}
			d.Close()
		}
	}
}

// addOldTrace stores a trace as format 2 did.
func addOldTrace(tx txn, rides []replay.Ride, named bool) error {
	must(tx.Exec(`INSERT INTO traces (id, name, source, digest, row_count, ride_count, named, columns, warnings) VALUES (99, 'odd', '', 'odd', ?1, ?1, ?2, '[]', '[]');
		INSERT INTO places (trace_id, place, name, origin) VALUES (99, 0, 'a', ''), (99, 1, 'b', '')`, len(rides), named))
	columns, tuple := "pickup_x, pickup_y, dropoff_x, dropoff_y", "?,?,?,?"
	if named {
		columns, tuple = "pickup, dropoff, distance", "?,?,nullif(?,0)"
	}
	return tx.insertRows("rides (trace_id, seq, pickup_time, dropoff_time, "+columns+")", "(99,?,?,?,"+tuple+")", len(rides), func(i int, args []any) []any {
		r := &rides[i]
		args = append(args, i, r.PickupTime, nullIf(&r.DropoffTime, replay.NoTime))
		if named {
			return append(args, r.Pickup, r.Dropoff, r.Distance)
		}
		return append(args, r.From.X, r.From.Y, r.To.X, r.To.Y)
	})
}

func TestADamagedBlockIsNoticed(t *testing.T) {
	for _, text := range []string{"''", "'[[1,2]]'", "'[[1,2,3,4,5,6,7]]'", "'[[1,2,3,4,5,x]]'"} {
		d, _ := newDB(t)
		must(d.SaveTrace(t.Context(), mapTrace(1), SaveOptions{}))
		must(d.sql.ExecContext(t.Context(), "UPDATE ride_blocks SET rides = "+text))
		if _, err := d.Trace(t.Context(), "map"); !errors.Is(err, errDamaged) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestAStoredTraceGainsItsExtras(t *testing.T) {
	d, _ := newDB(t)
	bare := mapTrace(2)
	bare.TimeZone = "Asia/Tokyo"
	must(d.SaveTrace(t.Context(), bare, SaveOptions{}))
	whole := new(*bare)
	whole.Vehicles = []int32{0, 0}
	whole.AfterSkips = []int32{1}
	whole.RoundedEnds = []int32{15, 0}
	whole.Stations = &replay.Stations{Names: []string{"Quay"}, Ends: []int32{0, replay.NoStation, 0, 0}}
	added := must(d.SaveTrace(t.Context(), whole, SaveOptions{}))
	if got := must(d.Trace(t.Context(), "map")); added || !reflect.DeepEqual(got, whole) {
		t.Errorf("got %+v\nwant %+v", got, whole)
	}
}
