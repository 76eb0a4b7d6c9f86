package importers

import (
	"fmt"
	"maps"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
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
	err := n.fitUnit(trace)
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

// detours returns, in order, a sample of the roads' lengths over the straight line between their ends, and the
// space of those. The nodes' positions are their own, or else those of the trace's places.
func (n *network) detours(trace *replay.Trace) (detours []float64, space replay.Space) {
	const samples, shortest = 10_000, 5 // metres; below that, rounding decides
	space = n.Space
	nodeOf := func(node int32) replay.Place { return n.Nodes[node] }
	if space == "" && trace.Named {
		places := map[string]replay.Place{}
		for _, p := range trace.Places {
			places[p.Name] = p
		}
		space = trace.Space
		nodeOf = func(node int32) replay.Place { return places[n.Nodes[node].Name] }
	}
	for i := 0; i < len(n.Edges); i += 1 + len(n.Edges)/samples {
		road := n.Edges[i]
		from, to := nodeOf(road.From), nodeOf(road.To)
		if straight := rulerAt(from.At, space).distance(to.At); from.Located && to.Located && straight > shortest {
			detours = append(detours, road.Metres/straight)
		}
	}
	slices.Sort(detours)
	return detours, space
}

var unitNames = map[float64]string{1: "metres", 1000: "kilometres", 1609.344: "miles", 0.3048: "feet", 0.9144: "yards", 0.01: "centimetres"}

// unitSymbols has the units that are tried. A yard is too near a metre to be told from it.
var unitSymbols = map[float64]string{1: "m", 1000: "km", 1609.344: "mi", 0.3048: "ft", 0.01: "cm"}

// No road is shorter than the straight line, and most are little longer. These bounds leave room for rough positions.
const (
	leastDetour, usualDetour = 0.85, 1.5
	oddDetour                = 2.5 // beyond this, or below half, a length is several times off
)

// fitUnit checks the unit of the lengths.
func (n *network) fitUnit(trace *replay.Trace) error {
	detours, space := n.detours(trace)
	label, read := n.length.Label(), unitNames[n.unit]
	if detours == nil || space == replay.Plane {
		n.warnOfUnit(trace, detours)
		return nil
	}
	percentThatFit := func(unit float64) int {
		fitting := 0
		for _, detour := range detours {
			detour *= unit / n.unit
			fitting += points(detour >= leastDetour && detour <= usualDetour, 1)
		}
		return 100 * fitting / len(detours)
	}
	best := slices.MaxFunc(slices.Sorted(maps.Keys(unitSymbols)), func(a, b float64) int { return percentThatFit(a) - percentThatFit(b) })
	median, straightest := detours[len(detours)/2], detours[len(detours)/10]
	isLength := n.length.Meaning.Has(layout.SaysDistance) || n.length.Header == "" // a cost in minutes would pass for kilometres
	mayBeRight := n.stated && median >= leastDetour && median <= oddDetour
	switch asRead := percentThatFit(n.unit); {
	case percentThatFit(best) > 50 && asRead < 25 && isLength && !mayBeRight:
		n.warn("%q was read as %s, which agrees with the positions of the nodes; in %s, the median road would be %.3g times the straight line", label, unitNames[best], read, median)
		for i := range n.Edges {
			n.Edges[i].Metres = n.Edges[i].Metres / n.unit * best
		}
		n.unit = best
	case asRead >= 15 && (straightest < 1.15 || len(detours) < 100): // as lengths on a web map are not
	case median >= 0.5 && median <= oddDetour || asRead >= 15:
		n.warn("%q was read as %s, though the median road is then %.3g times the straight line between its nodes; check its unit and their positions", label, read, median)
	default:
		wayOut := "check that column, and the positions"
		if percentThatFit(best) > 50 {
			wayOut = fmt.Sprintf("if they are %s, call the column length_%s", unitNames[best], unitSymbols[best])
		}
		return fmt.Errorf("%s: the lengths in %q fit the positions of the nodes in no unit that is safe to take: in %s, the median road is %.3g times the straight line; %s",
			n.Source, label, read, median, wayOut)
	}
	return nil
}

// warnOfUnit is for lengths that no positions confirm. It takes any detours in a plane of unknown unit.
func (n *network) warnOfUnit(trace *replay.Trace, detours []float64) {
	const wayOut = "a header such as length_m names it"
	label := n.length.Label()
	hasDistances := slices.ContainsFunc(trace.Rides, func(r replay.Ride) bool { return r.Distance > 0 })
	switch {
	case !n.stated:
		n.warn("the unit of %q is not known, so it was read as metres; --distance-unit or %s", label, wayOut)
	case n.length.Unit() == 0 && n.unit != 1 && (hasDistances || detours != nil && detours[len(detours)/2] > oddDetour):
		n.warn("%q was read as %s, by --distance-unit; if the roads have another unit, %s", label, unitNames[n.unit], wayOut)
	}
}
