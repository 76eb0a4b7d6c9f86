package reports

import (
	"io"
	"strings"

	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/export"
	"example.com/replay/reports/internal/prose"
)

// The messages in this file only repeat what a command hands them.

// PolicyInfo describes a policy.
type PolicyInfo struct {
	Name      string `json:"policy"`
	Summary   string `json:"summary"`
	Guarantee string `json:"guarantee"`
}

// Policies lists policies with their guarantees.
func Policies(w io.Writer, format Format, all []PolicyInfo) error {
	const note = "A guarantee bounds the ratio to the optimum for k taxis on a tree of depth d, up to an additive constant. They are for the paper's model, in which rides take no time; spread's also holds with --timed."
	t := doc.Table{Columns: []doc.Column{{Header: "Policy"}, {Header: "Sends"}, {Header: "Guarantee"}}}
	for _, p := range all {
		t.Rows = append(t.Rows, []string{p.Name, p.Summary, p.Guarantee})
	}
	records := append([][]string{{"policy", "summary", "guarantee"}}, t.Rows...)
	return write(w, format, doc.Document{t, doc.Paragraph(note)}, export.Data{Records: records, Value: map[string][]PolicyInfo{"policies": all}})
}

// MergeSummary says what one database added to another.
type MergeSummary struct {
	Database            string
	Traces, Runs, Known int
}

// Merges prints what each database added.
func Merges(w io.Writer, format Format, all []MergeSummary) error {
	t := doc.Table{Columns: []doc.Column{
		{Header: "Database"}, {Header: "New traces", Numeric: true}, {Header: "New runs", Numeric: true}, {Header: "Runs stored already", Numeric: true},
	}}
	var objects []export.Object
	for _, m := range all {
		t.Rows = append(t.Rows, []string{m.Database, prose.Count(m.Traces), prose.Count(m.Runs), prose.Count(m.Known)})
		objects = append(objects, export.Object{
			{Name: "database", Value: m.Database}, {Name: "traces", Value: m.Traces}, {Name: "runs", Value: m.Runs}, {Name: "known_runs", Value: m.Known},
		})
	}
	return write(w, format, doc.Document{t}, export.List("merged", objects))
}

// Removed reports that so many runs are gone, and their trace unless that is "".
func Removed(w io.Writer, format Format, trace string, runs int) error {
	what := prose.Plural(runs, "run")
	if trace != "" {
		what = trace + " and its " + what
	}
	data := export.One(export.Object{{Name: "trace", Value: export.OrNull(trace)}, {Name: "runs", Value: runs}})
	return write(w, format, doc.Document{doc.Paragraph("Removed " + what + ".")}, data)
}

// Written reports which files a command wrote.
func Written(w io.Writer, format Format, paths []string) error {
	records := [][]string{{"file"}}
	for _, path := range paths {
		records = append(records, []string{path})
	}
	message := doc.Paragraph("Wrote " + strings.Join(paths, ", "))
	return write(w, format, doc.Document{message}, export.Data{Records: records, Value: map[string][]string{"files": paths}})
}
