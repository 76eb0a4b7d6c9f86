package atlas

import (
	"math"
	"testing"

	"example.com/replay"
)

// The figures are the worked examples of the EPSG's Guidance Note 7-2: Texas and Great Britain.
func TestProjectedPointsGetTheirDegrees(t *testing.T) {
	for prj, c := range map[string]struct{ at, want replay.Point }{
		`PROJCS["a",GEOGCS["b",DATUM["c",SPHEROID["d",6378206.4,294.9787]]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",2000000],
		PARAMETER["Central_Meridian",-99],PARAMETER["Standard_Parallel_1",28.3833333],PARAMETER["Standard_Parallel_2",30.2833333],
		PARAMETER["Latitude_Of_Origin",27.8333333],UNIT["Foot_US",0.3048006096]]`: {replay.Point{X: 2963503.91 * 0.3048006096, Y: 254759.80 * 0.3048006096}, replay.Point{X: -96, Y: 28.5}},
		`PROJCS["a",GEOGCS["b",DATUM["c",SPHEROID["d",6377563.396,299.32496]]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000],
		PARAMETER["False_Northing",-100000],PARAMETER["Central_Meridian",-2],PARAMETER["Scale_Factor",0.9996012717],
		PARAMETER["Latitude_Of_Origin",49],UNIT["Meter",1]]`: {replay.Point{X: 577274.99, Y: 69740.50}, replay.Point{X: 0.5, Y: 50.5}},
	} {
		a := &Atlas{}
		a.frameOfPRJ(prj)
		if got := a.detailOf(feature{at: c.at}); got.Space != replay.Degrees || math.Hypot(got.At.X-c.want.X, got.At.Y-c.want.Y) > 1e-5 {
			t.Errorf("got %+v, want %v", got, c.want)
		}
	}
}
