package export

import (
	"encoding/json"
	"strings"
	"testing"

	"example.com/replay"
)

func TestAZoneIsCutAtLongitude180(t *testing.T) {
	for _, east := range []float64{-179.5, 180.5} {
		ring := []replay.Point{{X: 179, Y: -17}, {X: east, Y: -17}, {X: east, Y: -16}, {X: 179, Y: -16}, {X: 179, Y: -17}}
		var shape struct{ Coordinates [][][][2]float64 }
		text, _ := json.Marshal(geometry(&replay.PlaceDetail{Outline: [][]replay.Point{ring}}))
		if err := json.Unmarshal(text, &shape); err != nil || len(shape.Coordinates) != 2 {
			t.Fatalf("got %s", text)
		}
		for i, span := range [][2]float64{{179, 180}, {-180, -179.5}} {
			part := shape.Coordinates[i][0]
			for _, corner := range part {
				if corner[0] != span[0] && corner[0] != span[1] || len(part) != 5 || part[0] != part[4] {
					t.Fatalf("got %s", text)
				}
			}
		}
	}
}

func TestAForeignDatumIsNamed(t *testing.T) {
	if got := DatumWarning([]*replay.PlaceDetail{nil, {}, {Datum: "Tokyo"}}); !strings.Contains(got, "not WGS 84, but on the datum Tokyo") {
		t.Errorf("got %q", got)
	}
	if got := DatumWarning([]*replay.PlaceDetail{nil, {}}); got != "" {
		t.Errorf("got %q", got)
	}
}
