package db

import (
	"database/sql"
	"errors"
	"reflect"
	"slices"

	"example.com/replay"
)

// demandRow is a demand as its table holds it.
type demandRow struct {
	digest                  string
	gaps, pickups, dropoffs []int32
}

func (r *demandRow) fields() []field {
	return []field{
		{"digest", &r.digest}, {"seqs", packed[int32]{&r.gaps}},
		{"pickups", packed[int32]{&r.pickups}}, {"dropoffs", packed[int32]{&r.dropoffs}},
	}
}

// saveDemand stores a demand unless it is there already, and returns its id.
func (t txn) saveDemand(traceID int64, demand *replay.Demand) (int64, error) {
	var id int64
	err := t.QueryRow("SELECT id FROM demands WHERE trace_id = ? AND digest = ?", traceID, demand.Digest).Scan(&id)
	if !errors.Is(err, sql.ErrNoRows) {
		return id, err
	}
	row := demandRow{digest: demand.Digest}
	previous := int32(0)
	for i, r := range demand.Requests {
		row.gaps = append(row.gaps, demand.Seq[i]-previous)
		row.pickups = append(row.pickups, r.Pickup)
		row.dropoffs = append(row.dropoffs, r.Dropoff)
		previous = demand.Seq[i]
	}
	if id, err = t.insert("demands", append(row.fields(), field{"trace_id", traceID})); err != nil {
		return 0, err
	}
	return id, t.insertRows("demand_places (demand_id, place, name, x, y, detail)", "(?,?,?,?,?,?)", len(demand.Places), func(i int, args []any) []any {
		x, y := position(demand.Places[i])
		return append(args, id, i, demand.Places[i].Name, x, y, detail{&demand.Places[i].Detail})
	})
}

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
	sameDetail := func(a, b replay.Place) bool { return reflect.DeepEqual(a.Detail, b.Detail) }
	return slices.EqualFunc(places, demand.Places, sameDetail), err
}

func (t txn) loadDemand(id int64, rides int) (*replay.Demand, error) {
	var row demandRow
	columns, into := split(row.fields())
	if err := t.QueryRow("SELECT "+columns+" FROM demands WHERE id = ?", id).Scan(into...); errors.Is(err, sql.ErrNoRows) {
		return nil, lacking("its rides")
	} else if err != nil {
		return nil, err
	}
	places, err := t.demandPlaces(id)
	if err != nil {
		return nil, err
	}
	if len(row.gaps) != rides || len(row.pickups) != rides || len(row.dropoffs) != rides ||
		!within(len(places), row.pickups...) || !within(len(places), row.dropoffs...) {
		return nil, lacking("rides or places")
	}
	demand := &replay.Demand{Digest: row.digest, Places: places, Requests: make([]replay.Request, rides), Seq: row.gaps}
	for i := range rides {
		demand.Requests[i] = replay.Request{Pickup: row.pickups[i], Dropoff: row.dropoffs[i]}
		if i > 0 {
			demand.Seq[i] += demand.Seq[i-1]
		}
	}
	return demand, nil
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
