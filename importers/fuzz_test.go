package importers_test

import (
	"bytes"
	"cmp"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/importers"
)

func FuzzImport(f *testing.F) {
	for _, seed := range []string{
		zoneLog, mapLog, gzipped(zoneLog), "\xff\xfef\x00", "sep=;\nfrom;to\n\"a\n\"\"b\";\"c\r", "date,time,path\n1/13/24,9:05 pm,\"[[1,2],[3,4]]\"",
		"from,to,start_time\n\"a,b\nc,d\",5,6\n,,\n1,2,3,4",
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
