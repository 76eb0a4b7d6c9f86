package main

import (
	"context"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

const hostileName = "<script>alert(1)</script>"

func (w *workspace) page(args ...string) string {
	w.Helper()
	w.ok(append([]string{"report", "--format", "html", "--output", w.path("report.html")}, args...)...)
	return readFile(w.T, w.path("report.html"))
}

// browse returns a context in which chromedp drives a new browser.
func browse(t *testing.T) context.Context {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]), chromedp.ExecPath(installed(t, "chromium")), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

func TestPageInABrowser(t *testing.T) {
	w := newWorkspace(t)
	w.ok("generate", "city", "--rides", "800", "--name", hostileName)
	w.ok("run", hostileName, "--taxis", "4,8", "--seeds", "3")
	w.page()

	ctx := browse(t)
	address := (&url.URL{Scheme: "file", Path: w.path("report.html")}).String()
	var mu sync.Mutex
	var requests []string
	var console []any
	err := chromedp.Listen(ctx, func(event any) {
		mu.Lock()
		defer mu.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			requests = append(requests, e.Request.URL)
		case *log.EventEntryAdded, *runtime.EventExceptionThrown, *runtime.EventConsoleAPICalled:
			console = append(console, e)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	type view struct {
		Lead, Last               string
		Charts, Scripts, Overlap int
	}
	for _, width := range []int64{1280, 390} {
		if err := chromedp.Do(ctx, chromedp.EmulateViewport(width, 800), chromedp.Navigate(address)); err != nil {
			t.Fatal(err)
		}
		seen, err := chromedp.Run(ctx, chromedp.Evaluate[view](`({
			Lead: document.body.firstElementChild.innerText,
			Last: document.body.lastElementChild.innerText,
			Charts: [...document.querySelectorAll("svg")].filter(s => s.clientWidth > 300 && s.clientHeight > 200).length,
			Scripts: document.scripts.length,
			Overlap: document.documentElement.scrollWidth - innerWidth})`))
		if err != nil || !strings.HasPrefix(seen.Lead, "With 8 taxis (one of 2 fleets from 4 to 8), on average over 3 seeds, nearest drives") || !strings.Contains(seen.Lead, hostileName) || seen.Charts != 6 || seen.Scripts != 0 || seen.Overlap > 0 {
			t.Errorf("at %d pixels: %+v, %v", width, seen, err)
		}
		contains(t, seen.Last, "replay report 1-6 --format html")
	}

	// Events come in order, so once this one is in, so is any from the page.
	if _, err := chromedp.Run(ctx, chromedp.Evaluate[int](`console.error("the test's own"), 0`)); err != nil {
		t.Fatal(err)
	}
	for mu.Lock(); len(console) == 0 && ctx.Err() == nil; mu.Lock() {
		mu.Unlock()
		time.Sleep(10 * time.Millisecond)
	}
	defer mu.Unlock()
	if _, own := console[0].(*runtime.EventConsoleAPICalled); !own || len(console) != 1 || !slices.Equal(slices.Compact(requests), []string{address}) {
		t.Errorf("the console has %+v, and the page asked for %q", console, requests)
	}
}

func TestPageReproducesItself(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 300 --seed 4 --name town")...)
	w.ok(words("run town --taxis 3,5 --depth 2,3 --seeds 2 --seed 7 --limit 200 --policy nearest,flow")...)
	w.ok(words("run town --timed --metric mst --cell 300 --ground l1")...)
	page := w.page("1-7", "9")
	if err := os.Remove(w.db()); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(regexp.MustCompile(`(?s)<pre>(.*)</pre>`).FindStringSubmatch(page)[1]) {
		if args := words(line)[1:]; args[0] != "report" {
			w.ok(args[:len(args)-2]...) // the workspace gives --db itself
		}
	}
	tables := func(page string) []string { // without the numbers of runs
		return regexp.MustCompile(`(?m)<td>(nearest|flow|dc|opt)</td>.*$`).FindAllString(page, -1)
	}
	if got, want := tables(w.page()), tables(page); len(want) < 20 || !slices.Equal(got, want) {
		t.Errorf("the commands give\n%q\nbut the page had\n%q", got, want)
	}
}

func TestSectionsWithoutDataAreLeftOut(t *testing.T) {
	w := newWorkspace(t)
	w.line()
	if page := w.page(); strings.Count(page, "<svg") != 2 || strings.Contains(page, "against fleet size") || strings.Contains(page, "Where empty") {
		t.Errorf("one fleet on a tree without positions has %d charts", strings.Count(page, "<svg"))
	}
	w.ok("run", w.file("one.csv", "from_x,from_y,to_x,to_y\n1,1,1,1\n"), "--taxis", "1,2")
	contains(t, w.page("2-3"), "drives 0 units empty")
	contains(t, w.page("--taxis", "99"), "No runs")
}

func TestOutputNameGivesTheFormat(t *testing.T) {
	w := newWorkspace(t)
	w.line()
	for name, want := range map[string]string{"a.html": "<!DOCTYPE html>", "a.csv": "id,trace,", "a.txt": "rides: 2 rides"} {
		if w.ok("report", "1,1", "--output", w.path(name)); !strings.HasPrefix(readFile(t, w.path(name)), want) {
			t.Errorf("%s does not begin with %q", name, want)
		}
	}
}

func TestPlotsAndLaTeX(t *testing.T) {
	w := newWorkspace(t)
	w.ok("generate", "city", "--rides", "300", "--name", `a_b & 5% \input{x}`)
	w.ok("run", `a_b & 5% \input{x}`, "--taxis", "2,4", "--seeds", "2")
	latex := w.ok("report", "--format", "latex", "--plots", w.path("charts"))
	contains(t, latex, `\toprule`, `\midrule`, `\bottomrule`, `\caption{a\_b \& 5\% \textbackslash{}input\{x\}: 300 rides`, `$\pm$`, `\noindent The tree is`)
	for name, axis := range map[string]string{
		"ratio-ground": "Fleet size, taxis", "ratio-tree": "Empty distance / optimum", "accumulated": "Empty distance so far, km",
		"approaches": "Approach on the ground, km", "map": "km beyond the optimum",
	} {
		contains(t, readFile(t, w.path("charts/"+name+".svg")), "<svg", axis)
		if !strings.HasPrefix(readFile(t, w.path("charts/"+name+".pdf")), "%PDF-") {
			t.Errorf("%s.pdf is no PDF", name)
		}
	}
}
