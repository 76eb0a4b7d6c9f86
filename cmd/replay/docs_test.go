package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
)

var update = flag.Bool("update", false, "rewrite the output shown in the documentation")

func fenced(language string) *regexp.Regexp {
	return regexp.MustCompile("(?s)```" + language + "\n(.*?)```")
}

func manual(t *testing.T) []string {
	t.Helper()
	t.Chdir(repository)
	pages, _ := filepath.Glob("docs/*.md")
	return append(pages, "README.md")
}

func expectFile(t *testing.T, path, want string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if diff := udiff.Unified(path, "what replay gives", readFile(t, path), want); diff != "" {
		t.Errorf("%s is out of date; if the change is right, run this test with -update\n%.4000s", path, diff)
	}
}

// shown returns what a terminal shows of a command, which may end in "> /dev/null" or "| head -N".
func (w *workspace) shown(command string) string {
	w.Helper()
	command, quiet := strings.CutSuffix(strings.TrimSpace(command), " > /dev/null")
	command, count, isCut := strings.Cut(command, " | head -")
	lines := slices.Collect(strings.Lines(w.ok(words(command)...)))
	switch {
	case quiet:
		return ""
	case isCut:
		lines = lines[:number(w.T, count)]
	}
	return strings.Join(lines, "")
}

// Each page's console blocks run in order, on one new database.
func TestDocsShowRealOutput(t *testing.T) {
	for _, page := range manual(t) {
		w := newWorkspace(t)
		expectFile(t, page, fenced("console").ReplaceAllStringFunc(readFile(t, page), func(block string) string {
			var session strings.Builder
			for line := range strings.Lines(block) {
				if command, ok := strings.CutPrefix(line, "$ replay "); ok {
					session.WriteString(line + w.shown(command))
				}
			}
			return "```console\n" + session.String() + "```"
		}))
	}
	readme := readFile(t, "README.md")
	first, _, _ := strings.Cut(fenced("sh").FindStringSubmatch(readme)[1], "\n")
	contains(t, readme, "$ replay "+strings.TrimSpace(strings.TrimPrefix(first, "go run ./cmd/replay ")))
}

func TestDocsChart(t *testing.T) {
	t.Chdir(repository)
	w := newWorkspace(t)
	w.ok(words("run examples/synthetic-city.csv --taxis 5,10,20,50,100 --seeds 5 --optimum ground")...)
	w.ok("report", "--plots", w.dir)
	expectFile(t, "docs/ratio-ground.svg", readFile(t, w.path("ratio-ground.svg")))
}

func TestDocsExampleIsGenerated(t *testing.T) {
	t.Chdir(repository)
	w := newWorkspace(t)
	w.ok(words("generate city --rides 2000 --output " + w.path("city.csv"))...)
	expectFile(t, "examples/synthetic-city.csv", readFile(t, w.path("city.csv")))
}

func TestDocsQueriesAndLinks(t *testing.T) {
	w := newWorkspace(t)
	w.line()
	for _, page := range manual(t) {
		for _, query := range fenced("sql").FindAllStringSubmatch(readFile(t, page), -1) {
			if w.query("SELECT count(*) FROM ("+strings.TrimSuffix(query[1], ";\n")+")") == "0" {
				t.Errorf("%s: no rows from %s", page, query[1])
			}
		}
		for _, link := range regexp.MustCompile(`\]\(([^)#]*)`).FindAllStringSubmatch(readFile(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil && !strings.HasPrefix(link[1], "https://") {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}

// readmeCommands returns one of the README's blocks of commands, counted from 0.
func readmeCommands(t *testing.T, block int) string {
	t.Helper()
	return fenced("sh").FindAllStringSubmatch(readFile(t, filepath.Join(repository, "README.md")), -1)[block][1]
}

// The main job, the fleet's commands and the researcher's run in that order, in one folder.
func TestReadmeCommandsOnTheExamples(t *testing.T) {
	installed(t, "python3")
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(filepath.Join(repository, "examples"))); err != nil {
		t.Fatal(err)
	}
	mainJob, _, _ := strings.Cut(strings.Replace(readmeCommands(t, 0), "go run ./cmd/replay", "replay", 1), "\n")
	out := inShell(t, dir, mainJob+"\n"+readmeCommands(t, 1)+readmeCommands(t, 3))
	contains(t, out, "times the optimum", "ahead needs 49 taxis", "worst first, by the rides lost", "the tree proof holds", "competitive ratio is", "mine drives")
	contains(t, readFile(t, filepath.Join(dir, "fleet.html")), "Watch a day", "51%</dd>")
}

func TestReadmeCommandsOnARealMonth(t *testing.T) {
	commands := strings.NewReplacer(
		"green_tripdata_2023-01.parquet", shared(t, "logs", "green_tripdata_2023-01.parquet"), "taxi_zones.zip", shared(t, "places", "taxi_zones.zip"),
	).Replace(readmeCommands(t, 2))
	finding := "ahead needs 105 taxis"
	if !allMustRun() { // all but five days are left to .ci/run
		commands = strings.ReplaceAll(commands, "--optimum none", "--optimum none --until 2023-01-06")
		finding = "ahead needs 96 taxis"
	}
	dir := t.TempDir()
	contains(t, inShell(t, dir, commands), finding, "no fleet to plan for")
	top, rest, _ := strings.Cut(readFile(t, filepath.Join(dir, "green.html")), "</aside>")
	contains(t, top, "Fleet size, waits and empty driving: green_tripdata_2023-01", "The log gives only zones", "more riders")
	contains(t, rest, "Where ahead loses rides", "1. East Harlem", "Watch a day")
}
