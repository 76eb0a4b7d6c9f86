package db

import (
	"database/sql"
	"errors"
	"reflect"
	"slices"

	"example.com/replay"
)

// demandFields ties a demand to its table. What the table holds in another form goes through a demandRow.
func demandFields(d *replay.Demand, row *demandRow) []field {
	return []field{
		{"digest", &d.Digest}, {"seqs", packed[int64]{&row.gaps}},
		{"pickups", packed[int32]{&row.pickups}}, {"dropoffs", packed[int32]{&row.dropoffs}},
		{"zones", packed[int32]{&d.ZoneOf}}, {"delays", packed[replay.Time]{&d.Delays}}, {"durations", packed[replay.Time]{&d.Durations}},
	}
}

type demandRow struct {
	gaps              []int64 // modulo 2^32, since scattering can change the order of rides
	pickups, dropoffs []int32
}

// saveDemand stores a demand unless it is there already, and returns its id.
func (t txn) saveDemand(traceID int64, demand *replay.Demand) (int64, error) {
	var id int64
	err := t.QueryRow("SELECT id FROM demands WHERE trace_id = ? AND digest = ?", traceID, demand.Digest).Scan(&id)
	if !errors.Is(err, sql.ErrNoRows) {
		return id, err
	}
	var row demandRow
	previous := int32(0)
	for i, r := range demand.Requests {
		row.gaps = append(row.gaps, int64(uint32(demand.Seq[i]-previous)))
		row.pickups = append(row.pickups, r.Pickup)
		row.dropoffs = append(row.dropoffs, r.Dropoff)
		previous = demand.Seq[i]
	}
	if id, err = t.insert("demands", append(demandFields(demand, &row), field{"trace_id", traceID})); err != nil {
		return 0, err
	}
	places := slices.Concat(demand.Places, demand.Zones)
	return id, t.insertRows("demand_places (demand_id, place, name, x, y, detail)", "(?,?,?,?,?,?)", len(places), func(i int, args []any) []any {
		x, y := position(places[i])
		return append(args, id, i, places[i].Name, x, y, detail{&places[i].Detail})
	})
}

// demandPlaces returns the places of a demand, followed by its zones.
func (t txn) demandPlaces(id int64) ([]replay.Place, error) {
	return t.loadPlaces("SELECT name, x, y, '', detail FROM demand_places WHERE demand_id = ? ORDER BY place", id)
}

// hasPlacesOf reports whether a stored run's places have the same titles and outlines as a demand's.
func (t txn) hasPlacesOf(runID int64, demand *replay.Demand) (bool, error) {
	var id int64
	var digest string
	err := t.QueryRow("SELECT d.id, d.digest FROM demands d JOIN runs r ON r.demand_id = d.id WHERE r.id = ?", runID).Scan(&id, &digest)
	if err != nil || digest == demand.Digest {
		return err == nil, err
	}
	// Format 2 made its digests otherwise, so the places may still be the same.
	places, err := t.demandPlaces(id)
	return slices.EqualFunc(places, slices.Concat(demand.Places, demand.Zones), drawnAlike), err
}

// drawnAlike reports whether two places have the same details, but for their holes, which no map shows.
func drawnAlike(a, b replay.Place) bool {
	if a.Detail == nil || b.Detail == nil {
		return a.Detail == b.Detail
	}
	first, second := *a.Detail, *b.Detail
	first.Holes = second.Holes
	return reflect.DeepEqual(first, second)
}

func (t txn) loadDemand(id int64, rides int) (*replay.Demand, error) {
	var row demandRow
	demand := &replay.Demand{}
	columns, into := split(demandFields(demand, &row))
	err := t.QueryRow("SELECT "+columns+" FROM demands WHERE id = ?", id).Scan(into...)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, lacking("its rides")
	} else if err != nil {
		return nil, err
	}
	if demand.Places, err = t.demandPlaces(id); err != nil {
		return nil, err
	}
	if n := len(demand.ZoneOf); n > 0 && n < len(demand.Places) {
		demand.Zones = demand.Places[n:]
		demand.Places = demand.Places[:n:n]
	}
	if !isWhole(demand, &row, rides) {
		return nil, lacking("rides or places")
	}
	demand.Requests = make([]replay.Request, rides)
	demand.Seq = make([]int32, rides)
	position := int32(0)
	for i := range rides {
		position += int32(row.gaps[i])
		demand.Seq[i] = position
		demand.Requests[i] = replay.Request{Pickup: row.pickups[i], Dropoff: row.dropoffs[i]}
	}
	if slices.Min(demand.Seq) < 0 {
		return nil, lacking("its rides")
	}
	return demand, nil
}

// isWhole reports whether a stored demand has so many rides, and all the places and zones that they use.
func isWhole(d *replay.Demand, row *demandRow, rides int) bool {
	allOrNone := func(times []replay.Time) bool { return times == nil || len(times) == rides }
	hasRides := rides > 0 && len(row.gaps) == rides && len(row.pickups) == rides && len(row.dropoffs) == rides
	hasPlaces := within(len(d.Places), row.pickups...) && within(len(d.Places), row.dropoffs...)
	return hasRides && hasPlaces && within(len(d.Zones), d.ZoneOf...) && allOrNone(d.Delays) && allOrNone(d.Durations)
}

func (t txn) loadInstance(run *replay.Run) error {
	in := &replay.Instance{}
	var demandID, treeID int64
	err := t.QueryRow("SELECT demand_id, tree_id, start FROM runs WHERE id = ?", run.ID).Scan(&demandID, &treeID, packed[int32]{&in.Start})
	if err != nil {
		return err
	}
	if in.Demand, err = t.loadDemand(demandID, run.Rides); err != nil {
		return err
	}
	if in.Tree, err = t.loadTree(treeID); err != nil {
		return err
	}
	if places := len(in.Demand.Places); len(in.Start) != run.Params.Taxis || !within(places, in.Start...) || len(in.Tree.Names) < places {
		return lacking("places")
	}
	run.Instance = in
	for i := range run.Results {
		if err := t.loadPlan(run, &run.Results[i]); err != nil {
			return err
		}
	}
	return nil
}
