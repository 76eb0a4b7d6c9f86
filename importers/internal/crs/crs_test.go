package crs

import (
	"math"
	"testing"

	"example.com/replay"
)

const (
	airy        = `GEOGCS["b",DATUM["D_OSGB_1936",SPHEROID["Airy",6377563.396,299.3249646]],UNIT["Degree",0.0174532925199433]]`
	britishGrid = `PROJCS["a",` + airy + `,PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000],PARAMETER["False_Northing",-100000],
		PARAMETER["Central_Meridian",-2],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49],UNIT["Meter",1]]`
	texas = `PROJCS["a",GEOGCS["b",DATUM["North American 1927",SPHEROID["d",6378206.4,294.9787]]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",2000000],
		PARAMETER["Central_Meridian",-99],PARAMETER["Standard_Parallel_1",28.3833333],PARAMETER["Standard_Parallel_2",30.2833333],
		PARAMETER["Latitude_Of_Origin",27.8333333],UNIT["Foot_US",0.3048006096]]`
	fiji = `PROJCS["a",GEOGCS["b",DATUM["D_Fiji_1986",SPHEROID["WGS_1972",6378135,298.26]]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",2000000],
		PARAMETER["False_Northing",4000000],PARAMETER["Central_Meridian",178.75],PARAMETER["Scale_Factor",0.99985],PARAMETER["Latitude_Of_Origin",-17],UNIT["Meter",1]]`
	// Its angles are in grads, from the meridian of Paris.
	paris = `PROJCRS["a",BASEGEOGCRS["b",DATUM["Nouvelle Triangulation Francaise (Paris)",ELLIPSOID["c",6378249.2,293.466021293627,LENGTHUNIT["metre",1]]],
		PRIMEM["Paris",2.5969213,ANGLEUNIT["grad",0.0157079632679489]]],CONVERSION["d",METHOD["Lambert Conic Conformal (1SP)"],
		PARAMETER["Latitude of natural origin",52,ANGLEUNIT["grad",0.0157079632679489]],PARAMETER["Scale factor at natural origin",0.99987742,SCALEUNIT["unity",1]],
		PARAMETER["False easting",600,LENGTHUNIT["km",1000]],PARAMETER["False northing",2200000,LENGTHUNIT["metre",1]]],AXIS["x",east,LENGTHUNIT["metre",1]]]`
	// Its axes are in feet, and its false easting in metres.
	longIsland = `{"type":"ProjectedCRS","base_crs":{"datum":{"name":"North American Datum 1983","ellipsoid":{"semi_major_axis":6378137,"inverse_flattening":298.257222101}}},
		"conversion":{"method":{"name":"Lambert Conic Conformal (2SP)"},"parameters":[{"name":"Latitude of false origin","value":40.16666667,"unit":"degree"},
		{"name":"Longitude of false origin","value":-74,"unit":"degree"},{"name":"Latitude of 1st standard parallel","value":41.03333333,"unit":"degree"},
		{"name":"Latitude of 2nd standard parallel","value":40.66666667,"unit":"degree"},{"name":"Easting at false origin","value":300000,"unit":"metre"}]},
		"coordinate_system":{"axis":[{"name":"Easting","unit":{"name":"US survey foot","conversion_factor":0.304800609601219}}]}}`
)

func metresBetween(a, b replay.Point) float64 {
	return replay.MetresPerDegree * math.Hypot((a.X-b.X)*math.Cos(a.Y*radiansPerDegree), a.Y-b.Y)
}

// The figures are the worked examples of the EPSG's Guidance Note 7-2.
func TestProjectionsAreUndone(t *testing.T) {
	for text, c := range map[string][4]float64{texas: {2963503.91, 254759.80, -96, 28.5}, britishGrid: {577274.99, 69740.50, 0.5, 50.5}} {
		if got := Parse(text).Degrees()(replay.Point{X: c[0], Y: c[1]}); metresBetween(got, replay.Point{X: c[2], Y: c[3]}) > 1 {
			t.Errorf("got %v, want %v", got, c[2:])
		}
	}
}

// The figures are those of the program PROJ.
func TestPositionsComeWithinAFewMetresOfWGS84(t *testing.T) {
	for text, c := range map[string][4]float64{
		britishGrid:                   {530000, 180000, -0.128354, 51.503991},
		"urn:ogc:def:crs:EPSG::27700": {530000, 180000, -0.128354, 51.503991},
		airy:                          {-0.1, 51.5, -0.101609, 51.500512},
		fiji:                          {2150000, 4020000, -179.842493, -16.814398},
		paris:                         {601000, 2428000, 2.350124, 48.850346},
		longIsland:                    {990000, 210000, -73.979249, 40.743076},
		"epsg:32756":                  {334000, 6251000, 151.205326, -33.868276},
		"+proj=utm +zone=56 +south +ellps=WGS84 +units=km": {334, 6251, 151.205326, -33.868276},
		"{'init': 'epsg:32756'}":                           {334000, 6251000, 151.205326, -33.868276},
		"EPSG:4277":                                        {-0.1, 51.5, -0.101609, 51.500512},
		"SRID=3857":                                        {1e6, 5e6, 8.983153, 40.916274},
	} {
		s := Parse(text)
		if got := s.WGS84()(replay.Point{X: c[0], Y: c[1]}); metresBetween(got, replay.Point{X: c[2], Y: c[3]}) > 3 || s.ForeignDatum() != "" {
			t.Errorf("%.60s: got %v on the datum %q, want %v", text, got, s.ForeignDatum(), c[2:])
		}
	}
}

func TestWhatIsNotKnownIsNotGuessed(t *testing.T) {
	if datum := Parse(texas).ForeignDatum(); datum != "North American 1927" {
		t.Errorf("got the datum %q", datum)
	}
	if datum := Parse("4301").ForeignDatum(); datum != "of EPSG:4301" {
		t.Errorf("got the datum %q", datum)
	}
	for _, text := range []string{"", "null", "EPSG:2154", "+proj=longlat +pm=paris", `{"type":"EngineeringCRS"}`, `LOCAL_CS["site"]`} {
		if s := Parse(text); s != nil {
			t.Errorf("%q gives %+v", text, s)
		}
	}
	if s := Parse(`PROJCS["a",` + airy + `,PROJECTION["Cassini"],UNIT["Meter",1]]`); s.Degrees() != nil || s.Distorts() {
		t.Errorf("got %+v", s)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{britishGrid, paris, longIsland, "+proj=lcc +lat_1=40 +datum=NAD83", "EPSG:32633"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if s := Parse(text); s != nil && s.WGS84() != nil {
			if p := s.WGS84()(replay.Point{X: 1e5, Y: 1e5}); math.Abs(p.X) > 180 {
				t.Errorf("got %v", p)
			}
		}
	})
}
