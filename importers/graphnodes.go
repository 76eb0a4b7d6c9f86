package importers

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/crs"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// graphNode is what a graph says of a node beside its id.
type graphNode struct {
	name       string
	xy, lonLat position
}

// position is a point that may be missing.
type position struct {
	replay.Point
	known bool
}

func (g *graphML) addNode(id string, row *table.Row) error {
	if len(g.Nodes) == maxRoads {
		return fmt.Errorf("more than %d nodes, which is the limit", maxRoads)
	}
	keys := g.tables["node"]
	read := func(eastward, northward table.Cell) position {
		x, okX := value.Number(eastward, value.NoThousands)
		y, okY := value.Number(northward, value.NoThousands)
		return position{replay.Point{X: x, Y: y}, okX && okY}
	}
	name := keys.cell(row, "name", "_nx_name", "id", "osmid")
	if x, err := strconv.ParseFloat(name.Text, 64); err == nil && strings.Contains(name.Text, "e+") { // igraph keeps every number as a float
		name = table.Cell{Kind: table.Number, Number: x}
	}
	number := g.node(id)
	g.nodes = append(g.nodes, make([]graphNode, len(g.Nodes)-len(g.nodes))...)
	g.nodes[number] = graphNode{
		name:   value.Name(name),
		xy:     read(keys.cell(row, "x"), keys.cell(row, "y")),
		lonLat: read(keys.cell(row, "lon", "lng", "longitude"), keys.cell(row, "lat", "latitude")),
	}
	return nil
}

// nameNodes keeps the nodes' names beside their ids, if each has one of its own. igraph only counts
// the nodes in their ids, as n0, n1 and so on. Then the names come first.
func (g *graphML) nameNodes() {
	var names []string
	taken := map[string]bool{"": true}
	counted := true
	for i, node := range g.nodes {
		if taken[node.name] {
			return
		}
		taken[node.name] = true
		names = append(names, node.name)
		counted = counted && g.Nodes[i].Name == "n"+strconv.Itoa(i)
	}
	g.otherNames = names
	if counted {
		g.swapNames()
	}
}

// placeNodes gives the nodes their positions, in degrees if it can. x and y are in the graph's own system, and come first:
// OSMnx leaves old values in lon and lat when it projects a graph again, and none in a node that it has consolidated.
func (g *graphML) placeNodes() {
	var written []replay.Point
	lonLats := 0
	for _, node := range g.nodes {
		if node.xy.known {
			written = append(written, node.xy.Point)
		}
		lonLats += points(node.lonLat.known && layout.OnGlobe(node.lonLat.Point), 1)
	}
	frame := layout.FrameOfPoints(written, g.owner.Unit).In(crs.Parse(g.crs), g.owner.Unit)
	ownPosition := func(node graphNode) position { return position{frame.Point(node.xy.X, node.xy.Y), node.xy.known} }
	if written != nil {
		g.moveNodes(frame.Space, ownPosition)
	}
	if g.Space == replay.Degrees {
		return
	}

	planar := slices.Clone(g.Nodes)
	toWGS84, foreignDatum := frame.ToWGS84()
	switch {
	case written != nil && toWGS84 != nil && (foreignDatum == "" || lonLats < len(written)):
		g.moveNodes(replay.Degrees, func(node graphNode) position { return position{toWGS84(ownPosition(node).Point), node.xy.known} })
		if foreignDatum != "" {
			g.warn("its datum, %s, could not be taken to WGS 84, so its nodes may lie some hundred metres from positions by GPS", foreignDatum)
		}
	case lonLats > 0:
		g.moveNodes(replay.Degrees, func(node graphNode) position { return node.lonLat })
		if lonLats < len(written) {
			g.warn("%d nodes have no lon and lat, and its projection cannot be undone, so no ride in degrees is snapped to them; save the graph in EPSG:4326", len(written)-lonLats)
		}
	default:
		return
	}
	if written != nil {
		g.planar = planar
		g.planarSpace = frame.Space
	}
}

func (g *graphML) moveNodes(space replay.Space, positionOf func(graphNode) position) {
	g.Space = space
	for i, node := range g.nodes {
		at := positionOf(node)
		g.Nodes[i].At = replay.Point{}
		g.Nodes[i].Located = at.known && (space != replay.Degrees || layout.OnGlobe(at.Point))
		if g.Nodes[i].Located {
			g.Nodes[i].At = at.Point
		}
	}
}
