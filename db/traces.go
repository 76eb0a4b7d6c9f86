package db

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/replay"
)

// OnClash says what [DB.SaveTrace] does if other content has the trace's name.
type OnClash int

// The ways to settle a clash of names.
const (
	Refuse   OnClash = iota // fail with ErrNameInUse
	Replace                 // remove the other trace and its runs
	Renumber                // add "-2", "-3", ... to the name
	// RenumberRereading is Renumber if the other trace was read from the same files with other flags, and otherwise Refuse.
	RenumberRereading
)

// SaveOptions holds the settings of [DB.SaveTrace].
type SaveOptions struct {
	OnClash OnClash
	// Annotate gives a trace that is stored already this one's unit of distance
	// and, if it has any, its positions.
	Annotate bool
	// Progress, if not nil, is told how many of the rides have been written.
	Progress func(done, total int64)
}

// traceRow is a row of the traces table.
type traceRow struct {
	replay.TraceInfo
	columns [][2]string
	treeID  int64
}

func (r *traceRow) fields() []field {
	return []field{
		{"id", nullIfZero(&r.ID)}, {"name", &r.Name}, {"source", &r.Source}, {"digest", &r.Digest},
		{"row_count", &r.Rows}, {"ride_count", &r.RideCount}, {"named", &r.Named},
		{"space", nullIfZero(&r.Space)}, {"distance_unit", nullIfZero(&r.DistanceUnit)},
		{"first_pickup", nullIf(&r.First, replay.NoTime)},
		{"last_pickup", nullIf(&r.Last, replay.NoTime)},
		{"columns", jsonList[[2]string]{&r.columns}}, {"warnings", jsonList[string]{&r.Warnings}},
		{"tree_id", nullIfZero(&r.treeID)}, {"offsets", jsonList[replay.Offset]{&r.Offsets}}, {"inputs", jsonList[string]{&r.Inputs}},
		{"time_zone", nullIfZero(&r.TimeZone)},
	}
}

// SaveTrace stores a trace, and sets its ID and Name to those it has in the
// database. If the same content is stored already, under any name, it reports
// false, and adds nothing but the offsets, vehicles and stations.
func (d *DB) SaveTrace(ctx context.Context, trace *replay.Trace, options SaveOptions) (added bool, err error) {
	if trace.Name == "" || trace.Digest == "" {
		return false, fmt.Errorf("%s: a trace needs a name and a digest", d.path)
	}
	var row traceRow
	err = d.write(ctx, func(t txn) (err error) {
		row, added, err = t.saveTrace(trace, options)
		return err
	})
	if err != nil {
		return false, err
	}
	trace.ID = row.ID
	trace.Name = row.Name
	return added, nil
}

func (t txn) saveTrace(trace *replay.Trace, options SaveOptions) (row traceRow, added bool, err error) {
	same, err := t.traceRows("WHERE digest = ?", trace.Digest)
	if err != nil {
		return row, false, err
	}
	if len(same) > 0 {
		err = cmp.Or(t.addOffsets(same[0].ID, trace.Offsets), t.updateExtras(same[0].TraceInfo, trace))
		if err == nil && options.Annotate {
			err = t.annotate(same[0].ID, trace)
		}
		return same[0], false, err
	}
	row = traceRow{TraceInfo: trace.TraceInfo}
	if row.Name, err = t.claimName(&trace.TraceInfo, options.OnClash); err == nil {
		err = t.insertTrace(&row, trace, options.Progress)
	}
	return row, true, err
}

// addOffsets gives a stored trace some offsets, if it has none.
func (t txn) addOffsets(id int64, offsets []replay.Offset) error {
	_, err := t.Exec("UPDATE traces SET offsets = ?1 WHERE id = ?2 AND offsets = '[]' AND ?1 <> '[]'", jsonList[replay.Offset]{&offsets}, id)
	return err
}

// annotate gives a stored trace the unit of distance and the positions that another copy of it has.
func (t txn) annotate(id int64, trace *replay.Trace) error {
	_, err := t.Exec("UPDATE traces SET distance_unit = coalesce(?, distance_unit), space = coalesce(?, space), warnings = ?, inputs = ? WHERE id = ?",
		nullIfZero(&trace.DistanceUnit), nullIfZero(&trace.Space), jsonList[string]{&trace.Warnings}, jsonList[string]{&trace.Inputs}, id)
	if err != nil || trace.Space == "" {
		return err
	}
	if _, err := t.Exec("DELETE FROM places WHERE trace_id = ?", id); err != nil {
		return err
	}
	return t.insertPlaces(id, trace.Places)
}

func (t txn) claimName(trace *replay.TraceInfo, onClash OnClash) (string, error) {
	wanted := trace.Name
	for n, name := 2, wanted; ; n, name = n+1, fmt.Sprintf("%s-%d", wanted, n) {
		holders, err := t.traceRows("WHERE name = ?", name)
		switch {
		case err != nil || len(holders) == 0:
			return name, err
		case onClash == Replace:
			return name, t.removeTrace(holders[0].ID)
		case onClash == RenumberRereading && isRereading(trace, &holders[0].TraceInfo):
			onClash = Renumber
		case onClash != Renumber:
			return "", fmt.Errorf("the name %q %w by other rides; choose another with --name, or pass --replace to remove that trace and its runs", name, ErrNameInUse)
		}
	}
}

func isRereading(a, b *replay.TraceInfo) bool {
	flags := func(command []string) []string {
		first := slices.IndexFunc(command, func(word string) bool { return strings.HasPrefix(word, "--") })
		if first < 0 {
			return nil
		}
		return command[first:]
	}
	return filepath.Clean(a.Source) == filepath.Clean(b.Source) && !slices.Equal(flags(a.Inputs), flags(b.Inputs))
}

func (t txn) insertTrace(row *traceRow, trace *replay.Trace, progress func(done, total int64)) (err error) {
	row.ID = 0
	row.RideCount = len(trace.Rides)
	row.columns = columnPairs(trace.Columns)
	if trace.Tree != nil {
		if row.treeID, err = t.saveTree(trace.Tree); err != nil {
			return err
		}
	}
	if row.ID, err = t.insert("traces", row.fields()); err != nil {
		return err
	}
	for _, s := range trace.Skipped {
		if _, err := t.insert("skips", append(skipFields(&s), field{"trace_id", row.ID})); err != nil {
			return err
		}
	}
	err = t.insertRows("trace_starts (trace_id, taxi, name)", "(?,?,?)", len(trace.Start), func(i int, args []any) []any {
		return append(args, row.ID, i, trace.Start[i].Name)
	})
	if err != nil {
		return err
	}
	if err := t.saveExtras(row.ID, trace); err != nil {
		return err
	}
	if err := t.insertPlaces(row.ID, trace.Places); err != nil {
		return err
	}
	return t.insertRides(row.ID, trace, progress)
}

// columnsFrom undoes columnPairs.
func columnsFrom(pairs [][2]string) (columns []replay.Column) {
	for _, pair := range pairs {
		columns = append(columns, replay.Column{Role: pair[0], Header: pair[1]})
	}
	return columns
}

func columnPairs(columns []replay.Column) (pairs [][2]string) {
	for _, c := range columns {
		pairs = append(pairs, [2]string{c.Role, c.Header})
	}
	return pairs
}

func skipFields(s *replay.Skip) []field {
	return []field{{"reason", &s.Reason}, {"row_count", &s.Count}, {"first_lines", jsonList[string]{&s.First}}}
}

func (t txn) traceRows(where string, args ...any) ([]traceRow, error) {
	var row traceRow
	var rows []traceRow
	columns, into := split(row.fields())
	err := t.eachRow("SELECT "+columns+" FROM traces "+where+" ORDER BY name", args, into, func() { rows = append(rows, row) })
	for i := 0; err == nil && i < len(rows); i++ {
		r := &rows[i]
		r.Columns = columnsFrom(r.columns)
		var skip replay.Skip
		columns, into := split(skipFields(&skip))
		err = t.eachRow("SELECT "+columns+" FROM skips WHERE trace_id = ? ORDER BY row_count DESC, reason",
			[]any{r.ID}, into, func() { r.Skipped = append(r.Skipped, skip) })
	}
	return rows, err
}

func (t txn) traceNamed(name string) (traceRow, error) {
	rows, err := t.traceRows("WHERE name = ?", name)
	if err != nil {
		return traceRow{}, err
	}
	if len(rows) == 0 {
		return traceRow{}, fmt.Errorf("trace %q %w; `replay list` shows the stored ones", name, ErrNotFound)
	}
	return rows[0], nil
}

// Traces describes all stored traces, by name.
func (d *DB) Traces(ctx context.Context) (infos []replay.TraceInfo, err error) {
	err = d.read(ctx, func(t txn) error {
		rows, err := t.traceRows("")
		for _, row := range rows {
			infos = append(infos, row.TraceInfo)
		}
		return err
	})
	return infos, err
}

// Trace loads the named trace, with its rides.
func (d *DB) Trace(ctx context.Context, name string) (*replay.Trace, error) {
	var trace *replay.Trace
	err := d.read(ctx, func(t txn) error {
		row, err := t.traceNamed(name)
		if err != nil {
			return err
		}
		trace = &replay.Trace{TraceInfo: row.TraceInfo}
		return inTrace(name, t.loadContent(trace, row.treeID))
	})
	if err != nil {
		return nil, err
	}
	return trace, nil
}

func (t txn) loadContent(trace *replay.Trace, treeID int64) (err error) {
	if treeID != 0 {
		if trace.Tree, err = t.loadTree(treeID); err != nil {
			return err
		}
	}
	err = t.require("places or starts", `SELECT (SELECT count(*) = ifnull(max(place) + 1, 0) FROM places WHERE trace_id = ?1)
		AND (SELECT count(*) = ifnull(max(taxi) + 1, 0) FROM trace_starts WHERE trace_id = ?1)`, trace.ID)
	if err != nil {
		return err
	}
	var start replay.Place
	err = t.eachRow("SELECT name FROM trace_starts WHERE trace_id = ? ORDER BY taxi", []any{trace.ID},
		[]any{&start.Name}, func() { trace.Start = append(trace.Start, start) })
	if err != nil {
		return err
	}
	trace.Places, err = t.loadPlaces("SELECT name, x, y, origin, detail FROM places WHERE trace_id = ? ORDER BY place", trace.ID)
	if err != nil {
		return err
	}
	if err := t.loadRides(trace); err != nil {
		return err
	}
	return t.loadExtras(trace)
}
