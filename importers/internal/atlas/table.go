package atlas

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/paulmach/orb/encoding/wkt"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

const (
	eastward  = layout.SaysLongitude | layout.SaysX
	northward = layout.SaysLatitude | layout.SaysY
)

// readTable reads places with two coordinate columns, or one of WKT.
func (a *Atlas) readTable(t *table.Table) error {
	rows, err := t.Peek(1000)
	if err = errors.Join(err, a.begin()); err != nil || len(rows) == 0 {
		return err
	}
	at := max(0, layout.FindHeader(t, rows, func(header string) bool {
		return layout.Mean(layout.Words(header)).Has(eastward | northward | layout.SaysID | layout.SaysName)
	}))
	a.headers = rows[at].Strings()
	columns := layout.Profile(a.headers, rows[at+1:])
	x, y, frame := a.axes(columns, value.StyleOf(rows, t.Delimiter))
	shape := slices.IndexFunc(columns, func(c *layout.Column) bool {
		return len(c.Cells) > 0 && parseShape(c.Cells[0].Text, &feature{})
	})
	if x == nil && shape < 0 {
		return fmt.Errorf("%s:%d: no lat and lon, or x and y, among %s", t.Name, rows[at].Line, layout.List(a.headers))
	}
	for t.Skip(at + 1); ; {
		row, err := t.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		f := feature{values: make([]string, len(columns))}
		for i, c := range columns {
			if c != x && c != y && i != shape {
				f.values[i] = nameOf(row.Cell(i))
			}
		}
		var cells []table.Cell
		var ok, okY bool
		if x == nil {
			cells, ok = []table.Cell{row.Cell(shape)}, parseShape(row.Cell(shape).Text, &f)
		} else {
			cells = []table.Cell{row.Cell(x.Index), row.Cell(y.Index)}
			f.at.X, ok = value.Number(cells[0], frame.Style)
			f.at.Y, okY = value.Number(cells[1], frame.Style)
			ok = ok && okY
		}
		if ok {
			err = a.add(f)
		} else if !slices.ContainsFunc(cells, value.Missing) {
			err = fmt.Errorf("%s:%d: the position is not a pair of numbers", t.Name, row.Line)
		}
		if err != nil {
			return err
		}
	}
	if x == nil {
		frame = a.guessFrame()
	}
	a.settle(frame)
	return nil
}

// axes picks the coordinate columns: a pair in degrees if there is one.
func (a *Atlas) axes(columns []*layout.Column, style value.Style) (x, y *layout.Column, frame layout.Frame) {
	for _, east := range columns {
		for _, north := range columns {
			if east == north || !east.Meaning.Has(eastward) || !north.Meaning.Has(northward) || !east.Numeric() || !north.Numeric() {
				continue
			}
			if f := layout.FrameOf(east, north, style, a.unit); x == nil || f.Space == replay.Degrees && frame.Space != replay.Degrees {
				x, y, frame = east, north, f
			}
		}
	}
	return x, y, frame
}

func parseShape(text string, f *feature) (ok bool) {
	if f.at, ok = value.Point(text); ok || !strings.HasSuffix(text, ")") {
		return ok
	}
	geometry, err := wkt.Unmarshal(text)
	return err == nil && f.setShape(geometry)
}
