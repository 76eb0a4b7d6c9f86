package reports

import (
	"io"

	"example.com/replay/reports/internal/doc"
)

// PolicyInfo describes a policy.
type PolicyInfo struct {
	Name      string `json:"policy"`
	Summary   string `json:"summary"`
	Guarantee string `json:"guarantee"`
}

// Policies lists policies with their guarantees.
func Policies(w io.Writer, format Format, all []PolicyInfo) error {
	t := doc.Table{Columns: []doc.Column{{Header: "Policy"}, {Header: "Sends"}, {Header: "Guarantee"}}}
	for _, p := range all {
		t.Rows = append(t.Rows, []string{p.Name, p.Summary, p.Guarantee})
	}
	note := doc.Paragraph("A guarantee bounds the ratio to the optimum for k taxis on a tree of depth d, up to an additive constant. None holds with --timed or --speed.")
	records := append([][]string{{"policy", "summary", "guarantee"}}, t.Rows...)
	return output{doc.Document{t, note}, records, map[string][]PolicyInfo{"policies": all}}.write(w, format)
}
