package atlas

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"

	"example.com/replay"
	"example.com/replay/importers/internal/table"
)

// maxShapeBytes bounds a file of shapes, which is read whole.
const maxShapeBytes = 1 << 30

func readAll(r io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(r, maxShapeBytes+1))
	if len(content) > maxShapeBytes {
		return nil, fmt.Errorf("larger than %d MiB, which is the limit", maxShapeBytes>>20)
	}
	return content, err
}

func (a *Atlas) readGeoJSON(r io.Reader) error {
	if err := a.begin(); err != nil {
		return err
	}
	content, err := readAll(r)
	if err != nil {
		return fmt.Errorf("%s: %w", a.name, err)
	}
	collection, err := geojson.UnmarshalFeatureCollection(content)
	if err != nil {
		return fmt.Errorf("%s: not a GeoJSON FeatureCollection: %w", a.name, err)
	}
	features := slices.DeleteFunc(collection.Features, func(f *geojson.Feature) bool { return f == nil })
	properties := map[string]bool{}
	for _, source := range features {
		for name := range source.Properties {
			properties[name] = true
		}
	}
	if len(properties) > table.MaxColumns {
		return fmt.Errorf("%s: more than %d properties, which is the limit", a.name, table.MaxColumns)
	}
	a.headers = append(slices.Sorted(maps.Keys(properties)), "feature")
	for _, source := range features {
		var f feature
		for _, name := range a.headers[:len(a.headers)-1] {
			f.values = append(f.values, jsonName(source.Properties[name]))
		}
		if f.values = append(f.values, jsonName(source.ID)); f.setShape(source.Geometry) {
			if err := a.add(f); err != nil {
				return err
			}
		}
	}
	if strings.Contains(fmt.Sprint(collection.ExtraMembers["crs"]), "3857") {
		a.fromMercator()
	}
	a.settle(a.guessFrame())
	return nil
}

func jsonName(v any) string {
	switch v := v.(type) {
	case string:
		return nameOf(table.Cell{Text: strings.TrimSpace(v)})
	case float64:
		return nameOf(table.Cell{Kind: table.Number, Number: v})
	}
	return ""
}

// setShape reduces a geometry to its centroid, and reports whether it has one.
func (f *feature) setShape(geometry orb.Geometry) bool {
	if geometry == nil || geometry.Bound().IsEmpty() {
		return false
	}
	centre, area := planar.CentroidArea(geometry)
	f.at, f.area = replay.Point{X: centre[0], Y: centre[1]}, math.Abs(area)
	return true
}

// fromMercator converts from the projection of web maps, whose "metres" are
// true only at the equator.
func (a *Atlas) fromMercator() {
	for i := range a.features {
		at := &a.features[i].at
		p := project.Mercator.ToWGS84(orb.Point{at.X, at.Y})
		*at = replay.Point{X: p[0], Y: p[1]}
	}
}
