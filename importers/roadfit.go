package importers

import (
	"fmt"
	"slices"

	"example.com/replay"
)

// FitRoads settles what the file that [SideFiles.Roads] read last has left open, by the trace that is to run on
// them and by common sense. It gives the nodes the kind of names and positions that the rides have. If the
// nodes have positions, the lengths get the unit that agrees with those; it fails if none does.
func (s *SideFiles) FitRoads(trace *replay.Trace) error {
	n := s.network
	if n == nil {
		return nil
	}
	if !trace.Named && trace.Space != replay.Degrees && n.planar != nil {
		n.Nodes = n.planar
		n.Space = n.planarSpace
	}
	if trace.Named {
		n.fitNames(trace.Places)
	}
	err := n.fitUnit(n.detours(trace))
	if !trace.Named && trace.Space == replay.Plane && n.Space == replay.Metres { // the log just does not name the unit
		n.Space = replay.Plane
	}
	return err
}

// fitNames calls the nodes by their other names, if more of some places have those.
func (n *network) fitNames(places []replay.Place) {
	wanted := map[string]bool{}
	for _, p := range places {
		wanted[p.Name] = true
	}
	gain := 0
	for i, name := range n.otherNames {
		gain += points(wanted[name], 1) - points(wanted[n.Nodes[i].Name], 1)
	}
	if gain > 0 {
		n.swapNames()
	}
}

func (n *network) swapNames() {
	for i := range n.otherNames {
		n.Nodes[i].Name, n.otherNames[i] = n.otherNames[i], n.Nodes[i].Name
	}
}

// detours returns, for a sample of the roads, the length over the straight line between the ends.
// The nodes' positions are their own, or else those of the trace's places.
func (n *network) detours(trace *replay.Trace) (detours []float64) {
	const samples, shortest = 10_000, 5 // metres; below that, rounding decides
	space := n.Space
	nodeOf := func(node int32) replay.Place { return n.Nodes[node] }
	if space == "" && trace.Named {
		places := map[string]replay.Place{}
		for _, p := range trace.Places {
			places[p.Name] = p
		}
		space = trace.Space
		nodeOf = func(node int32) replay.Place { return places[n.Nodes[node].Name] }
	}
	if space != replay.Degrees && space != replay.Metres {
		return nil
	}
	for i := 0; i < len(n.Edges); i += 1 + len(n.Edges)/samples {
		road := n.Edges[i]
		from, to := nodeOf(road.From), nodeOf(road.To)
		if straight := rulerAt(from.At, space).distance(to.At); from.Located && to.Located && straight > shortest {
			detours = append(detours, road.Metres/straight)
		}
	}
	return detours
}

var unitNames = map[float64]string{1: "metres", 1000: "kilometres", 1609.344: "miles", 0.3048: "feet", 0.9144: "yards", 0.01: "centimetres"}

// fitUnit checks the unit of the lengths. No road is shorter than the straight line, and most are little longer.
func (n *network) fitUnit(detours []float64) error {
	const least, most = 0.85, 1.5 // the detour of such a road, with room for rough positions
	label, read := n.length.Label(), unitNames[n.unit]
	if detours == nil {
		if !n.stated {
			n.warn("the unit of %q is not known, so it was read as metres; --distance-unit, or a header such as length_km, names it", label)
		}
		return nil
	}
	percentThatFit := func(unit float64) int {
		fitting := 0
		for _, detour := range detours {
			detour *= unit / n.unit
			fitting += points(detour >= least && detour <= most, 1)
		}
		return 100 * fitting / len(detours)
	}
	best := slices.MaxFunc([]float64{1, 1000, 1609.344, 0.3048, 0.01}, func(a, b float64) int { return percentThatFit(a) - percentThatFit(b) })
	slices.Sort(detours)
	usual := detours[len(detours)/2]
	switch asRead := percentThatFit(n.unit); {
	case percentThatFit(best) > 50 && asRead < 25:
		n.warn("%q was read as %s, which agrees with the positions of the nodes; in %s, the median road would be %.3g times the straight line", label, unitNames[best], read, usual)
		for i := range n.Edges {
			n.Edges[i].Metres = n.Edges[i].Metres / n.unit * best
		}
		n.unit = best
	case asRead >= 15:
	case usual >= 0.5 && usual <= 2.5:
		n.warn("%q was read as %s, though the median road is then %.3g times the straight line between its nodes; check its unit and their positions", label, read, usual)
	default:
		return fmt.Errorf("%s: the lengths in %q fit the positions of the nodes in no unit: in %s, the median road is %.3g times the straight line; "+
			"if they are times or costs, give the file a column of lengths", n.Source, label, read, usual)
	}
	return nil
}
