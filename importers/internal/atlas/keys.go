package atlas

import (
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/value"
)

// key is one column of the atlas, as a way to look up the names of a log.
type key struct {
	exact map[string]bool
	// loose has each name under the form that it keeps if its case or its zeros
	// are lost, or "" if two names share that form.
	loose map[string]string
}

// spelling returns the atlas's name for a name in a log, or "".
func (k key) spelling(name string) string {
	if k.exact[name] {
		return name
	}
	return k.loose[value.Loose(name)]
}

func (a *Atlas) allKeys() []key {
	for column := len(a.keys); column < len(a.headers); column++ {
		k := key{map[string]bool{}, map[string]string{}}
		for _, f := range a.features {
			name := f.values[column]
			if name == "" || k.exact[name] {
				continue
			}
			k.exact[name] = true
			form := value.Loose(name)
			if _, clash := k.loose[form]; clash {
				name = ""
			}
			k.loose[form] = name
		}
		a.keys = append(a.keys, k)
	}
	return a.keys
}

// Matches returns the most pairs of names that one column has both of.
func (a *Atlas) Matches(pairs [][2]string) (most int) {
	for _, k := range a.allKeys() {
		count := 0
		for _, pair := range pairs {
			if k.spelling(pair[0]) != "" && k.spelling(pair[1]) != "" {
				count++
			}
		}
		most = max(most, count)
	}
	return most
}

// keyColumn finds the column that names the places. Among those that know
// nearly as many of them as the best, the header decides: a row counter may
// match zone numbers by chance.
func (a *Atlas) keyColumn(places []replay.Place) (int, error) {
	known := make([]int, len(a.headers))
	for column, k := range a.allKeys() {
		for _, p := range places {
			if k.spelling(p.Name) != "" {
				known[column]++
			}
		}
	}
	best, rival := layout.Best(layout.Profile(a.headers, nil), func(c *layout.Column) int {
		if known[c.Index] == 0 || 10*known[c.Index] < 8*slices.Max(known) {
			return 0
		}
		score := 1
		for meaning, points := range map[layout.Meaning]int{layout.SaysName: 4, layout.SaysID: 8, layout.SaysPlace: 12} {
			if c.Meaning.Has(meaning) {
				score += points
			}
		}
		if known[c.Index] == slices.Max(known) {
			score += 2
		}
		return score
	})
	if best == nil {
		return 0, fmt.Errorf("%s: none of its columns (%s) names the places in use, such as %q", a.name, layout.List(a.headers), places[0].Name)
	}
	if rival != nil && slices.ContainsFunc(a.features, func(f feature) bool { return f.values[best.Index] != f.values[rival.Index] }) {
		a.warn("the places were looked up in %q, but %q fits as well; remove the one that is wrong", best.Label(), rival.Label())
	}
	return best.Index, nil
}
