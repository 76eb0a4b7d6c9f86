package main

import (
	"math/big"
	"path/filepath"
	"testing"
)

type ratioJSON struct {
	Ratio, Bound string
	States       int64
	CycleCost    int64 `json:"cycle_cost"`
}

// Ten more rounds must cost Double Coverage ten cycles, and the optimum that over the ratio.
func TestAWorstCycleReplaysToItsRatio(t *testing.T) {
	w, tree := newWorkspace(t), filepath.Join(repository, "examples", "tree.csv")
	for at, want := range map[string]string{"vertices": "7", "leaves": "3"} {
		var ratio ratioJSON
		var costs [2][2]int64
		for i, rounds := range []string{"10", "20"} {
			w.json(&ratio, "ratio", "--tree", tree, "--taxis", "2", "--at", at, "--name", at+rounds, "--rounds", rounds)
			r := w.runs("run", at+rounds)[0]
			costs[i] = [2]int64{*r.result("dc").TreeCost, *r.result("opt").TreeCost}
		}
		dc, opt := costs[1][0]-costs[0][0], costs[1][1]-costs[0][1]
		if ratio.Ratio != want || ratio.Bound != want || dc != 10*ratio.CycleCost || big.NewRat(dc, opt).RatString() != want {
			t.Errorf("%s: %+v, and ten rounds cost %d and %d", at, ratio, dc, opt)
		}
	}
	var all struct{ Certificates []struct{ Holds bool } }
	if w.json(&all, "certify", "1", "2-4"); len(all.Certificates) != 4 || !all.Certificates[3].Holds {
		t.Errorf("got %+v", all)
	}
	w.fails(exitFailure, []string{"ratio", "--tree", tree, "--taxis", "4", "--memory", "10"}, "511225 states", "10 MB is available")
	w.fails(exitFailure, []string{"ratio", "--tree", tree, "--taxis", "900"}, "states", "fewer taxis")
	w.fails(exitFailure, []string{"ratio", "--tree", w.file("path.csv", "node,parent,weight\na,,0\nb,a,1\n"), "--taxis", "2", "--at", "leaves"}, "two places")
}
