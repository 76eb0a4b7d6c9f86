package db

import (
	"cmp"
	"database/sql"
	"database/sql/driver"
	"encoding/json"

	"example.com/replay"
)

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
