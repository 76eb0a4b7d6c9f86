package simulate

import (
	"errors"
	"fmt"

	"example.com/replay"
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

// ErrOverflow reports a cost that outgrew an int64.
var ErrOverflow = errors.New("costs would overflow 64 bits; divide the weights by a common factor, or take fewer rides with --limit")

// TreeCost is the paper's cost: every empty move of every taxi on the tree.
type TreeCost struct {
	Total  int64
	Upward int64 // the part that leads toward the root
}

// treeFleet is where the taxis are on the tree. There a policy may move several for
// one ride, and leave them inside edges. On the ground those moves do not happen.
type treeFleet struct {
	tree   *metric.Tree
	points []metric.Point // by taxi
	cost   TreeCost
}

func newTreeFleet(tree *metric.Tree, start []int32) *treeFleet {
	f := &treeFleet{tree: tree, points: make([]metric.Point, len(start))}
	for taxi, place := range start {
		f.points[taxi] = metric.Point{Vertex: place}
	}
	return f
}

// move takes a taxi some way toward a pickup.
func (f *treeFleet) move(m policy.Move, pickup int32) error {
	from := f.points[m.Taxi]
	to, ok := f.tree.Toward(from, pickup, m.Distance)
	if !ok {
		return fmt.Errorf("the policy moved taxi %d by %d, which is not on the way to the pickup", m.Taxi, m.Distance)
	}
	f.points[m.Taxi] = to
	return f.count(from, to, m.Distance)
}

// serve takes a taxi to a pickup, and from there for free to the drop-off.
func (f *treeFleet) serve(taxi int, request replay.Request) error {
	from := f.points[taxi]
	f.points[taxi] = metric.Point{Vertex: request.Dropoff}
	return f.count(from, metric.Point{Vertex: request.Pickup}, f.tree.PointDistance(from, request.Pickup))
}

// count adds a move to the cost. Its upward and downward parts add up to its
// distance, and differ by how much nearer to the root it ends.
func (f *treeFleet) count(from, to metric.Point, distance int64) error {
	climb := (f.tree.FromRoot(from.Vertex) - from.Up) - (f.tree.FromRoot(to.Vertex) - to.Up)
	f.cost.Upward += (distance + climb) / 2
	f.cost.Total += distance
	if f.cost.Total < 0 {
		return ErrOverflow
	}
	return nil
}
