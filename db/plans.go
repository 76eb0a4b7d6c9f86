package db

import (
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"example.com/replay"
)

// The values of assignments.metric.
const onTree, onGround = "tree", "ground"

// insertPlan stores what a result's taxis did. An assignment on the ground follows
// from the legs, so it is stored only for a result that has none.
func (t txn) insertPlan(runID int64, r *replay.Result) error {
	if err := t.insertAssignment(runID, r.Policy, onTree, r.OnTree); err != nil {
		return err
	}
	if r.Plan == nil {
		return t.insertAssignment(runID, r.Policy, onGround, r.OnGround)
	}
	_, err := t.Exec("INSERT INTO plans (run_id, policy, legs) VALUES (?, ?, ifnull(?, x''))", runID, r.Policy, r.Plan.Packed())
	return err
}

func (t txn) insertAssignment(runID int64, policy, metric string, a *replay.Assignment) error {
	if a == nil {
		return nil
	}
	_, err := t.Exec("INSERT INTO assignments (run_id, policy, metric, taxis, approaches) VALUES (?, ?, ?, ?, ?)",
		runID, policy, metric, packed[int32]{&a.Taxis}, packed[int64]{&a.Approaches})
	return err
}

// loadPlan fills in the plan and the assignments of a result. The run must have its instance.
func (t txn) loadPlan(run *replay.Run, r *replay.Result) (err error) {
	if r.OnTree, err = t.loadAssignment(run, r.Policy, onTree); err != nil {
		return err
	}
	if r.Plan, err = t.loadLegs(run, r); err != nil {
		return err
	}
	if r.Plan != nil {
		r.OnGround = r.Plan.Assignment()
	} else if r.OnGround, err = t.loadAssignment(run, r.Policy, onGround); err != nil {
		return err
	}
	if r.GroundCost != nil && r.OnGround == nil || r.Policy == replay.Optimum && r.TreeCost != nil && r.OnTree == nil {
		return lacking("a plan or an assignment")
	}
	return nil
}

// loadLegs returns nil for a result that has none.
func (t txn) loadLegs(run *replay.Run, r *replay.Result) (*replay.Plan, error) {
	var legs []byte
	err := t.QueryRow("SELECT legs FROM plans WHERE run_id = ? AND policy = ?", run.ID, r.Policy).Scan(&legs)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	plan, err := replay.UnpackPlan(run.Instance, legs)
	if err != nil {
		return nil, fmt.Errorf("%w: run %d: %w", errDamaged, run.ID, err)
	}
	if plan.Total().Served != run.Rides-r.Lost {
		return nil, lacking("legs")
	}
	return plan, nil
}

// loadAssignment returns nil if there is none.
func (t txn) loadAssignment(run *replay.Run, policy, metric string) (*replay.Assignment, error) {
	a := &replay.Assignment{}
	err := t.QueryRow("SELECT taxis, approaches FROM assignments WHERE run_id = ? AND policy = ? AND metric = ?", run.ID, policy, metric).
		Scan(packed[int32]{&a.Taxis}, packed[int64]{&a.Approaches})
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	unknownTaxi := func(taxi int32) bool { return int(taxi) >= run.Params.Taxis }
	if len(a.Taxis) != run.Rides || len(a.Approaches) != run.Rides || slices.ContainsFunc(a.Taxis, unknownTaxi) {
		return nil, lacking("assignments")
	}
	return a, nil
}
