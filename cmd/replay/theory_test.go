package main

import (
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

type certificateJSON struct {
	Run                int64
	Proof, Bound, Dual string
	Holds              bool
}

func (w *workspace) certify(id int64) (out certificateJSON) {
	w.Helper()
	w.json(&out, "certify", itoa(id))
	return out
}

func (w *workspace) worst(line string, args ...any) runJSON {
	w.Helper()
	name := w.trace(words("generate --replace " + fmt.Sprintf(line, args...))...).Trace
	return w.runs("run", name, "--optimum", "tree")[0]
}

func binomial(n, k int64) int64 {
	if k == 0 {
		return 1
	}
	return binomial(n-1, k-1) * n / k
}

func TestTreeWorstMeetsItsTheorem(t *testing.T) {
	w := newWorkspace(t)
	stated := map[[2]int64]int64{{2, 4}: 15, {3, 3}: 29, {4, 4}: 107, {5, 4}: 207}
	for k := int64(1); k <= 5; k++ {
		for d := int64(1); d <= 4; d++ {
			want := 2*binomial(k+d-2, d) + 1
			for h := int64(1); h < d; h++ {
				want += 4 * binomial(k+h-2, h)
			}
			if figure, ok := stated[[2]int64{k, d}]; ok && figure != want {
				t.Fatalf("the formula gives %d at k=%d, d=%d, not %d", want, k, d, figure)
			}
			r := w.worst("tree-worst --taxis %d --depth %d --rounds 3", k, d)
			if dc, opt := *r.result("dc").TreeCost, *r.result("opt").TreeCost; dc != 3*want || opt != 3 || r.Taxis != k || r.Metric.Depth != d || !w.certify(r.ID).Holds {
				t.Errorf("k=%d, d=%d: DC %d and optimum %d, want %d and 3", k, d, dc, opt, 3*want)
			}
			contains(t, w.ok("bounds", "--taxis", itoa(k), "--depth", itoa(d), "--format", "json"), fmt.Sprintf(`"tree_lower": "%d"`, want))
		}
	}
}

func TestHSTWorstNearsItsBound(t *testing.T) {
	w := newWorkspace(t)
	for _, c := range []struct {
		k, d, alpha, bound int64
		ratio              float64
	}{{3, 2, 16, 6, 5.82}, {3, 2, 50, 6, 5.94}, {3, 3, 8, 7, 6.40}, {1, 3, 2, 1, 1}, {4, 1, 2, 4, 4}, {4, 3, 5, 14, 11}, {2, 4, 9, 3, 2.8}} {
		r := w.worst("hst-worst --taxis %d --depth %d --alpha %d --rounds 3", c.k, c.d, c.alpha)
		dc, least := r.result("dc"), 3*c.bound*int64(math.Pow(float64(c.alpha-1), float64(c.d-1)))
		if ratio := *dc.TreeRatio; *dc.UpwardCost < least || math.Round(ratio*100)/100 < c.ratio || ratio > float64(c.bound) || *dc.Bound != itoa(c.bound) || !w.certify(r.ID).Holds {
			t.Errorf("%+v: ratio %.4f, bound %s, upward cost %d of at least %d", c, ratio, *dc.Bound, *dc.UpwardCost, least)
		}
	}
}

func TestHugeWorstCasesAreRefused(t *testing.T) {
	w := newWorkspace(t)
	w.fails(exitFailure, words("generate tree-worst --taxis 40 --depth 40"), "limit")
	w.fails(exitFailure, words("generate hst-worst --taxis 9 --depth 9 --alpha 50"), "limit")
	w.fails(exitFailure, words("generate hst-worst --taxis 1 --depth 40"), "overflow")
}

func TestBoundsTable(t *testing.T) {
	w := newWorkspace(t)
	contains(t, w.ok(words("bounds --taxis 3,100 --depth 2")...), "3 2 6 7 15 17", "100 2 5,050 ~1.27e30 10,297 19,999")
	contains(t, w.ok(words("bounds --taxis 100 --depth 2 --format csv")...), "1267650600228229401496703205375")
	w.fails(exitUsage, words("bounds --taxis 0"))
}

func TestTheoryDepthFollowsTheFleet(t *testing.T) {
	w := newWorkspace(t)
	log := w.file("log.csv", "from_x,from_y,to_x,to_y\n0,0,1,0\n1,0,10000,0\n")
	if runs := w.runs("run", log, "--taxis", "2,10", "--depth", "theory"); runs[0].Metric.Depth != 4 || runs[1].Metric.Depth != 2 {
		t.Errorf("an aspect ratio of 10,000 gave %+v, want depths 4 and 2", runs)
	}
}

func TestCertifyExplainsAndFails(t *testing.T) {
	w := newWorkspace(t)
	w.line()
	// Backwards: the last ride raises c by 1 a unit, then the first raises b by 3 a unit.
	contains(t, w.ok("certify", "1", "--explain"), "1 b 2 0:a→b 1:c→c+2 b 6 4", "2 c 2 1:c+2→c c 2 2", "DC ≤ dual 6 ≤ 6 holds")
	for _, policy := range []string{"dc", "opt"} {
		w.query("UPDATE results SET tree_cost = tree_cost - 1 WHERE policy = '" + policy + "' RETURNING 1")
		if code, stdout, _ := w.try("certify", "1"); code != exitFailure || !strings.Contains(stdout, "FAILS") {
			t.Errorf("with a wrong cost for %s: exit %d\n%s", policy, code, stdout)
		}
		w.query("UPDATE results SET tree_cost = tree_cost + 1 WHERE policy = '" + policy + "' RETURNING 1")
	}
	w.ok(words("generate city --rides 300")...)
	w.ok(words("run city --optimum none --metric mst")...)
	w.fails(exitFailure, words("certify 2 --explain"), "--limit")
	if got := w.certify(2); !got.Holds || got.Proof != "tree" {
		t.Errorf("got %+v", got)
	}
}

func TestGLPKSolvesTheLPToTheOptimum(t *testing.T) {
	glpsol, w := installed(t, "glpsol"), newWorkspace(t)
	w.line()
	w.ok(words("generate city --rides 15")...)
	w.ok(words("generate elevator --rides 40 --floors 9")...)
	w.ok(words("run city --taxis 2 --depth 3")...)
	w.ok(words("run city --taxis 3 --metric mst")...)
	w.ok(words("run city --cell 100000 --metric mst")...)
	w.ok(words("run elevator --taxis 1,3")...)
	w.worst("hst-worst --alpha 3 --rounds 1")
	for _, r := range w.runs("report") {
		dir := w.path(itoa(r.ID))
		w.ok("export", itoa(r.ID), "--dir", dir, "--lp")
		if out, err := exec.CommandContext(t.Context(), glpsol, "--lp", dir+"/primal.lp", "-o", dir+"/solution").CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		solution := readFile(t, dir+"/solution")
		got := regexp.MustCompile(`Status: +OPTIMAL\s+Objective: +cost = (\S+)`).FindStringSubmatch(solution)
		if want := itoa(*r.result("opt").TreeCost); got == nil || got[1] != want {
			t.Errorf("run %d: GLPK gives %q, want %s", r.ID, got, want)
		}
	}
}
