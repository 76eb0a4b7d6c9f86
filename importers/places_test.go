package importers_test

import (
	"encoding/binary"
	"encoding/hex"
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

// locate returns the position of the first of two places.
func locate(t *testing.T, name, content string) (at replay.Point, space replay.Space, warnings string) {
	t.Helper()
	trace := must(load(t, "from,to\n"+name+","+name+"\n", plain))
	warnings = strings.Join(must(importers.Locate(t.Context(), trace, save(t, "places", content), 0)), "\n")
	return trace.Places[0].At, trace.Space, warnings
}

func TestProjections(t *testing.T) {
	const earth = `GEOGCS["WGS 84",DATUM["D",SPHEROID["WGS 84",6378137,298.257223563]],UNIT["degree",0.01745]]`
	const eccentricity = 0.0818191908426
	// The forward formula, for 60° north and 10° east.
	northing := func(e float64) float64 {
		return 6378137 * (math.Atanh(math.Sqrt(3)/2) - e*math.Atanh(e*math.Sqrt(3)/2))
	}
	easting, north60 := 6378137*math.Pi/18, replay.Point{X: 10, Y: 60}
	trueAt41 := math.Cos(41*math.Pi/180) / math.Sqrt(1-math.Pow(eccentricity*math.Sin(41*math.Pi/180), 2))
	for prj, c := range map[string]struct{ written, want replay.Point }{
		`PROJCS["x",` + earth + `,PROJECTION["Lambert_Conformal_Conic"],UNIT["Foot",0.3048]],VERTCS["h",UNIT["Meter",1]]`: {replay.Point{X: 1000, Y: 2000}, replay.Point{X: 304.8, Y: 609.6}},
		`COMPOUNDCRS["c",PROJCRS["x",CONVERSION["y",METHOD["Transverse Mercator"],PARAMETER["False easting",1,LENGTHUNIT["metre",1]]],
			AXIS["e",east,LENGTHUNIT["foot",0.3048]]],VERTCRS["h",LENGTHUNIT["metre",1]]]`: {replay.Point{X: 1000, Y: 2000}, replay.Point{X: 304.8, Y: 609.6}},
		`PROJCS["World",` + earth + `,PROJECTION["Mercator"],UNIT["Meter",1]]`:                        {replay.Point{X: easting, Y: northing(eccentricity)}, north60},
		`PROJCS["WGS 84 / Pseudo-Mercator",` + earth + `,PROJECTION["Mercator_1SP"],UNIT["metre",1]]`: {replay.Point{X: easting, Y: northing(0)}, north60},
		`PROJCS["41",` + earth + `,PROJECTION["Mercator_2SP"],PARAMETER["standard_parallel_1",-41],PARAMETER["central_meridian",20],PARAMETER["false_northing",500],UNIT["km",1000]]`: {
			replay.Point{X: -easting * trueAt41 / 1000, Y: 500 + northing(eccentricity)*trueAt41/1000}, north60,
		},
	} {
		got, _, warnings := locate(t, "7", shapefile(prj, [4]float64{7, c.written.X - 1, c.written.Y - 1, 2}))
		if math.Hypot(got.X-c.want.X, got.Y-c.want.Y) > 1e-6 || warnings != "" {
			t.Errorf("%s: got %v and %q, want %v", prj, got, warnings, c.want)
		}
	}
	if _, _, warnings := locate(t, "7", shapefile(`PROJCS["x",PROJECTION["Robinson"],UNIT["Meter",1]]`, [4]float64{7, 0, 0, 2})); !strings.Contains(warnings, "distorts") {
		t.Errorf("got %q", warnings)
	}
	geoJSON := `{"features": [{"properties": {"id": 7}, "geometry": {"type": "Point", "coordinates": [%f, %f]}}], "crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::3395"}}}`
	if got, _, _ := locate(t, "7", fmt.Sprintf(geoJSON, easting, northing(eccentricity))); got != north60 {
		t.Errorf("GeoJSON in a Mercator gave %v", got)
	}
}

func TestShapes(t *testing.T) {
	feature := func(id, geometry string) string {
		return `{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"id": ` + id + `, "x": 1, "y": 2}, "geometry": ` + geometry + `}]}`
	}
	multiPoint := func(name, cpg string) string {
		record := must(binary.Append(nil, binary.LittleEndian, struct {
			Kind   int32
			Box    [4]float64
			Count  int32
			Points [4]float64
		}{Kind: 18, Count: 2, Points: [4]float64{2, 40, 4, 42}}))
		shp := must(binary.Append(make([]byte, 0), binary.BigEndian, [27]int32{0: 9994, 26: int32(len(record) / 2)}))
		dbf := make([]byte, 65)
		dbf[4], dbf[8], dbf[10], dbf[32], dbf[48], dbf[64] = 1, 65, 9, 'n', 8, '\r'
		return zipped("z.shp", string(shp)+string(record), "z.dbf", string(dbf)+(" " + name + "        ")[:9], "z.cpg", cpg)
	}
	middle := replay.Point{X: 3, Y: 41}
	for _, c := range []struct {
		name, content string
		want          replay.Point
	}{
		{"7", "id;wkt\n7;POLYGON Z ((2 40 5,2 42 5,4 42 5,4 40 5,2 40 5))\n", middle},
		{"7", "id|wkt\n7|SRID=4326;MultiPolygon ZM(((2 40 0 0, 2 42 0 0, 4 42 0 0, 4 40 0 0, 2 40 0 0)))\n", middle},
		{"7", "id;wkt\n7;MULTIPOINT (2 40, 4 42)\n", middle},
		{"7", "id,geom\n7," + hex.EncodeToString([]byte(wkb(binary.LittleEndian, 3, [2]uint32{1, 5}, [10]float64{2, 40, 2, 42, 4, 42, 4, 40, 2, 40}))), middle},
		{"900719925474099301", feature("900719925474099301", `{"type": "MultiPoint", "coordinates": [[2, 40], [4, 42]]}`), middle},
		{"7", `{"data": {"stations": [{"station_id": "7", "lat": 41, "lon": 3}]}}`, middle},
		{"Łódź", multiPoint("\xa3\xf3d\x9f", "1250"), middle}, {"Łódź", multiPoint("\xa3\xf3d\xbc", "88592"), middle}, {"Тверь", multiPoint("\x92\xa2\xa5\xe0\xec", "OEM 866"), middle},
		{"7", feature("7", `{"type": "MultiPolygon", "coordinates": [[[[179,-17],[180,-17],[180,-16],[179,-16],[179,-17]]], [[[-180,-17],[-178,-17],[-178,-16],[-180,-16],[-180,-17]]]]}`), replay.Point{X: -179.5, Y: -16.5}},
		{"7", shapefile("", [4]float64{7, 178, -18, 2}, [4]float64{7, -180, -18, 1}), replay.Point{X: 179.3, Y: -17.1}},
	} {
		if got, space, _ := locate(t, c.name, c.content); math.Hypot(got.X-c.want.X, got.Y-c.want.Y) > 1e-9 || space != replay.Degrees {
			t.Errorf("%.60q: got %v in %s, want %v", c.content, got, space, c.want)
		}
	}
}

func TestPlacesKnowIfTheyAreNotWGS84(t *testing.T) {
	for datum, want := range map[string]replay.PlaceDetail{
		"D_WGS_1984":  {At: replay.Point{X: -0.1, Y: 51.5}},
		"D_OSGB_1936": {At: replay.Point{X: -0.101609, Y: 51.500512}},
		"D_Tokyo":     {At: replay.Point{X: -0.1, Y: 51.5}, Datum: "D_Tokyo"},
	} {
		prj := `GEOGCS["x",DATUM["` + datum + `",SPHEROID["y",6377563.396,299.3249646]],UNIT["Degree",0.0174532925199433]]`
		trace := must(load(t, "from,to\n7,7\n", importers.Options{Places: save(t, "zones", shapefile(prj, [4]float64{7, -0.11, 51.49, 0.02}))}))
		if got := trace.Places[0].Detail; got.Datum != want.Datum || math.Hypot(got.At.X-want.At.X, got.At.Y-want.At.Y) > 3e-5 {
			t.Errorf("%s: got %+v", datum, got)
		}
	}
}
