package policy

import (
	"strings"
	"testing"
)

func TestFamiliesParseTheirOwnArguments(t *testing.T) {
	twice := Definition{Name: "twice:POLICY", Parse: func(argument string, lookup func(string) (Definition, error)) (Definition, error) {
		inner, err := lookup(argument)
		return Definition{Name: "twice:" + inner.Name}, err
	}}
	registry := Registry{twice, {Name: "mine:3"}, {Name: "nearest"}, {Name: "opt"}}
	for name, want := range map[string]string{
		"dc": "dc", "batch:007": "batch:7", "mine:3": "mine:3", "twice:twice:batch:+2": "twice:twice:batch:2", "twice:mine:3": "twice:mine:3",
	} {
		if d, err := registry.Lookup(name); err != nil || d.Name != want {
			t.Errorf("%s is %q, %v; want %q", name, d.Name, err, want)
		}
	}
	for name, want := range map[string]string{
		"batch": "as in batch:20", "batch:W": "as in batch:20", "twice:batch:0": "as in batch:20", "nearest": "is taken", "opt": "is taken",
		"dc:2": "unknown policy", "batches": "twice:POLICY, mine:3",
	} {
		if _, err := registry.Lookup(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
