package importers_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/importers"
)

// shapefile zips squares, each given as an id, a corner and a side.
func shapefile(prj string, squares ...[4]float64) string {
	shp := binary.BigEndian.AppendUint32(nil, 9994)
	shp = append(shp, make([]byte, 96)...)
	dbf := make([]byte, 65)
	dbf[4], dbf[8], dbf[10], dbf[48], dbf[64] = byte(len(squares)), 65, 5, 4, '\r'
	copy(dbf[32:], "LocationID")
	for i, s := range squares {
		x, y, side := s[1], s[2], s[3]
		record := must(binary.Append(nil, binary.LittleEndian, struct {
			Kind                 int32
			Box                  [4]float64
			Rings, Points, First int32
			Ring                 [10]float64
		}{Kind: 5, Rings: 1, Points: 5, Ring: [10]float64{x, y, x, y + side, x + side, y + side, x + side, y, x, y}}))
		shp = append(must(binary.Append(shp, binary.BigEndian, [2]int32{int32(i + 1), int32(len(record) / 2)})), record...)
		dbf = fmt.Appendf(dbf, " %4.0f", s[0])
	}
	return zipped("z/z.shp", string(shp), "z/z.dbf", string(dbf), "z/z.prj", prj)
}

func TestLocate(t *testing.T) {
	const feet = `PROJCS["x",GEOGCS["y",UNIT["Degree",0.017]],UNIT["Foot",0.3048]]`
	for name, c := range map[string]struct {
		content string
		space   replay.Space
		at      replay.Point
	}{
		"degrees":           {"id,lat,lon\n7,48.5,-1.5\n9,48.6,-1.6\n", replay.Degrees, replay.Point{X: -1.5, Y: 48.5}},
		"plane":             {"name;x;y\n9;0;0\n7.0;12;30\n", replay.Plane, replay.Point{X: 12, Y: 30}},
		"metres":            {"id,x_km,y_km\n7,1.5,2\n9,0,0\n", replay.Metres, replay.Point{X: 1500, Y: 2000}},
		"feet beside":       {"id,lat,lon,longitude,latitude\n7,191376,935996,-74.5,40.5\n9,191000,935000,-74,40\n", replay.Degrees, replay.Point{X: -74.5, Y: 40.5}},
		"feet alone":        {"id,lat,lon\n7,191376,935996\n9,191000,935000\n", replay.Plane, replay.Point{X: 935996, Y: 191376}},
		"not a row counter": {"row,zone_id,x,y\n7,9,0,0\n9,7,5,6\n", replay.Plane, replay.Point{X: 5, Y: 6}},
		"WKT":               {"id,shape\n7,\"POLYGON ((2 40,2 42,4 42,4 40,2 40))\"\n9,POINT (1 41)\n", replay.Degrees, replay.Point{X: 3, Y: 41}},
		"GeoJSON": {`{"type": "FeatureCollection", "features": [
			{"type": "Feature", "properties": {"zone": 7}, "geometry": {"type": "Polygon", "coordinates": [[[2,40],[4,40],[4,42],[2,42],[2,40]]]}},
			{"type": "Feature", "properties": {"zone": "9"}, "geometry": {"type": "Point", "coordinates": [1,41]}},
			{"type": "Feature", "properties": null, "geometry": null}]}`, replay.Degrees, replay.Point{X: 3, Y: 41}},
		// The parts of zone 7 have the areas 4 and 1, and the centres 10 and 35.
		"shapefile": {shapefile(feet, [4]float64{7, 0, 0, 20}, [4]float64{9, 50, 50, 1}, [4]float64{7, 30, 30, 10}), replay.Metres, replay.Point{X: 15 * 0.3048, Y: 15 * 0.3048}},
	} {
		trace := must(load(t, "from,to\n7,9\n7,unlisted\n", importers.Options{}))
		warnings, err := importers.Locate(t.Context(), trace, save(t, "places", c.content), 0)
		got := trace.Places[0].At
		if err != nil || trace.Space != c.space || math.Hypot(got.X-c.at.X, got.Y-c.at.Y) > 1e-9 || !trace.Places[1].Located || trace.Places[2].Located {
			t.Errorf("%s: %v; %s %+v, want %s %v", name, err, trace.Space, trace.Places, c.space, c.at)
		}
		if !strings.Contains(strings.Join(warnings, ""), `"unlisted"`) {
			t.Errorf("%s: got warnings %q", name, warnings)
		}
	}
}

func TestLocateRefuses(t *testing.T) {
	for content, want := range map[string]string{
		"id,x,y\nother,1,2\n":            `names the places in use, such as "7"`,
		"id,zone\n7,a\n":                 "no lat and lon",
		"id,x,y\n7,1,2\n8,1,2\n9,a,b\n":  "places:4",
		`{"type": "Point"}`:              "GeoJSON",
		zipped("z.shp", ""):              "lacks z.dbf",
		zipped("z.shp", "", "z.dbf", ""): "cut short",
	} {
		trace := must(load(t, "from,to\n7,9\n", importers.Options{}))
		if _, err := importers.Locate(t.Context(), trace, save(t, "places", content), 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", content, err, want)
		}
	}
}

func TestTreeDepthLimit(t *testing.T) {
	var tree strings.Builder
	tree.WriteString("node,parent,weight\nv0,,0\n")
	for v := 1; v <= 100_001; v++ {
		fmt.Fprintf(&tree, "v%d,v%d,1\n", v, v-1)
	}
	if _, err := importers.ReadTree(t.Context(), save(t, "tree.csv", tree.String())); err == nil || !strings.Contains(err.Error(), "tree.csv:100003: the tree is deeper than 100000") {
		t.Errorf("got %v", err)
	}
}

func TestRepeatedPointIsPointedOut(t *testing.T) {
	trace := must(load(t, "from,to\n7,9\n", importers.Options{}))
	warnings := must(importers.Locate(t.Context(), trace, save(t, "places", "id,x,y\n7,0,0\n7,4,2\n9,1,1\n9,1,1\n"), 0))
	if len(warnings) != 1 || !strings.Contains(warnings[0], `several points for "7";`) || trace.Places[0].At != (replay.Point{X: 2, Y: 1}) {
		t.Errorf("got %q, and %+v", warnings, trace.Places)
	}
}
