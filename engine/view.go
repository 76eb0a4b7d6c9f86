package engine

import (
	"cmp"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/internal/simulate"
	"example.com/replay/engine/metric"
)

// view is a scenario as a policy is shown it.
//
// A demand numbers its places in order of first use, so a new place's number tells which will
// come next. Built-in policies make no use of that, and the trees and costs of all releases rest
// on those numbers. Any other policy gets a view whose numbers follow from the places alone.
type view struct {
	*simulate.Scenario
	sites  []replay.Place
	dcCost shared[int64] // on the ground; all guards are held against it

	// For a view that is renumbered:
	source   *simulate.Scenario
	original []int32 // by place: its number in the source
}

// renumber returns a view whose places are in order of their names, and do not say where the log first has them.
func (v *view) renumber() (*view, error) {
	original := sortedNumbers(len(v.sites), func(a, b int32) int {
		p, q := &v.sites[a], &v.sites[b]
		return cmp.Or(cmp.Compare(p.Name, q.Name), cmp.Compare(p.At.X, q.At.X), cmp.Compare(p.At.Y, q.At.Y))
	})
	shown := inverse(original)
	scenario := *v.Scenario
	result := &view{Scenario: &scenario, source: v.Scenario, original: original}
	for _, place := range original {
		site := v.sites[place]
		site.Origin = ""
		result.sites = append(result.sites, site)
	}

	scenario.Start = make([]int32, len(v.Start))
	for taxi, place := range v.Start {
		scenario.Start[taxi] = shown[place]
	}
	scenario.Requests = make([]replay.Request, len(v.Requests))
	for i, r := range v.Requests {
		scenario.Requests[i] = replay.Request{Pickup: shown[r.Pickup], Dropoff: shown[r.Dropoff]}
	}

	var err error
	if scenario.Tree, err = renumberTree(v.Tree, original); err != nil {
		return nil, err
	}
	switch tree, isTree := v.Ground.(*metric.Tree); {
	case tree == v.Tree:
		scenario.Ground = scenario.Tree
	case isTree:
		scenario.Ground, err = renumberTree(tree, original)
	default:
		scenario.Ground = ground.Renumber(v.Ground, original)
	}
	return result, err
}

// restore returns a plan that was made in the view, with the places numbered as the demand has them.
func (v *view) restore(plan *replay.Plan) *replay.Plan {
	if v.source == nil {
		return plan
	}
	restored := replay.NewPlan(v.source.Start, v.source.Requests)
	for leg := range plan.Legs() {
		leg.From = v.original[leg.From]
		leg.To = v.original[leg.To]
		restored.Add(leg)
	}
	return restored
}

// renumberTree returns a tree whose first vertices are some places, in their order. The numbers of an
// embedding's other vertices follow the places' first use too, so they are sorted by the first
// place beneath them, and then from the root down.
func renumberTree(tree *metric.Tree, places []int32) (*metric.Tree, error) {
	const noPlace = math.MaxInt32
	firstBeneath := slices.Repeat([]int32{noPlace}, tree.Len())
	for shown, place := range places {
		for v := place; v >= 0 && firstBeneath[v] == noPlace; v = tree.Parent(v) {
			firstBeneath[v] = int32(shown)
		}
	}
	others := sortedNumbers(tree.Len(), func(a, b int32) int {
		return cmp.Or(cmp.Compare(firstBeneath[a], firstBeneath[b]), cmp.Compare(tree.Level(a), tree.Level(b)))
	})
	others = slices.DeleteFunc(others, func(v int32) bool { return int(v) < len(places) })

	original := slices.Concat(places, others)
	shown := inverse(original)
	parents := slices.Repeat([]int32{-1}, len(original))
	weights := make([]int64, len(original))
	for i, v := range original {
		if v != tree.Root() {
			parents[i] = shown[tree.Parent(v)]
			weights[i] = tree.Weight(v)
		}
	}
	return metric.NewTree(parents, weights)
}

// sortedNumbers returns the numbers from 0 to n-1, sorted stably.
func sortedNumbers(n int, compare func(a, b int32) int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	slices.SortStableFunc(numbers, compare)
	return numbers
}

// inverse returns the position of each number in a permutation.
func inverse(permutation []int32) []int32 {
	positions := make([]int32, len(permutation))
	for position, number := range permutation {
		positions[number] = int32(position)
	}
	return positions
}
