package importers_test

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/importers"
)

func FuzzImport(f *testing.F) {
	for _, seed := range []string{
		zoneLog, mapLog, gzipped(zoneLog), "\xff\xfef\x00", "sep=;\nfrom;to\n\"a\n\"\"b\";\"c\r", "date,time,path\n1/13/24,9:05 pm,\"[[1,2],[3,4]]\"",
		"from,to,start_time\n\"a,b\nc,d\",5,6\n,,\n1,2,3,4",
		"id,time,lat,lon,occupied\n1,5,48.1,2.1,1\n1,9,48.2,2.1,1\n1,12,0,0,0\n", "48.1 2.1 48.2 2.2\n", "from,to,time,duration\na,b,25:00,PT5M\n",
		strings.NewReplacer("FLAG", "pax", "YES", "1", "NO", "0").Replace(legs), `{"a":[{"x":1}],"data":{"b":[{"from":1,"to":2,"name":[{"text":"a","language":"b"}]}]}}`,
		"id,geom\n1,01EA03000001000000000000000000F03F00000000000000400000000000000840\n", "departure,wait,from,to,status\n1700000000,5,1;-1;-1,1;2;0.7,no show\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		trace, err := importers.Import(t.Context(), []string{"-"}, importers.Options{Stdin: bytes.NewReader(content)})
		if err != nil {
			return
		}
		rows := len(trace.Rides)
		for _, s := range trace.Skipped {
			rows += s.Count
		}
		if rows != trace.Rows || !slices.IsSortedFunc(trace.Rides, func(a, b replay.Ride) int { return cmp.Compare(a.PickupTime, b.PickupTime) }) {
			t.Errorf("%d rows, of which %d are accounted for, or the rides are out of order", trace.Rows, rows)
		}
	})
}

func FuzzReadTree(f *testing.F) {
	f.Add("node,parent,weight\nr,,0\na,r,1e3\nb,a,\"1,000\"\n")
	f.Add("a,b,1\nb,a,1\n")
	f.Fuzz(func(t *testing.T, content string) {
		tree, err := importers.ReadTree(t.Context(), save(t, "tree.csv", content))
		if err != nil {
			return
		}
		for v := range int32(len(tree.Parents)) {
			for steps := 0; tree.Parents[v] >= 0; v, steps = tree.Parents[v], steps+1 {
				if steps > len(tree.Parents) || tree.Weights[v] <= 0 {
					t.Fatalf("accepted %+v", tree)
				}
			}
		}
	})
}

func FuzzSideFiles(f *testing.F) {
	f.Add("from,to,length_km\na,b,1\n")
	f.Add(ringGraphML)
	f.Add("source,target,cost,reverse_cost,oneway,highway\na,b,1,-1,N,path\n")
	f.Add("node,lat,lon\na,48.1,2.1\n")
	f.Add("id;wkt\na;POLYGON Z ((0 0 1,1 0 1,1 1 1,0 0 1))\n")
	f.Add(`{"features":[{"id":"a","geometry":{"type":"Point","coordinates":[1,2]}}],"crs":"EPSG:3857"}`)
	f.Fuzz(func(t *testing.T, content string) {
		path, trace := save(t, "side", content), &replay.Trace{Places: []replay.Place{{Name: "a"}}, Rides: make([]replay.Ride, 1)}
		trace.Named = true
		_, _ = importers.Locate(t.Context(), trace, path, 0)
		start, _ := importers.ReadStart(t.Context(), path)
		for _, p := range append(start, trace.Places...) {
			if math.IsNaN(p.At.X + p.At.Y) {
				t.Errorf("got %+v", p)
			}
		}
		if roads, err := importers.ReadRoads(t.Context(), path); err == nil && !(roads.Edges[0].Metres >= 0) {
			t.Errorf("got %+v", roads.Edges[0])
		}
	})
}
