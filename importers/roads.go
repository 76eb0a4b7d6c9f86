package importers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/atlas"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

const maxRoads = 20_000_000

// ReadRoads reads GraphML, or a table of roads: from, to and a length, which is in metres unless
// its header names another unit. They are two-way, unless a column such as oneway says otherwise.
// Roads that are closed, or only for walking or cycling, are left out.
func ReadRoads(ctx context.Context, path string) (*replay.Roads, error) {
	return new(SideFiles).Roads(ctx, path)
}

// Roads is [ReadRoads]. [SideFiles.FitRoads] then checks them.
func (s *SideFiles) Roads(ctx context.Context, path string) (*replay.Roads, error) {
	n := &network{Roads: &replay.Roads{Source: path}, owner: s, numbers: map[string]int32{}}
	fits := func(c *layout.Column) bool { return scoreEnd(c, 0)+scoreEnd(c, 1)+scoreLength(c) > 0 }
	opener := table.Opener{GraphML: func(name string, text *table.XML) error { return n.readGraphML(ctx, name, text) }}
	if err := s.openWith(ctx, opener, path, fits, func(f *sideFile) error { return n.readTable(ctx, f) }); err != nil {
		return nil, err
	}
	if len(n.Edges) == 0 {
		return nil, fmt.Errorf("%s: there are no roads below the header, or in the graph", path)
	}
	n.settle()
	s.network = n
	return n.Roads, nil
}

// network is roads in the making, and what their file leaves in doubt.
type network struct {
	*replay.Roads
	owner   *SideFiles
	numbers map[string]int32

	signs *roadSigns
	ways  []direction // of each of the Edges, until they are settled
	bars  []string    // the headers that have barred a road

	length *layout.Column
	unit   float64 // in which that was read
	stated bool    // by its header or by the user

	otherNames  []string       // of the nodes, if a graph has two sets
	planar      []replay.Place // the nodes as a projected graph has them, if they were taken to degrees
	planarSpace replay.Space
}

func (n *network) warn(format string, args ...any) {
	n.owner.Warnings = append(n.owner.Warnings, n.Source+": "+fmt.Sprintf(format, args...))
}

func (n *network) node(name string) int32 {
	number, known := n.numbers[name]
	if !known {
		number = int32(len(n.Nodes))
		n.numbers[name] = number
		n.Nodes = append(n.Nodes, replay.Place{Name: name})
	}
	return number
}

func (n *network) setLength(c *layout.Column) {
	n.length = c
	n.unit = cmp.Or(c.Unit(), n.owner.DistanceUnit, 1)
	n.stated = c.Unit() != 0 || n.owner.DistanceUnit != 0
}

// add takes a road of some length, in the file's unit. row has its signs.
func (n *network) add(from, to string, length float64, way direction, row *table.Row) error {
	switch {
	case from == "" || to == "":
		return errors.New("the road lacks a node")
	case len(n.Edges) == maxRoads:
		return fmt.Errorf("more than %d roads, which is the limit", maxRoads)
	}
	if c := n.signs.bars(row); c != nil {
		way = noWay
		if !slices.Contains(n.bars, c.Header) {
			n.bars = append(n.bars, c.Header)
		}
	}
	n.Edges = append(n.Edges, replay.Road{From: n.node(from), To: n.node(to), Metres: length * n.unit})
	n.ways = append(n.ways, way)
	return nil
}

// settle gives the roads their directions, and leaves out those that no taxi may drive.
func (n *network) settle() {
	var open []replay.Road
	for i, road := range n.Edges {
		way := n.signs.meaningOf(n.ways[i])
		if way == backward {
			road.From, road.To = road.To, road.From
		}
		road.OneWay = way != bothWays
		if way != noWay {
			open = append(open, road)
		}
	}
	if doubt := n.signs.doubt(); doubt != "" {
		n.warn("%s", doubt)
	}
	barred := len(n.Edges) - len(open)
	switch {
	case open == nil:
		n.warn("none of its roads is open to cars, so all were kept, as two-way")
		return
	case n.bars != nil:
		n.warn("left out %d of %d roads, which are closed or not for cars; to keep them, as for bikes, rename %s in the file", barred, len(n.Edges), layout.List(n.bars))
	case barred > 0:
		n.warn("left out %d of %d roads, which are closed in both directions", barred, len(n.Edges))
	}
	n.Barred = barred
	n.Edges = open
}

// scoreEnd ranks a column as the node that a road leaves (side 0) or reaches.
func scoreEnd(c *layout.Column, side int) int {
	fits := c.Side() == side || c.Says([]string{"u", "v"}[side], []string{"tail", "head"}[side], []string{"init", "term"}[side])
	return points(fits && couldName(c), 10+points(c.Meaning.Has(layout.SaysPlace), 4)+points(c.Meaning.Has(layout.SaysID), 2)+
		points(len(c.Words) == 1, 8)-points(c.Meaning.Has(layout.SaysName), 6)-points(c.Says("edge", "link", "lane"), 8))
}

// scoreLength ranks a column as the length of a road. A weight or a cost is often
// a time, so it comes last.
func scoreLength(c *layout.Column) int {
	byHeader := points(c.Meaning.Has(layout.SaysDistance), 16+points(c.Unit() != 0, 2)-points(c.Says("shape"), 4)) + byWords(c, "weight cost")
	return points(byHeader > 0 && couldMeasure(c) && (c.Numeric() || len(c.Cells) < 3), max(1, byHeader-points(c.Constant(), 3)-points(c.Says("reverse"), 4)))
}

func (n *network) readTable(ctx context.Context, f *sideFile) error {
	if f.header == nil && len(f.columns) != 3 {
		return fmt.Errorf("%s: no header names the columns; call them from, to and distance", f.where)
	}
	from, errFrom := f.need("from", 0, func(c *layout.Column) int { return scoreEnd(c, 0) })
	to, errTo := f.need("to", 1, func(c *layout.Column) int { return scoreEnd(c, 1) })
	length, errLength := f.need("distance", 2, scoreLength)
	if err := cmp.Or(errFrom, errTo, errLength); err != nil {
		return err
	}
	n.setLength(length)
	style, doubt := length.StyleOfLengths(f.style)
	if doubt != "" {
		f.warn("%s", doubt)
	}
	n.signs = findSigns(f.columns, f.owner.Directed)
	f.assign("oneway", n.signs.oneWay, n.signs.rival)
	n.Unmarked = n.signs.oneWay == nil && n.signs.reverseCost == nil && !f.owner.Directed
	if n.Unmarked && slices.ContainsFunc(f.columns, func(c *layout.Column) bool { return c.Says("directed") }) {
		f.warn("the roads were taken as two-way; pass --directed to follow its column of that name")
	}
	return f.each(ctx, func(row *table.Row) error {
		a, b := nameIn(row, from), nameIn(row, to)
		add := func(measure *layout.Column, way direction) error {
			cell := row.Cell(measure.Index)
			size, ok := value.Number(cell, style)
			switch {
			case a == "" || b == "" || way == noWay:
				size = 0
			case f.header == nil && !ok:
				return fmt.Errorf("%.40q is no length; if this is a header, call the columns from, to and distance", cell.String())
			case !ok || size < 0:
				return fmt.Errorf("the length %.40q is not a number of at least 0", cell.String())
			}
			return n.add(a, b, size, way, row)
		}
		way, err := n.signs.direction(row)
		switch back := n.signs.reverseCost; {
		case err != nil:
			return err
		case length != n.signs.cost || back == nil || way == forward:
			return add(length, way)
		case way == bothWays && row.Cell(back.Index) != row.Cell(length.Index): // each direction has its own cost
			return cmp.Or(add(length, forward), add(back, backward))
		default:
			return add(back, way)
		}
	})
}

// LocateRoads is [Locate] for the nodes of a road network, which rides with
// coordinates can then be snapped to.
func LocateRoads(ctx context.Context, roads *replay.Roads, path string, unit float64) ([]string, error) {
	s := SideFiles{Unit: unit}
	err := s.LocateRoads(ctx, roads, path)
	return s.Warnings, err
}

// LocateRoads is [LocateRoads].
func (s *SideFiles) LocateRoads(ctx context.Context, roads *replay.Roads, path string) error {
	a, err := atlas.Read(ctx, path, s.Unit)
	if err != nil {
		return err
	}
	nodes, err := a.Locate(roads.Nodes)
	if err != nil {
		return err
	}
	roads.Nodes = nodes[:len(roads.Nodes)]
	roads.Space = a.Space
	if s.network != nil {
		s.network.planar = nil
	}
	s.chose(path, a.Columns)
	s.Warnings = append(s.Warnings, a.Warnings...)
	return nil
}
