package importers_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"example.com/replay"
)

func TestPathsInEveryNotation(t *testing.T) {
	const want = "48.1 -1.7 48.135 -1.625"
	little, hexed := binary.LittleEndian, func(s string) string { return hex.EncodeToString([]byte(s)) }
	fix := func(x, y float64, properties string) string {
		return fmt.Sprintf(`{"geometry":{"type":"Point","coordinates":[%g,%g]},"properties":{%s}}`, x, y, properties)
	}
	route := func(first, middle, last string) string {
		return `{"features":[` + fix(-1.625, 48.135, first) + "," + fix(-1.65, 48.12, middle) + "," + fix(-1.7, 48.1, last) + "]}"
	}
	for name, path := range map[string]string{
		"Z, by the standard":  hexed(wkb(little, 1002, uint32(2), -1.7, 48.1, 30.0, -1.625, 48.135, 31.0)),
		"M, by the standard":  hexed(wkb(binary.BigEndian, 2002, uint32(2), -1.7, 48.1, 9.0, -1.625, 48.135, 0.0)),
		"ZM, by PostGIS":      hexed(wkb(little, 2|7<<29, uint32(4326), uint32(2), -1.7, 48.1, 30.0, 0.0, -1.625, 48.135, 31.0, 9.0)),
		"lines in WKB":        hexed(wkb(little, 5, uint32(2)) + wkb(little, 2|1<<31, uint32(1), -1.7, 48.1, 3.0) + wkb(little, 2, uint32(1), -1.625, 48.135)),
		"lines in WKT":        "MULTILINESTRING Z ((-1.7 48.1 3, -1.6 48 3), (-1.6 48 3, -1.625 48.135 4))",
		"lines in GeoJSON":    `{"coordinates": [[[-1.7,48.1],[-1.6,48]], [[-1.6,48],[-1.625,48.135]]], "type": "MultiLineString"}`,
		"lines out of order":  "MULTILINESTRING ((-1.6 48, -1.625 48.135), (-1.7 48.1, -1.6 48))",
		"Esri's paths":        "[[[-1.7,48.1],[-1.625,48.135]]]",
		"backward by M":       "LINESTRING M (-1.625 48.135 1681891740, -1.7 48.1 1681891200)",
		"backward by seconds": route(`"secs_elapsed":90`, `"secs_elapsed":50`, `"secs_elapsed":5`),
		"backward by text":    route(`"time":"2023-04-19T08:09:00Z"`, `"time":"2023-04-19T08:04:00Z"`, `"time":"2023-04-19T08:00:00Z"`),
	} {
		warns(t, expect(t, name, "id\tgeom\n1\t"+path+"\n", plain, want))
	}
	expect(t, "a time since the last point", "id\tgeom\n1\t"+route(`"leg_time":30`, `"leg_time":50`, `"leg_time":5`)+"\n", plain, "48.135 -1.625 48.1 -1.7")
	expect(t, "a web map", "from,to\nSRID=3857;POINT(1e6 5e6),SRID=3857;POINT(1e6 5e6)\n", plain, "40.9162745 8.9831528 40.9162745 8.9831528")
}

func TestZonesWithHeights(t *testing.T) {
	for kind, extra := range map[uint32][]any{1003: {7.0}, 3003: {7.0, 8.0}, 3 | 1<<31: {7.0}, 3 | 1<<30: {7.0}} {
		ring := []any{uint32(1), uint32(5)}
		for _, corner := range [][]any{{2.0, 48.0}, {2.5, 48.0}, {2.5, 48.5}, {2.0, 48.5}, {2.0, 48.0}} {
			ring = slices.Concat(ring, corner, extra)
		}
		if at, _, _ := locate(t, "a", "id,shape\na,"+hex.EncodeToString([]byte(wkb(binary.LittleEndian, kind, ring...)))); at != (replay.Point{X: 2.25, Y: 48.25}) {
			t.Errorf("kind %#x: got %v", kind, at)
		}
	}
}

func TestAGeometryBeatsXAndY(t *testing.T) {
	const feature = `{"properties":{"id":"a","x":9.5,"y":51.5},"geometry":{"type":"Point","coordinates":[2.25,48.25]}}`
	for _, content := range []string{feature + "\n" + strings.Replace(feature, `"a"`, `"b"`, 1), "id,x,y,WKT\na,9.5,51.5,POINT (2.25 48.25)\n"} {
		if at, _, _ := locate(t, "a", content); at != (replay.Point{X: 2.25, Y: 48.25}) {
			t.Errorf("%q: got %v", content, at)
		}
	}
}

func TestGeoParquetSaysItsSystem(t *testing.T) {
	type zone struct {
		ID       string `parquet:"id"`
		Geometry []byte `parquet:"geometry"`
	}
	const inFeet = `{"type":"ProjectedCRS","coordinate_system":{"axis":[{"unit":{"conversion_factor":0.3048}}]}}`
	for system, want := range map[string]replay.Point{`"EPSG:3857"`: {X: 8.9831528, Y: 40.9162745}, inFeet: {X: 304_800, Y: 1_524_000}} {
		var file bytes.Buffer
		metadata := parquet.KeyValueMetadata("geo", `{"primary_column":"geometry","columns":{"geometry":{"crs":`+system+`}}}`)
		if err := parquet.Write(&file, []zone{{"a", []byte(wkb(binary.LittleEndian, 1, 1e6, 5e6))}}, metadata); err != nil {
			t.Fatal(err)
		}
		if at, _, warnings := locate(t, "a", file.String()); at != want || warnings != "" {
			t.Errorf("%s: got %v and %q", system, at, warnings)
		}
	}
}
