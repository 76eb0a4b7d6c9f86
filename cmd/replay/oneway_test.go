package main

import (
	"strings"
	"testing"
)

// A ring a → b → c → a of 100, 200 and 400 m, and a dead end from c to d.
const ringGraphML = `<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="k0" for="graph" attr.name="crs"/><key id="k1" for="node" attr.name="x"/><key id="k2" for="node" attr.name="y"/>
<key id="k3" for="edge" attr.name="length"/>
<graph edgedefault="directed"><data key="k0">epsg:4326</data>
<node id="a"><data key="k1">4.000</data><data key="k2">52.000</data></node>
<node id="b"><data key="k1">4.001</data><data key="k2">52.000</data></node>
<node id="c"><data key="k1">4.001</data><data key="k2">52.001</data></node>
<node id="d"><data key="k1">4.003</data><data key="k2">52.003</data></node>
<edge source="a" target="b"><data key="k3">100</data></edge>
<edge source="b" target="c"><data key="k3">200</data></edge>
<edge source="c" target="a"><data key="k3">400</data></edge>
<edge source="c" target="d"><data key="k3">50</data></edge>
</graph></graphml>`

func TestOneWayRoads(t *testing.T) {
	w := newWorkspace(t)
	rides, start := w.file("rides.csv", "pickup,dropoff\nb,a\na,d\nc,b\n"), w.file("start.csv", "node\nc\n")
	for name, roads := range map[string][]string{
		"directed":  {w.file("plain.csv", "from,to,distance\na,b,100\nb,c,200\nc,a,400\nc,d,50\n"), "--directed"},
		"osm":       {w.file("osm.csv", "u,v,length,oneway\na,b,100,yes\nc,b,200,-1\nc,a,400,True\nc,d,50,1\n")},
		"geofabrik": {w.file("geo.csv", "u,v,length,oneway\na,b,100,F\nc,b,200,T\nc,a,400,F\nc,d,50,F\nd,e,1,B\n")},
		"graphml":   {w.file("ring.graphml", ringGraphML)},
	} {
		r := w.runs(append([]string{"run", rides, "--start", start, "--roads"}, roads...)...)[0]
		opt := r.result("opt")
		if r.LeftOut != 1 || r.GroundLoaded != 600+500 || *opt.GroundCost != 500+300 || *opt.TreeCost < 500+400 {
			t.Errorf("%s: left out %d, loaded %d, optima %d and %d", name, r.LeftOut, r.GroundLoaded, *opt.GroundCost, *opt.TreeCost)
		}
	}
	positions := w.file("positions.csv", "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n52.0,4.001,52.0,4.0\n52.001,4.001,52.0,4.001\n")
	if r := w.runs("run", positions, "--roads", w.path("ring.graphml"))[0]; r.GroundLoaded != 600+500 {
		t.Errorf("by their positions, the rides are %d m long", r.GroundLoaded)
	}
	w.fails(exitFailure, []string{"run", rides, "--roads", w.file("bad.csv", "u,v,length,oneway\na,b,1,maybe\n")}, "bad.csv:2", "expected yes, no")
	w.fails(exitFailure, []string{"run", rides, "--roads", w.file("bad.graphml", strings.ReplaceAll(ringGraphML, ">400<", "><"))}, "bad.graphml:12", "no length")

	contains(t, w.ok("run", rides, "--roads", w.file("ring.csv", "from,to,distance\na,b,1\nb,c,1\nc,d,1\nd,a,1\n")), "look one-way", "--directed")
	if out := w.ok("run", rides, "--roads", w.file("street.csv", "from,to,distance\na,b,1\nb,c,1\nc,d,1\na,d,1\n")); strings.Contains(out, "--directed") {
		t.Error(out)
	}
}

// The published figures are of unrounded distances, and each ride's is rounded up to a metre.
func TestRealOneWayRoads(t *testing.T) {
	w := newWorkspace(t)
	fleetPy := []string{"run", shared(t, "logs", "fleetpy-demand.csv"), "--roads", shared(t, "places", "fleetpy-edges.csv")}
	for metres, args := range map[int64][]string{
		590_300: fleetPy, 631_800: append(fleetPy, "--directed"),
		171_500: {"run", shared(t, "places", "nootdorp-rides.csv"), "--roads", shared(t, "places", "nootdorp.graphml")},
	} {
		if r := w.runs(args...)[0]; r.GroundLoaded < metres-50 || r.GroundLoaded > metres+50+r.Rides {
			t.Errorf("%v: %d m loaded, want %d", args, r.GroundLoaded, metres)
		}
	}
	contains(t, w.ok(fleetPy...), "look one-way")
}
