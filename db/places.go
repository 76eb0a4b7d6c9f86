package db

import (
	"cmp"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"slices"

	"example.com/replay"
)

func timeValue(t replay.Time) any {
	if t == replay.NoTime {
		return nil
	}
	return int64(t)
}

func (t txn) insertRides(traceID int64, trace *replay.Trace, progress func(done, total int64)) error {
	columns, tuple := "pickup_x, pickup_y, dropoff_x, dropoff_y", "?,?,?,?"
	if trace.Named {
		columns = "pickup, dropoff, distance"
		tuple = "?,?,nullif(?,0)"
	}
	return t.insertRows("rides (trace_id, seq, pickup_time, dropoff_time, "+columns+")",
		fmt.Sprintf("(%d,?,?,?,%s)", traceID, tuple), len(trace.Rides), func(i int, args []any) []any {
			if progress != nil && i%4096 == 0 {
				progress(int64(i), int64(len(trace.Rides)))
			}
			r := &trace.Rides[i]
			args = append(args, int64(i), timeValue(r.PickupTime), timeValue(r.DropoffTime))
			if trace.Named {
				return append(args, int64(r.Pickup), int64(r.Dropoff), r.Distance)
			}
			return append(args, r.From.X, r.From.Y, r.To.X, r.To.Y)
		})
}

func (t txn) loadRides(trace *replay.Trace) error {
	var r replay.Ride
	var pickup, dropoff int64 // the driver fills an int64 far faster than an int32
	columns, into := "pickup_x, pickup_y, dropoff_x, dropoff_y", []any{&r.From.X, &r.From.Y, &r.To.X, &r.To.Y}
	if trace.Named {
		columns = "pickup, dropoff, ifnull(distance, 0.0)"
		into = []any{&pickup, &dropoff, &r.Distance}
	}
	into = append(into, (*int64)(&r.PickupTime), (*int64)(&r.DropoffTime))
	err := t.eachRow("SELECT "+columns+", ifnull(pickup_time, ?1), ifnull(dropoff_time, ?1) FROM rides WHERE trace_id = ?2 ORDER BY seq",
		[]any{int64(replay.NoTime), trace.ID}, into, func() {
			if trace.Rides == nil {
				trace.Rides = make([]replay.Ride, 0, trace.RideCount)
			}
			r.Pickup = int32(pickup)
			r.Dropoff = int32(dropoff)
			trace.Rides = append(trace.Rides, r)
		})
	astray := func(r replay.Ride) bool { return !within(len(trace.Places), r.Pickup, r.Dropoff) }
	if err == nil && (len(trace.Rides) != trace.RideCount || trace.Named && slices.ContainsFunc(trace.Rides, astray)) {
		return lacking("rides or places")
	}
	return err
}

// within reports whether all indexes fit a list of length n.
func within(n int, indexes ...int32) bool {
	return !slices.ContainsFunc(indexes, func(i int32) bool { return i < 0 || int(i) >= n })
}

func position(p replay.Place) (x, y sql.NullFloat64) {
	return sql.NullFloat64{Float64: p.At.X, Valid: p.Located}, sql.NullFloat64{Float64: p.At.Y, Valid: p.Located}
}

func (t txn) insertPlaces(traceID int64, places []replay.Place) error {
	return t.insertRows("places (trace_id, place, name, x, y, origin, detail)", "(?,?,?,?,?,?,?)", len(places), func(i int, args []any) []any {
		x, y := position(places[i])
		return append(args, traceID, i, places[i].Name, x, y, places[i].Origin, detail{&places[i].Detail})
	})
}

// loadPlaces runs a query for name, x, y, origin and detail.
func (t txn) loadPlaces(query string, id int64) (places []replay.Place, err error) {
	var p replay.Place
	var x, y sql.NullFloat64
	err = t.eachRow(query, []any{id}, []any{&p.Name, &x, &y, &p.Origin, detail{&p.Detail}}, func() {
		p.At = replay.Point{X: x.Float64, Y: y.Float64}
		p.Located = x.Valid
		places = append(places, p)
	})
	return places, err
}

// saveVehicles gives a stored trace this one's vehicles, if it has any, and names the column that they came from.
func (t txn) saveVehicles(traceID int64, trace *replay.Trace) error {
	if trace.Vehicles == nil {
		return nil
	}
	if _, err := t.Exec("INSERT OR REPLACE INTO vehicles VALUES (?, ?)", traceID, packed[int32]{&trace.Vehicles}); err != nil {
		return err
	}
	_, err := t.Exec("UPDATE traces SET columns = ? WHERE id = ?", jsonList[[2]string]{new(columnPairs(trace))}, traceID)
	return err
}

func (t txn) loadVehicles(trace *replay.Trace) error {
	err := t.eachRow("SELECT numbers FROM vehicles WHERE trace_id = ?", []any{trace.ID}, []any{packed[int32]{&trace.Vehicles}}, func() {})
	if err == nil && trace.Vehicles != nil && len(trace.Vehicles) != len(trace.Rides) {
		return lacking("vehicles")
	}
	return err
}

// detail stores that of a place as JSON, or as NULL.
type detail struct{ of **replay.PlaceDetail }

func (d detail) Value() (driver.Value, error) {
	if *d.of == nil {
		return nil, nil
	}
	text, err := json.Marshal(*d.of)
	return string(text), err
}

func (d detail) Scan(source any) error {
	text, _ := source.(string)
	*d.of = nil
	return json.Unmarshal([]byte(cmp.Or(text, "null")), d.of)
}
