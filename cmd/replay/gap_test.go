package main

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"
)

// newCity returns a workspace with enough rides for an optimum to stop early.
func newCity(t *testing.T) *workspace {
	w := newWorkspace(t)
	w.ok("generate", "city", "--rides", "1500")
	return w
}

func optimumOf(r runJSON) resultJSON { return r.Results[len(r.Results)-1] }

func TestAGapEnclosesTheOptimumInEveryModel(t *testing.T) {
	t.Parallel()
	w := newCity(t)
	for _, flags := range []string{"--taxis 10", "--timed", "--speed 20", "--speed 20 --taxis 0.7x", "--wait 5m"} {
		command := append([]string{"run", "city", "--policy", "nearest"}, strings.Fields(flags)...)
		bounded := optimumOf(w.runs(append(command, "--gap", "5%")...)[0])
		exact := optimumOf(w.runs(command...)[0])
		cost, bound, optimum := *bounded.GroundCost, *bounded.GroundLowerBound, *exact.GroundCost
		if bound >= optimum || cost < optimum || 100*cost > 105*bound || bounded.Served != exact.Served || *exact.GroundLowerBound != optimum {
			t.Errorf("%s: %d to %d for %d rides, and exactly %d for %d", flags, bound, cost, bounded.Served, optimum, exact.Served)
		}
		if exact.TreeCost != nil && (*bounded.TreeLowerBound > *exact.TreeCost || *bounded.TreeCost < *exact.TreeCost) {
			t.Errorf("%s: %d to %d on the tree, and exactly %d", flags, *bounded.TreeLowerBound, *bounded.TreeCost, *exact.TreeCost)
		}
	}
}

func TestABoundedOptimumIsNeverCalledExact(t *testing.T) {
	t.Parallel()
	w := newCity(t)
	w.ok("run", "city", "--gap", "5%")
	for _, args := range [][]string{{"report"}, {"report", "--format", "html"}, {"report", "--format", "latex"}, {"report", "--by", "hour"}} {
		if text := w.ok(args...); strings.Contains(text, "exact") || !strings.Contains(text, "within") {
			t.Errorf("%v calls the optimum exact, or does not give its gap", args)
		}
	}
	contains(t, w.ok("report"), "opt within", "In run 1, opt is a plan that is proven to drive within")
	if !strings.Contains(w.ok("report", "--format", "html"), "--gap 5%") {
		t.Error("the page's command lacks the gap")
	}
	records, err := csv.NewReader(strings.NewReader(w.ok("report", "--format", "csv"))).ReadAll()
	if err != nil || !slices.Equal(records[0][59:62], []string{"gap_percent", "ground_lower_bound", "tree_lower_bound"}) {
		t.Errorf("the CSV has the columns %v: %v", records[0], err)
	}
}

func TestAnExactRunWinsOverABoundedOne(t *testing.T) {
	t.Parallel()
	w, other := newCity(t), newCity(t)
	w.ok("run", "city")
	other.ok("run", "city", "--gap", "5%")
	other.ok("run", "city", "--gap", "5%")
	w.ok("merge", other.db())
	w.ok("merge", other.db())
	if runs := w.runs("report"); len(runs) != 2 || *optimumOf(runs[1]).GroundLowerBound >= *optimumOf(runs[0]).GroundCost {
		t.Fatalf("merging gave %+v", runs)
	}
	if text := w.ok("report"); strings.Contains(text, "within") || !strings.Contains(text, "exact") {
		t.Errorf("the later, bounded run stands in for the exact one:\n%s", text)
	}
}

func TestAGapNeedsItsPercentSign(t *testing.T) {
	t.Parallel()
	w := newCity(t)
	for _, gap := range []string{"0.5", "101%", "NaN%", "%", "1e-2%"} {
		w.fails(exitUsage, []string{"run", "city", "--gap", gap}, "--gap", "such as 0.5%")
	}
	w.fails(exitUsage, []string{"run", "city", "--gap", "1%", "--optimum", "none"}, "--optimum none")
	if a, b := w.runs("run", "city", "--gap", "0"), w.runs("run", "city"); a[0].ID != b[0].ID {
		t.Error("a gap of 0 is not the exact run")
	}
}

func TestManyRidesNameTheGapOrTakeOne(t *testing.T) {
	slow(t)
	t.Parallel()
	w := newWorkspace(t)
	w.ok("generate", "uniform", "--rides", "200001")
	command := []string{"run", "uniform", "--cell", "3000", "--policy", "nearest", "--optimum", "ground"}
	_, stdout, stderr := w.try(append(command, "--wait", "5m")...)
	if !strings.Contains(stdout, "opt within 0.") || strings.Contains(stderr, "--gap") {
		t.Errorf("riders who wait got no gap by default:\n%s%s", stderr, stdout)
	}
	_, stdout, stderr = w.try(append(command, "--timed")...)
	if strings.Contains(stdout, "within") || !strings.Contains(stderr, "--gap 0.5%") {
		t.Errorf("a long exact run is not exact, or does not name --gap:\n%s%s", stderr, stdout)
	}
}
