package atlas

import (
	"math"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/importers/internal/crs"
)

func FuzzShapefile(f *testing.F) {
	shp := "\x00\x00\x27\x0a" + strings.Repeat("\x00", 96) + "\x00\x00\x00\x01\x00\x00\x00\x0a\x01" + strings.Repeat("\x00", 19)
	polygon := shp[:107] + "\x28\x05" + strings.Repeat("\x00", 35) + "\x01\x00\x00\x00\x02" + strings.Repeat("\x00", 39)
	dbf := "\x03\x00\x00\x00\x01\x00\x00\x00\x41\x00\x02" + strings.Repeat("\x00", 21) + "id" + strings.Repeat("\x00", 14) + "\x01" + strings.Repeat("\x00", 15) + "\r 7"
	for _, seed := range []string{shp, polygon} {
		var a Atlas
		if err := a.addShapes([]byte(seed), []byte(dbf), ""); err != nil || len(a.features) != 1 {
			f.Fatalf("the seed gave %+v, %v", a.features, err)
		}
		f.Add([]byte(seed), []byte(dbf))
	}
	f.Fuzz(func(t *testing.T, shp, dbf []byte) {
		var a Atlas
		if a.addShapes(shp, dbf, "") != nil {
			return
		}
		for _, feature := range a.features {
			if len(feature.values) != len(a.headers) || math.IsNaN(feature.at.X+feature.at.Y) {
				t.Errorf("got %+v under %q", feature, a.headers)
			}
		}
	})
}

func FuzzProjection(f *testing.F) {
	f.Add(`PROJCS["x",GEOGCS["y",SPHEROID["z",6378137,298.25]],PROJECTION["Mercator"],PARAMETER["Scale_Factor",0.9],UNIT["m",1]]`)
	f.Fuzz(func(t *testing.T, prj string) {
		a := Atlas{features: []feature{{at: replay.Point{X: 1e6, Y: 5e6}}}}
		a.settle(a.guessFrame().In(crs.Parse(prj), 0))
		for _, f := range a.features {
			if math.IsNaN(f.at.X+f.at.Y) || f.at.Y == 0 {
				t.Errorf("got %v", f.at)
			}
		}
	})
}
