package db

import (
	"cmp"
	"slices"

	"example.com/replay"
)

// A trace's extras are what its log tells beside the rides: vehicles, stations and empty legs. They are no
// part of its digest, so a trace that was stored without them gains them when its file is imported again.

// saveExtras gives a stored trace those that this one has.
func (t txn) saveExtras(traceID int64, trace *replay.Trace) (err error) {
	exec := func(query string, args ...any) {
		if err == nil {
			_, err = t.Exec(query, args...)
		}
	}
	if trace.Vehicles != nil {
		exec("INSERT OR REPLACE INTO vehicles VALUES (?, ?, ?, ?)", append([]any{traceID}, vehicleColumns(trace)...)...)
	}
	if s := trace.Stations; s != nil {
		exec("INSERT OR REPLACE INTO stations VALUES (?, ?, ?)", traceID, jsonList[string]{&s.Names}, packed[int32]{&s.Ends})
	}
	if trace.EmptyLegs != nil {
		exec("INSERT OR REPLACE INTO empty_legs VALUES (?, ?)", traceID, jsonList[replay.EmptyLeg]{&trace.EmptyLegs})
	}
	return err
}

// updateExtras is saveExtras for a trace that was stored before. It also names the columns that they came from.
func (t txn) updateExtras(stored replay.TraceInfo, trace *replay.Trace) error {
	isRenewed := func(c replay.Column) bool {
		return c.Role == "vehicle" && trace.Vehicles != nil || (c.Role == "pickup_name" || c.Role == "dropoff_name") && trace.Stations != nil
	}
	columns := slices.DeleteFunc(slices.Clone(stored.Columns), isRenewed)
	for _, c := range trace.Columns {
		if isRenewed(c) {
			columns = append(columns, c)
		}
	}
	if !slices.Equal(columns, stored.Columns) {
		if _, err := t.Exec("UPDATE traces SET columns = ? WHERE id = ?", jsonList[[2]string]{new(columnPairs(columns))}, stored.ID); err != nil {
			return err
		}
	}
	return t.saveExtras(stored.ID, trace)
}

// mergeExtras gives a stored trace those that it lacks, and the same rides have in another database.
func (t txn) mergeExtras(source *DB, ours, theirs replay.TraceInfo) error {
	held := &replay.Trace{TraceInfo: ours}
	offered := &replay.Trace{TraceInfo: theirs}
	if err := t.loadExtras(held); err != nil {
		return inTrace(ours.Name, err)
	}
	if err := source.read(t.ctx, func(s txn) error { return inTrace(theirs.Name, s.loadExtras(offered)) }); err != nil {
		return err
	}
	if held.Vehicles != nil {
		offered.Vehicles = nil
	}
	if held.Stations != nil {
		offered.Stations = nil
	}
	if held.EmptyLegs != nil {
		offered.EmptyLegs = nil
	}
	return t.updateExtras(ours, offered)
}

func (t txn) loadExtras(trace *replay.Trace) error {
	var stations replay.Stations
	id := []any{trace.ID}
	err := cmp.Or(
		t.eachRow("SELECT numbers, after_skips, rounded_ends FROM vehicles WHERE trace_id = ?", id, vehicleColumns(trace), func() {}),
		t.eachRow("SELECT names, ends FROM stations WHERE trace_id = ?", id, []any{jsonList[string]{&stations.Names}, packed[int32]{&stations.Ends}}, func() { trace.Stations = &stations }),
		t.eachRow("SELECT legs FROM empty_legs WHERE trace_id = ?", id, []any{jsonList[replay.EmptyLeg]{&trace.EmptyLegs}}, func() {}),
	)
	switch rides := trace.RideCount; {
	case err != nil:
		return err
	case trace.Vehicles != nil && len(trace.Vehicles) != rides || trace.RoundedEnds != nil && len(trace.RoundedEnds) != rides || !within(rides, trace.AfterSkips...):
		return lacking("vehicles")
	case trace.Stations != nil && (len(stations.Ends) != 2*rides || rides > 0 && int(slices.Max(stations.Ends)) >= len(stations.Names)):
		return lacking("stations")
	}
	return nil
}

func vehicleColumns(trace *replay.Trace) []any {
	return []any{packed[int32]{&trace.Vehicles}, packed[int32]{&trace.AfterSkips}, packed[int32]{&trace.RoundedEnds}}
}
