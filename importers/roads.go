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

// ReadRoads reads OSMnx's GraphML, or a table of roads: from, to and a length, which
// is in metres unless its header names another unit. They are two-way, unless a
// column named oneway says otherwise.
func ReadRoads(ctx context.Context, path string) (*replay.Roads, error) {
	return new(SideFiles).Roads(ctx, path)
}

// Roads is [ReadRoads].
func (s *SideFiles) Roads(ctx context.Context, path string) (*replay.Roads, error) {
	n := &network{Roads: &replay.Roads{Source: path}, numbers: map[string]int32{}}
	fits := func(c *layout.Column) bool { return scoreEnd(c, 0)+scoreEnd(c, 1)+scoreLength(c) > 0 }
	opener := table.Opener{GraphML: func(name string, text *table.XML) error { return n.readGraphML(ctx, name, text) }}
	if err := s.openWith(ctx, opener, path, fits, func(f *sideFile) error { return n.readTable(ctx, f) }); err != nil {
		return nil, err
	}
	if len(n.Edges) == 0 {
		return nil, fmt.Errorf("%s: there are no roads below the header, or in the graph", path)
	}
	return n.Roads, nil
}

// network is roads in the making.
type network struct {
	*replay.Roads
	numbers map[string]int32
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

func (n *network) add(from, to string, metres float64, oneWay bool) error {
	switch {
	case from == "" || to == "":
		return errors.New("the road lacks a node")
	case len(n.Edges) == maxRoads:
		return fmt.Errorf("more than %d roads, which is the limit", maxRoads)
	}
	n.Edges = append(n.Edges, replay.Road{From: n.node(from), To: n.node(to), Metres: metres, OneWay: oneWay})
	return nil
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
	return points(byHeader > 0 && couldMeasure(c) && (c.Numeric() || len(c.Cells) < 3), max(1, byHeader-points(c.Constant(), 3)))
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
	unit := cmp.Or(length.Unit(), 1)
	if lengths := length.Numbers(f.style); length.Unit() == 0 && f.header != nil &&
		(!length.Meaning.Has(layout.SaysDistance) || length.Strange() || len(lengths) >= 10 && lengths[len(lengths)/2] < 3) {
		f.warn("%q was read as metres; if it is not, put the unit into the header, as in length_km", length.Header)
	}
	style, doubt := length.StyleOfLengths(f.style)
	if doubt != "" {
		f.warn("%s", doubt)
	}
	var oneWay *layout.Column
	if f.header != nil {
		oneWay = f.choose("oneway", 0, func(c *layout.Column) int { return scoreOneWay(c, f.owner.Directed) })
	}
	if oneWay == nil && slices.ContainsFunc(f.columns, func(c *layout.Column) bool { return c.Says("directed") }) {
		f.warn("the roads were taken as two-way; pass --directed to follow its column of that name")
	}
	directionOf := directionReader(oneWay, direction(points(f.owner.Directed, int(forward))))
	n.Unmarked = oneWay == nil && !f.owner.Directed
	return f.each(ctx, func(row *table.Row) error {
		a, b, cell := nameIn(row, from), nameIn(row, to), row.Cell(length.Index)
		size, ok := value.Number(cell, style)
		way, err := directionOf(row)
		switch {
		case a == "" || b == "":
		case f.header == nil && !ok:
			return fmt.Errorf("%.40q is no length; if this is a header, call the columns from, to and distance", cell.String())
		case !ok || size < 0:
			return fmt.Errorf("the length %.40q is not a number of at least 0", cell.String())
		case err != nil:
			return err
		case way == backward:
			a, b = b, a
		}
		return n.add(a, b, size*unit, way != bothWays)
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
	s.chose(path, a.Columns)
	s.Warnings = append(s.Warnings, a.Warnings...)
	return nil
}
