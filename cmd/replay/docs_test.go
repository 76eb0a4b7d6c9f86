package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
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

// Each page's console blocks run in order, on one new database.
func TestDocsShowRealOutput(t *testing.T) {
	for _, page := range manual(t) {
		w := newWorkspace(t)
		expectFile(t, page, fenced("console").ReplaceAllStringFunc(readFile(t, page), func(block string) string {
			var session strings.Builder
			for line := range strings.Lines(block) {
				if command, ok := strings.CutPrefix(line, "$ replay "); ok {
					command, quiet := strings.CutSuffix(command, " > /dev/null\n")
					session.WriteString(line)
					if out := w.ok(words(command)...); !quiet {
						session.WriteString(out)
					}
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
	w.ok(words("run examples/synthetic-city.csv --taxis 5,10,20,50,100 --seeds 5 --policy dc,nearest,guard:spread,batch:50 --optimum ground")...)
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
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}

func TestReadmeCommandsOnARealMonth(t *testing.T) {
	w, files := newWorkspace(t), strings.NewReplacer(
		"green_tripdata_2023-01.parquet", shared(t, "logs", "green_tripdata_2023-01.parquet"), "taxi_zones.zip", shared(t, "places", "taxi_zones.zip"))
	commands := fenced("sh").FindAllStringSubmatch(readFile(t, filepath.Join(repository, "README.md")), -1)[1][1]
	mapTitle, worstPlace := "Where ahead drives beyond the optimum", "Upper East Side"
	finding := "To serve 95% of the riders within 10 min, ahead needs 1"
	if !allMustRun() { // the optima and all but five days are left to .ci/run, as they take a minute
		commands = strings.ReplaceAll(commands, "--taxis 150", "--taxis 150 --optimum none")
		commands = strings.ReplaceAll(commands, "--optimum none", "--optimum none --until 2023-01-06")
		mapTitle, worstPlace = "Where ahead drives empty", "Harlem"
		finding = "To serve 95% of the riders within 10 min, ahead needs 96 taxis"
	}
	t.Chdir(w.dir)
	for line := range strings.Lines(commands) {
		command, _, _ := strings.Cut(files.Replace(line), "#")
		w.ok(words(command)[1:]...)
	}
	contains(t, w.ok("report", "1-3"), finding, "no fleet to plan for")
	contains(t, readFile(t, "report.html"), "rides of green_tripdata_2023-01", mapTitle, worstPlace, "Street model:")
}
