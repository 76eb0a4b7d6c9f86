package db

import "example.com/replay"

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
