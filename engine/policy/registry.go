package policy

import (
	"fmt"
	"strings"
)

// All describes the built-in policies. To run one, get it from [Lookup].
func All() []Definition {
	return []Definition{
		doubleCoverageDefinition,
		nearestDefinition,
		flowDefinition,
		clocksDefinition,
		batchDefinition,
	}
}

// Lookup returns the built-in policy of the given name.
func Lookup(name string) (Definition, error) {
	if family, window, _ := strings.Cut(name, ":"); family == "batch" {
		return batchOf(window)
	}
	var names []string
	for _, d := range All() {
		if d.Name == name {
			return d, nil
		}
		names = append(names, d.Name)
	}
	return Definition{}, fmt.Errorf("unknown policy %q; choose from %s", name, strings.Join(names, ", "))
}
