package importers

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// ReadStart reads a table with a row for each taxi, which names the place where
// it starts, or gives its position, or both.
func ReadStart(ctx context.Context, path string) ([]replay.Place, error) {
	return new(SideFiles).Start(ctx, path, "")
}

func scoreStart(c *layout.Column) int {
	byHeader := max(byWords(c, "node place vertex zone station location depot start"), points(c.Meaning.Has(layout.SaysPlace), 3))
	return points(byHeader > 0 && couldName(c), byHeader+points(c.Meaning.Has(layout.SaysID), 2))
}

// Start is [ReadStart] for rides in a given space. Positions must be of that kind.
func (s *SideFiles) Start(ctx context.Context, path string, space replay.Space) ([]replay.Place, error) {
	var start []replay.Place
	fits := func(c *layout.Column) bool {
		return scoreStart(c) > 0 || c.Meaning.Has(layout.AnyAxis) || c.Says("geometry", "wkt", "position")
	}
	err := s.open(ctx, path, fits, func(f *sideFile) error {
		name := f.choose("node", 0, scoreStart)
		position, inSpace := f.positions(space)
		switch {
		case f.header == nil && len(f.columns) == 2 && f.columns[0].Fractional() && f.columns[1].Fractional():
			return fmt.Errorf("%s: no header says which coordinate is which; add one such as lat,lon or x,y", f.where)
		case name == nil && position == nil:
			return fmt.Errorf(`%s: no "node" column, and no lat and lon, among %s`, f.where, layout.List(f.header))
		case name == nil && !inSpace:
			return fmt.Errorf("%s: its positions are not of the kind that the rides have; give both in degrees, or both in one plane", f.where)
		}
		return f.each(ctx, func(row *table.Row) error {
			p := replay.Place{Name: nameIn(row, name), Origin: fmt.Sprintf("%s:%d", f.Name, row.Line)}
			if inSpace {
				p.At, p.Located = position(row)
			}
			if p.Name == "" && !p.Located {
				return errors.New("the taxi has no place")
			}
			start = append(start, p)
			return nil
		})
	})
	if err == nil && len(start) == 0 {
		err = fmt.Errorf("%s: no taxis; give each a row below the header \"node\"", path)
	}
	return start, err
}

// positions returns a reader for the position in a row, or nil if the table has
// none. It reports whether those positions can be in the given space.
func (f *sideFile) positions(space replay.Space) (read func(*table.Row) (replay.Point, bool), inSpace bool) {
	axes := layout.FindAxes(f.columns, f.style, f.owner.Unit)
	written, frame := axes.Read, axes.Frame
	column, _ := layout.Best(f.columns, func(c *layout.Column) int { return points(c.HasPoints(), 1) })
	switch {
	case axes.X != nil && !axes.OutrankedBy(column, f.Table):
		f.chosen = append(f.chosen, axes.Columns()...)
	case column != nil:
		f.chosen = append(f.chosen, replay.Column{Role: "position", Header: column.Label()})
		written = func(row *table.Row) (replay.Point, bool) { return value.Point(row.Cell(column.Index).Text) }
		frame = layout.FrameOfPoints(column.Points(), f.owner.Unit).InTable(f.Table, column, f.owner.Unit)
	default:
		return nil, false
	}
	if frame.Space == replay.Plane && space == replay.Metres {
		f.warn("its positions were read as metres; --coordinate-unit names another unit")
	} else if warning := cmp.Or(frame.Warning, axes.Doubt); warning != "" {
		f.warn("%s", warning)
	}
	read = func(row *table.Row) (replay.Point, bool) {
		p, ok := written(row)
		p = frame.Point(p.X, p.Y)
		return p, ok && (frame.Space != replay.Degrees || layout.OnGlobe(p))
	}
	return read, space == "" || space == frame.Space || frame.Space == replay.Plane && space == replay.Metres
}
