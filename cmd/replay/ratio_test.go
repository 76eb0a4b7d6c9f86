package main

import (
	"math/big"
	"net/url"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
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

// Both taxis close in on b. The one from c stops inside its edge, and the one from a carries the rider back.
func TestStepsInABrowser(t *testing.T) {
	w := newWorkspace(t)
	args := shuttle(w, 2, 5)
	w.file("shuttle.csv", "pickup,dropoff\nb,a\nc,c\n")
	w.ok(append(args, "--name", hostileName)...)
	page := w.file("steps.html", w.ok("certify", "1", "--explain", "--format", "html", "--plots", w.path("steps")))
	contains(t, readFile(t, w.path("steps/run1-step0003.svg")), "Ride 2")

	ctx := browse(t)
	if err := chromedp.Do(ctx, chromedp.Navigate((&url.URL{Scheme: "file", Path: page}).String())); err != nil {
		t.Fatal(err)
	}
	key := func(name string) string {
		return `document.dispatchEvent(new KeyboardEvent("keydown", {key: "` + name + `"}))`
	}
	for _, step := range [][2]string{
		{key("ArrowLeft"), "The start. 60,240"},
		{`document.getElementById("forward").click()`, "Ride 1: 2 taxis toward b, by 1. The dual gains 2. 150,222"},
		{key("ArrowRight"), "Ride 1: taxi 0 carries its rider from b to a, for free. 60,222"},
		{key("End"), "Ride 2: 1 taxi toward c, by 1. The dual gains 1. 60,240"},
		{`document.getElementById("back").click()`, "Ride 1: taxi 0 carries its rider from b to a, for free. 60,222"},
	} {
		seen, err := chromedp.Run(ctx, chromedp.Evaluate[string](step[0]+`;
			document.getElementById("text").innerText + " " + [...document.querySelectorAll(".taxi")].map(t => t.getAttribute("cy"))`))
		if err != nil || seen != step[1] {
			t.Errorf("after %s: %q, %v; want %q", step[0], seen, err, step[1])
		}
	}
}
