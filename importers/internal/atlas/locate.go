package atlas

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
)

// Locate returns the places with the positions that the atlas gives them,
// followed by the atlas's other places. A name that several features share gets
// the centroid of them all.
func (a *Atlas) Locate(places []replay.Place) ([]replay.Place, error) {
	key, err := a.keyColumn(places)
	if err != nil {
		return nil, err
	}
	located := make([]replay.Place, len(places))
	numbers, folded := map[string]int{}, map[string]int{}
	for i, p := range places {
		located[i] = replay.Place{Name: p.Name, Origin: p.Origin}
		numbers[p.Name], folded[strings.ToLower(p.Name)] = i, i
	}
	exact := map[string]bool{}
	for _, f := range a.features {
		exact[f.value(key)] = true
	}
	var repeated []string
	weights := make([]float64, len(located))
	for _, f := range a.features {
		name := f.value(key)
		i, known := numbers[name]
		if j, similar := folded[strings.ToLower(name)]; !known && similar && !exact[located[j].Name] {
			i, known = j, true
		}
		if name == "" {
			continue
		}
		if !known {
			i, numbers[name] = len(located), len(located)
			located, weights = append(located, replay.Place{Name: name}), append(weights, 0)
		}
		p, weight := &located[i], max(f.area, 1e-30)
		if p.Located && f.area == 0 && p.At != f.at && !slices.Contains(repeated, name) && len(repeated) < 20 {
			repeated = append(repeated, name)
		}
		weights[i] += weight
		share := weight / weights[i]
		p.At, p.Located = replay.Point{X: p.At.X + float64(share*(f.at.X-p.At.X)), Y: p.At.Y + float64(share*(f.at.Y-p.At.Y))}, true
	}
	if repeated != nil {
		a.Warnings = append(a.Warnings, fmt.Sprintf("%s has several points for %s; their mean was taken", a.name, layout.List(repeated)))
	}
	return located, nil
}

func (f feature) value(column int) string {
	if column < len(f.values) {
		return f.values[column]
	}
	return ""
}

// keyColumn finds the column that names the places. Among those that know
// nearly as many of them as the best, the header decides: a row counter may
// match zone numbers by chance.
func (a *Atlas) keyColumn(places []replay.Place) (int, error) {
	known := make([]int, len(a.headers))
	for column := range a.headers {
		names := map[string]bool{}
		for _, f := range a.features {
			names[strings.ToLower(f.value(column))] = true
		}
		for _, p := range places {
			if names[strings.ToLower(p.Name)] {
				known[column]++
			}
		}
	}
	key, best := -1, -1
	for column, header := range a.headers {
		meaning, rank := layout.Mean(layout.Words(header)), 0
		for points, says := range []layout.Meaning{layout.SaysName, layout.SaysID, layout.SaysPlace} {
			if meaning.Has(says) {
				rank += 1 + points
			}
		}
		if known[column] > 0 && 10*known[column] >= 8*slices.Max(known) && (rank > best || rank == best && known[column] > known[key]) {
			key, best = column, rank
		}
	}
	if key < 0 {
		return 0, fmt.Errorf("%s: none of its columns (%s) names the places in use, such as %q", a.name, layout.List(a.headers), places[0].Name)
	}
	return key, nil
}
