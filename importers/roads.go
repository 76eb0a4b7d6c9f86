package importers

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/replay"
	"example.com/replay/importers/internal/atlas"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

const maxRoads = 20_000_000

// ReadRoads reads a table of two-way roads: from, to and a length, which is in
// metres unless its header names another unit.
func ReadRoads(ctx context.Context, path string) (*replay.Roads, error) {
	roads := &replay.Roads{Source: path}
	numbers := map[string]int32{}
	node := func(name string) int32 {
		if _, ok := numbers[name]; !ok {
			numbers[name], roads.Nodes = int32(len(roads.Nodes)), append(roads.Nodes, replay.Place{Name: name})
		}
		return numbers[name]
	}
	roles := []string{"from u source src start origin tail", "to v target dst dest destination end head", "distance dist length len weight km miles meters metres"}
	err := readSideFile(ctx, path, roles, func(f *sideFile) error {
		unit := 1.0
		if f.header != nil {
			unit = cmp.Or((&layout.Column{Words: layout.Words(f.header[f.columns[2]])}).Unit(), 1)
		}
		return f.each(func(_ int, cells []table.Cell) error {
			from, to := nameIn(cells[0]), nameIn(cells[1])
			length, ok := value.Number(cells[2], f.style)
			switch {
			case from == "" || to == "":
				return errors.New("the road lacks a node")
			case !ok || length < 0:
				return fmt.Errorf("the length %.40q is not a number of at least 0", cells[2].String())
			case len(roads.Edges) == maxRoads:
				return fmt.Errorf("more than %d roads, which is the limit", maxRoads)
			}
			roads.Edges = append(roads.Edges, replay.Road{From: node(from), To: node(to), Metres: length * unit})
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	if len(roads.Edges) == 0 {
		return nil, fmt.Errorf("%s: there are no roads below the header", path)
	}
	return roads, nil
}

// LocateRoads is [Locate] for the nodes of a road network, which rides with
// coordinates can then be snapped to.
func LocateRoads(ctx context.Context, roads *replay.Roads, path string, unit float64) ([]string, error) {
	a, err := atlas.Read(ctx, path, unit)
	if err != nil {
		return nil, err
	}
	nodes, err := a.Locate(roads.Nodes)
	if err != nil {
		return nil, err
	}
	roads.Nodes, roads.Space = nodes[:len(roads.Nodes)], a.Space
	return a.Warnings, nil
}
