package atlas

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// readTable reads places with two coordinate columns, or one of shapes. The
// features of GeoJSON are such a table too.
func (a *Atlas) readTable(ctx context.Context, t *table.Table) error {
	rows, err := t.Peek(1000)
	if err = errors.Join(err, a.begin()); err != nil || len(rows) == 0 {
		return err
	}
	at := max(0, layout.FindHeader(t, rows, func(header string) bool {
		return layout.Mean(layout.Words(header)).Has(layout.AnyAxis | layout.SaysID | layout.SaysName)
	}))
	a.headers = rows[at].Strings()
	columns := layout.Profile(a.headers, rows[at+1:])
	axes := layout.FindAxes(columns, value.StyleOf(rows, t.Delimiter), a.unit)
	shapes, _ := layout.Best(columns, scoreShapes)
	if axes.OutrankedBy(shapes, t) {
		axes = layout.Axes{}
	} else if axes.X == nil {
		return fmt.Errorf("%s:%d: no lat and lon, x and y, or GeoJSON, WKT or WKB shapes among %s", t.Name, max(1, rows[at].Line), layout.List(a.headers))
	}
	t.Skip(at + 1)
	err = t.Each(ctx, func(row *table.Row) error {
		if err := a.addRow(row, axes, shapes); err != nil {
			return fmt.Errorf("%s:%d: %w", t.Name, row.Line, err)
		}
		return nil
	})
	if axes.X == nil {
		a.Columns = []replay.Column{{Role: "shape", Header: shapes.Label()}}
		a.settle(a.guessFrame().InTable(t, shapes, a.unit))
		return err
	}
	a.Columns = axes.Columns()
	if axes.Doubt != "" {
		a.warn("%s", axes.Doubt)
	}
	a.settle(axes.Frame.InTable(t, axes.X, a.unit))
	return err
}

// scoreShapes ranks a column by how many of its first values are shapes.
func scoreShapes(c *layout.Column) (score int) {
	for _, cell := range c.Cells[:min(len(c.Cells), 5)] {
		if value.Shape(cell.Text) != nil {
			score += 2
		}
	}
	if score > 0 && c.Header == "geometry" {
		score++
	}
	return score
}

// addRow adds a place, unless its position is left empty.
func (a *Atlas) addRow(row *table.Row, axes layout.Axes, shapes *layout.Column) error {
	var f feature
	var position []*layout.Column
	var ok bool
	if axes.X != nil {
		position = []*layout.Column{axes.X, axes.Y}
		f.at, ok = axes.Read(row)
	} else {
		position = []*layout.Column{shapes}
		text := row.Cell(shapes.Index).Text
		shape := value.Shape(text)
		ok = f.setShape(shape)
		if !ok && (shape != nil || strings.HasSuffix(strings.ToUpper(text), "EMPTY")) {
			return nil
		}
	}
	if row.Fault == table.BadJSON {
		return errors.New("the JSON is malformed")
	}
	if !ok && slices.ContainsFunc(position, func(c *layout.Column) bool { return value.Missing(row.Cell(c.Index)) }) {
		return nil
	}
	if !ok {
		return errors.New("the position is neither a pair of numbers nor a shape")
	}
	f.values = make([]string, len(a.headers))
	for i := range f.values {
		isPosition := func(c *layout.Column) bool { return c != nil && c.Index == i }
		if !slices.ContainsFunc(position, isPosition) && !isPosition(shapes) {
			f.values[i] = nameOf(row.Cell(i))
		}
	}
	return a.add(f)
}
