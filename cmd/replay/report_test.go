package main

import (
	"html"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const hostileName = "<script>alert(1)</script>"

func (w *workspace) page(args ...string) string {
	w.Helper()
	w.ok(append([]string{"report", "--format", "html", "--output", w.path("report.html")}, args...)...)
	return readFile(w.T, w.path("report.html"))
}

func TestPageInABrowser(t *testing.T) {
	w := newWorkspace(t)
	w.ok("generate", "city", "--rides", "800", "--name", hostileName)
	w.ok("run", hostileName, "--wait", "10min", "--taxis", "20,40,80", "--seeds", "2", "--gap", "1%")
	w.page()

	type view struct {
		Title, Answers, Caveats, Last string
		Charts                        []string
		Scripts, Overlap              int
		CaveatsAt, MapsAcross         float64 // as parts of the window's height, and of the page's width
	}
	b := newTab(t, w.path("report.html"))
	for width, screens := range map[int64]float64{1280: 1, 390: 2} {
		b.load(width)
		seen := evaluate[view](b, `{
			const figures = [...document.querySelectorAll("body > .figures figure")];
			const maps = figures.slice(-2).map(f => f.querySelector("svg").getBoundingClientRect());
			({Title: document.querySelector("h1").innerText,
			Answers: document.querySelector(".answers").innerText,
			Caveats: document.querySelector(".notice").innerText,
			CaveatsAt: document.querySelector(".notice").offsetTop / innerHeight,
			Last: document.body.lastElementChild.innerText,
			Charts: figures.filter(f => f.querySelector("svg").clientWidth > 300).map(f => f.querySelector("b").innerText),
			MapsAcross: (maps[1].right - maps[0].left) / document.querySelector("h1").clientWidth,
			Scripts: document.scripts.length,
			Overlap: document.documentElement.scrollWidth - innerWidth})}`)
		wantCharts := []string{
			"Riders served against fleet size", "Mean wait against fleet size", "Lost rides by hour", "Mean wait by hour",
			"Empty distance by hour", "The fleet through the day", "Where ahead loses rides", "Where ahead drives empty",
		}
		if seen.Title != "Fleet size, waits and empty driving: "+hostileName || !slices.Equal(seen.Charts, wantCharts) ||
			seen.Scripts != 0 || seen.Overlap > 0 || seen.CaveatsAt > screens || seen.MapsAcross < 0.99 {
			t.Errorf("at %d pixels: %+v", width, seen)
		}
		contains(t, seen.Answers, "With 40 taxis, on average over 2 seeds, ahead serves 9", "nine in ten wait", "Compared with soonest, the usual rule, ahead", "The optimum")
		contains(t, seen.Caveats, "is proven to drive within")
		contains(t, seen.Last, "replay report --format html --output report.html")
	}

	// Not every reader has the font that the charts were laid out in. A typewriter's is wider.
	cutOff := evaluate[[]string](b, `[...document.querySelectorAll("body > .figures svg text")].filter(text => {
		text.style.fontFamily = "monospace";
		const box = text.getBoundingClientRect(), frame = text.ownerSVGElement.getBoundingClientRect();
		return box.left < frame.left - 2 || box.right > frame.right + 2;
	}).map(text => text.textContent)`)
	if len(cutOff) > 0 {
		t.Errorf("in a wider font, these run off their charts: %q", cutOff)
	}
	b.expectQuiet()
}

// The page is of some runs among others, and its commands are run by a shell in an empty folder.
func TestPageReproducesItself(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 300 --seed 4 --name town")...)
	w.ok(words("run town --taxis 3,5 --depth 2,3 --seeds 2 --seed 7 --limit 200 --policy nearest,flow")...)
	w.ok(words("run town --timed --metric mst --cell 300 --ground l1")...)
	w.ok("import", w.file("zones.csv", zoneLog), "--places", w.file("zones.geojson", zoneShapes()), "--name=-night")
	w.ok("run", "--taxis", "1,2", "--speed", "30", "--wait", "90 s", "--", "-night")
	w.ok("run", w.path("zones.csv"), "--places", w.path("zones.geojson"), "--name=-night", "--alpha", "2,5")
	page := w.page("2-7", "9-13", "--play")

	commands := html.UnescapeString(regexp.MustCompile(`(?s)<pre>(.*)</pre>`).FindStringSubmatch(page)[1])
	empty := t.TempDir()
	inShell(t, empty, commands)

	figures := func(page string) []string { // without the numbers of runs
		return regexp.MustCompile(`(?m)<td>(nearest|flow|dc|soonest|opt)</td>.*$|<dd>.*</dd>|^const film = .*`).FindAllString(page, -1)
	}
	if got, want := figures(readFile(t, filepath.Join(empty, "report.html"))), figures(page); len(want) < 50 || !slices.Equal(got, want) {
		t.Errorf("%s\ngive\n%q\nbut the page had\n%q", commands, got, want)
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

func TestLongNamesKeepToTheirLaTeXColumns(t *testing.T) {
	pdflatex := installed(t, "pdflatex")
	w := newWorkspace(t)
	const north, south = "North_Station_Entrance_20481", "South_Harbour_Terminal_77310"
	tree := w.file("tree.csv", "node,parent,weight\nhub,,\n"+north+",hub,3\n"+south+",hub,2\nwest,hub,4\n")
	w.ok("run", w.file("rides.csv", "pickup,dropoff\n"+north+",west\n"+south+",west\n"+north+","+south+"\n"), "--tree", tree, "--taxis", "2")
	w.file("steps.tex", w.ok("certify", "1", "--explain", "--format", "latex"))
	w.file("paper.tex", `\documentclass{article}\usepackage{booktabs,longtable}\begin{document}\input{steps}\end{document}`)
	if output := execute(t, w.dir, nil, pdflatex, "-interaction=nonstopmode", "-halt-on-error", "paper.tex"); strings.Contains(output, "Overfull") {
		t.Error(output)
	}
}

// Every letter of the Latin blocks is in a name, and so are some that pdflatex has no font for.
func TestLaTeXCompiles(t *testing.T) {
	pdflatex := installed(t, "pdflatex")
	w := newWorkspace(t)
	log := "pickup,dropoff,km\nГавань 東京 🚕,Łąka,1\n\"a_b & 5% \\input{x} [1] ~^<>|*\",Łąka,2\nHa\u0300 Nội,Łąka,3\n"
	for first := rune(0xa1); first < 0x250; first += 12 {
		log += "Łąka,Łąka,1\nx"
		for r := first; r < first+12; r++ {
			log += string(r)
		}
		log += ",Łąka,1\n"
	}
	w.ok("run", w.file("Łąka.csv", log), "--taxis", "2,3", "--alpha", "2,3", "--seeds", "2")
	w.ok(words("generate city --rides 200")...)
	w.ok(words("run city --wait 5min,10min --notice 0,1min --speed 15,20 --taxis 10 --seeds 2")...)
	tables := w.ok("report", "--format", "latex")
	for _, caption := range regexp.MustCompile(`\\caption.*`).FindAllString(tables, -1) {
		if strings.Contains(caption, "room") {
			t.Errorf("a caption speaks of room: %s", caption)
		}
	}
	contains(t, tables, `\caption{\replayname{Łąka:}{Łąka:}`, "% Left out to fit the page:")
	places := w.ok("report", "1", "--by", "place", "--format", "latex")
	contains(t, places, "{Gavan'}")
	w.file("tables.tex", tables+places+w.ok("certify", "1", "--format", "latex"))
	w.file("paper.tex", `\documentclass{article}\usepackage{booktabs,longtable}\begin{document}\listoftables\input{tables}\end{document}`)
	for range 2 { // the second pass reads the captions back, for the list of tables
		output := execute(t, w.dir, nil, pdflatex, "-interaction=nonstopmode", "-halt-on-error", "paper.tex")
		contains(t, output, "Output written on paper.pdf")
	}
}
