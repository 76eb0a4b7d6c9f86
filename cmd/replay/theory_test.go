package main

import (
	"fmt"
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
