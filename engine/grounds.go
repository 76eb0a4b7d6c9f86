package engine

import (
	"context"
	"fmt"

	"example.com/replay"
)

// chooseGround returns the ground asked for, if the input has what it needs, or
// else the best one at hand.
func chooseGround(in Input) (replay.GroundKind, error) {
	trace, kind := in.Trace, in.Scope.Ground
	if !trace.Named && in.Tree != nil {
		return "", fmt.Errorf("%s has coordinates, and --tree needs rides between the tree's named vertices; use --metric hst or mst", trace.Name)
	}
	switch {
	case kind != "":
		return kind, nil
	case in.Tree != nil:
		return replay.GroundTree, nil
	case trace.Space != "":
		return replay.GroundStraight, nil
	}
	return "", fmt.Errorf("%s names its places but does not say where they are; pass --tree FILE", trace.Name)
}

func namedTerrain(_ context.Context, in Input, seq []int32) (terrain, error) {
	names := newRoster(in)
	t, _, err := names.demand(seq, func(int32) bool { return true }, "")
	t.unit = replay.UnitPlain
	return t, err
}
