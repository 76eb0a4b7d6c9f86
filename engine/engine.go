// Package engine replays rides through dispatch policies and the exact offline
// optimum. It uses no database and no files, and prints nothing.
//
// [Prepare] snaps a trace to places, [Study.Plan] checks the settings of the
// runs wanted, and [Execute] computes them. [Run] does all three for one run.
package engine

import (
	"context"
	"errors"

	"example.com/replay"
)

// Run computes one run on every core.
func Run(ctx context.Context, in Input, params replay.Params) (*replay.Run, error) {
	study, err := Prepare(ctx, in)
	if err != nil {
		return nil, err
	}
	jobs, err := study.Plan(ctx, params)
	if err != nil {
		return nil, err
	}
	if len(jobs) > 1 {
		return nil, errors.New("each policy needs a run of its own to find its fleet; name one, or use Plan and Execute")
	}
	var run *replay.Run
	err = Execute(ctx, jobs, Options{}, func(r *replay.Run) error {
		run = r
		return nil
	})
	return run, err
}
