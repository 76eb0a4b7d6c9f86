package atlas

import (
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
)

// Spellings returns the atlas's own name for each place, or "" if it has none.
// The first call chooses the column that names the places.
func (a *Atlas) Spellings(places []replay.Place) ([]string, error) {
	if a.named == nil {
		column, err := a.keyColumn(places)
		if err != nil {
			return nil, err
		}
		a.named = &column
		a.Columns = slices.Insert(a.Columns, 0, replay.Column{Role: "id", Header: a.headers[column]})
	}
	spellings := make([]string, len(places))
	for i, p := range places {
		spellings[i] = a.keys[*a.named].spelling(p.Name)
	}
	return spellings, nil
}

// Locate returns the places with the positions that the atlas gives them,
// followed by the atlas's other places.
func (a *Atlas) Locate(places []replay.Place) ([]replay.Place, error) {
	spellings, err := a.Spellings(places)
	if err != nil {
		return nil, err
	}
	all, index := a.merged(*a.named)
	used := make([]bool, len(all))
	located := make([]replay.Place, len(places))
	for i, p := range places {
		located[i] = replay.Place{Name: p.Name, Origin: p.Origin}
		if at, known := index[spellings[i]]; known {
			located[i].At = all[at].At
			located[i].Located = true
			located[i].Detail = all[at].Detail
			used[at] = true
		}
	}
	for i, p := range all {
		if !used[i] {
			located = append(located, p)
		}
	}
	return located, nil
}

// merged returns a place for each name in a column, and where each name is among
// them. A name that several features share gets the centroid of them all.
func (a *Atlas) merged(column int) (places []replay.Place, index map[string]int) {
	const shown = 20
	index = map[string]int{}
	var weights []float64
	var repeated []string
	titles := a.titleColumn(column)
	for _, f := range a.features {
		name, weight := f.values[column], max(f.area, 1e-30) // points have no area, and count alike
		i, known := index[name]
		switch {
		case name == "":
		case !known:
			index[name] = len(places)
			places = append(places, replay.Place{Name: name, At: f.at, Located: true, Detail: a.detailOf(f)})
			if titles >= 0 {
				places[index[name]].Detail.Title = f.values[titles]
			}
			weights = append(weights, weight)
		default:
			if f.area == 0 && places[i].At != f.at && !slices.Contains(repeated, name) && len(repeated) < shown {
				repeated = append(repeated, name)
			}
			weights[i] += weight
			places[i].At = toward(places[i].At, f.at, weight/weights[i], a.Space)
			f.at = places[i].At
			part := a.detailOf(f)
			places[i].Detail.At = part.At
			places[i].Detail.Outline = slices.Concat(places[i].Detail.Outline, part.Outline)
			places[i].Detail.Holes = slices.Concat(places[i].Detail.Holes, part.Holes)
		}
	}
	if repeated != nil {
		a.Warnings = append(a.Warnings, fmt.Sprintf("%s has several points for %s; their mean was taken", a.name, layout.List(repeated)))
	}
	return places, index
}
