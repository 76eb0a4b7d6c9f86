package export

import (
	"bufio"
	"fmt"
	"io"

	"example.com/replay"
)

// maxLPSize bounds vertices × rides. The LP has four variables for each.
const maxLPSize = 2_000_000

// LP returns the primal linear program of the paper's section 3 for a run, in CPLEX LP format.
func LP(run *replay.Run) (File, error) {
	in := run.Instance
	if !run.Scope.Model().IsPaper() {
		return File{}, fmt.Errorf("run %d is timed, and the paper's LP has no busy taxis; run it without --timed", run.ID)
	}
	if vertices := len(in.Tree.Parents); int64(vertices)*int64(run.Rides) > maxLPSize {
		return File{}, fmt.Errorf("the LP for %d vertices and %d rides is too large: their product may be up to %d; make a smaller run with --limit", vertices, run.Rides, maxLPSize)
	}
	return File{"primal.lp", func(w io.Writer) error {
		lp := program{Writer: bufio.NewWriter(w), Instance: in, children: make([][]int, len(in.Tree.Parents))}
		for v, p := range in.Tree.Parents {
			if p >= 0 {
				lp.children[p] = append(lp.children[p], v)
			}
		}
		lp.write()
		return lp.Flush()
	}}, nil
}

// program is a linear program that is being written.
type program struct {
	*bufio.Writer
	*replay.Instance
	children [][]int
}

func (lp program) write() {
	fmt.Fprint(lp, "\\ Vertex u is row u+1 of tree.csv. Ride i has the times 2i-1 (its pickup) and 2i.\n",
		"\\ x_u_t taxis are in the subtree of u at time t; y_u_t leave it, and z_u_t enter.\n",
		"Minimize\n cost: 0 k\n")
	for i := range lp.Demand.Requests {
		for u, weight := range lp.Tree.Weights {
			if lp.Tree.Parents[u] >= 0 {
				fmt.Fprintf(lp, "  + %[1]d y_%[2]d_%[3]d + %[1]d z_%[2]d_%[3]d\n", weight, u, 2*i+1)
			}
		}
	}
	fmt.Fprintf(lp, "Subject To\n fleet: k = %d\n", len(lp.Start))
	start := lp.inSubtrees(lp.Start...)
	for u, p := range lp.Tree.Parents {
		if p >= 0 {
			fmt.Fprintf(lp, " start_%[1]d: x_%[1]d_0 = %[2]d\n", u, start[u])
		}
	}
	for i, r := range lp.Demand.Requests {
		t := 2*i + 1
		leaving := lp.inSubtrees(r.Pickup)
		entering := lp.inSubtrees(r.Dropoff)
		for u, p := range lp.Tree.Parents {
			lp.hold(u, t, u == int(r.Pickup))
			lp.hold(u, t+1, false)
			if p >= 0 {
				fmt.Fprintf(lp, " move_%[1]d_%[2]d: y_%[1]d_%[2]d - z_%[1]d_%[2]d - x_%[1]d_%[3]d + x_%[1]d_%[2]d = 0\n", u, t, t-1)
				fmt.Fprintf(lp, " carry_%[1]d_%[2]d: x_%[1]d_%[2]d - x_%[1]d_%[3]d = %[4]d\n", u, t+1, t, entering[u]-leaving[u])
			}
		}
	}
	fmt.Fprint(lp, "End\n")
}

// hold says that a subtree holds the taxis of its children's, and one more at a pickup.
func (lp program) hold(u, t int, requested bool) {
	if lp.Tree.Parents[u] < 0 {
		fmt.Fprintf(lp, " hold_%d_%d: k", u, t)
	} else {
		fmt.Fprintf(lp, " hold_%[1]d_%[2]d: x_%[1]d_%[2]d", u, t)
	}
	for i, v := range lp.children[u] {
		fmt.Fprintf(lp, " - x_%d_%d", v, t)
		if i%8 == 7 { // the format limits the length of a line
			fmt.Fprint(lp, "\n ")
		}
	}
	if requested {
		fmt.Fprint(lp, " >= 1\n")
	} else {
		fmt.Fprint(lp, " >= 0\n")
	}
}

// inSubtrees counts how many of some vertices lie in each subtree.
func (lp program) inSubtrees(vertices ...int32) []int {
	counts := make([]int, len(lp.children))
	for _, v := range vertices {
		for ; v >= 0; v = lp.Tree.Parents[v] {
			counts[v]++
		}
	}
	return counts
}
