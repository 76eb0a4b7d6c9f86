package policy

import (
	"fmt"
	"strings"
)

// All returns the built-in policies.
func All() []Definition {
	return []Definition{
		doubleCoverageDefinition,
	}
}

// Lookup returns the built-in policy of the given name.
func Lookup(name string) (Definition, error) {
	var names []string
	for _, d := range All() {
		if d.Name == name {
			return d, nil
		}
		names = append(names, d.Name)
	}
	return Definition{}, fmt.Errorf("unknown policy %q; choose from %s", name, strings.Join(names, ", "))
}
