// Package atlas reads files that say where named places are: tables, GeoJSON
// and shapefiles.
package atlas

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// maxFeatures is well above the zones or road nodes of any city.
const maxFeatures = 2_000_000

// Atlas is the content of a file of places.
type Atlas struct {
	Space    replay.Space
	Columns  []replay.Column // those that were chosen
	Warnings []string

	name     string
	headers  []string
	features []feature
	unit     float64                         // from the user, in metres; or 0
	toWGS84  func(replay.Point) replay.Point // from Space, if the file says how
	datum    string                          // that this gives in place of WGS 84
	keys     []key                           // one for each header, once they are needed
	named    *int                            // the column that names the places, once it is chosen
}

// feature is a point or the centroid of a shape, and the values that could name it.
type feature struct {
	values  []string
	at      replay.Point
	area    float64
	outline [][]replay.Point
	holes   [][]replay.Point
}

// Read reads a file of places. unit is the metres in a unit of planar
// coordinates, or 0 to leave that to the file.
func Read(ctx context.Context, path string, unit float64) (*Atlas, error) {
	a := &Atlas{name: path, unit: unit}
	var err error
	if strings.EqualFold(filepath.Ext(path), ".shp") {
		err = a.readShapefile(os.DirFS(filepath.Dir(path)), filepath.Base(path))
	} else {
		opener := table.Opener{Rank: layout.RankPlaces, Archive: func(_ string, files fs.FS) (bool, error) { return a.readShapefileIn(files) }}
		err = opener.Each(ctx, path, func(t *table.Table) error { return a.readTable(ctx, t) })
	}
	return a, cmp.Or(err, a.checkFilled())
}

// FromTable is [Read] for a table that is open.
func FromTable(ctx context.Context, t *table.Table, unit float64) (*Atlas, error) {
	a := &Atlas{name: t.Name, unit: unit}
	err := a.readTable(ctx, t)
	return a, cmp.Or(err, a.checkFilled())
}

// Name returns that of the file.
func (a *Atlas) Name() string { return a.name }

func (a *Atlas) checkFilled() error {
	if len(a.features) == 0 {
		return fmt.Errorf("%s: no place in it has a position", a.name)
	}
	return nil
}

func (a *Atlas) warn(format string, args ...any) {
	a.Warnings = append(a.Warnings, a.name+": "+fmt.Sprintf(format, args...))
}

// begin refuses a second set of places in one file.
func (a *Atlas) begin() error {
	if a.headers != nil {
		return fmt.Errorf("%s: holds several tables of places; pass just one", a.name)
	}
	a.headers = []string{}
	return nil
}

func (a *Atlas) add(f feature) error {
	if len(a.features) == maxFeatures {
		return fmt.Errorf("%s: more than %d places, which is the limit", a.name, maxFeatures)
	}
	if sum := f.at.X + f.at.Y + f.area; !math.IsNaN(sum) && !math.IsInf(sum, 0) {
		a.features = append(a.features, f)
	}
	return nil
}

// guessFrame is for shapes whose file does not say what they are measured in.
func (a *Atlas) guessFrame() layout.Frame {
	points := make([]replay.Point, len(a.features))
	for i, f := range a.features {
		points[i] = f.at
	}
	return layout.FrameOfPoints(points, a.unit)
}

// settle converts the features from the frame that they were written in.
func (a *Atlas) settle(frame layout.Frame) {
	a.Space = frame.Space
	if frame.Warning != "" {
		a.warn("%s", frame.Warning)
	}
	a.toWGS84, a.datum = frame.ToWGS84()
	kept := a.features[:0]
	for _, f := range a.features {
		f.move(func(p replay.Point) replay.Point { return frame.Point(p.X, p.Y) })
		if a.Space != replay.Degrees || layout.OnGlobe(f.at) && f.at != (replay.Point{}) {
			kept = append(kept, f)
		}
	}
	a.features = kept
}

func nameOf(c table.Cell) string {
	if value.Missing(c) {
		return ""
	}
	return strings.Clone(value.Name(c))
}
