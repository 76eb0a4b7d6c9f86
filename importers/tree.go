package importers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// Limits on a tree, well above real use.
const (
	maxVertices  = 5_000_000
	maxTreeDepth = 100_000
)

// ReadTree reads a table of node, parent and weight. The root's parent is empty,
// -1 or the root itself.
func ReadTree(ctx context.Context, path string) (*replay.Tree, error) {
	return new(SideFiles).Tree(ctx, path)
}

// The headers of a tree's columns, the likeliest first.
const (
	nodeWords   = "node vertex child nodo noeud knoten id name"
	parentWords = "parent padre pai pere eltern vater"
	weightWords = "weight length distance peso poids gewicht longitud comprimento longueur lange laenge distancia cost"
)

// Tree is [ReadTree].
func (s *SideFiles) Tree(ctx context.Context, path string) (*replay.Tree, error) {
	tree := &replay.Tree{Source: path}
	var rows []vertexRow
	fits := func(c *layout.Column) bool { return byWords(c, nodeWords+" "+parentWords+" "+weightWords) > 0 }
	err := s.open(ctx, path, fits, func(f *sideFile) error {
		parent, errParent := f.need("parent", 1, func(c *layout.Column) int { return byWords(c, parentWords) })
		node, errNode := f.need("node", 0, func(c *layout.Column) int {
			score := points(byWords(c, parentWords) == 0, byWords(c, nodeWords))
			return score + points(score > 0 && parent != nil && shareAName(c, parent), 100)
		})
		weight, errWeight := f.need("weight", 2, func(c *layout.Column) int { return points(couldMeasure(c), byWords(c, weightWords)) })
		if err := cmp.Or(errNode, errParent, errWeight); err != nil {
			return err
		}
		return f.each(ctx, func(row *table.Row) error {
			if len(rows) == maxVertices {
				return fmt.Errorf("more than %d nodes, which is the limit", maxVertices)
			}
			size, err := readWeight(row.Cell(weight.Index), f.style)
			rows = append(rows, vertexRow{nameIn(row, parent), err})
			tree.Names = append(tree.Names, nameIn(row, node))
			tree.Weights = append(tree.Weights, size)
			tree.Lines = append(tree.Lines, row.Line)
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s: the tree has no nodes", path)
	}
	if v, err := link(tree, rows); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", path, tree.Lines[v], err)
	}
	if err := checkRooted(tree); err != nil {
		return nil, err
	}
	return tree, nil
}

// shareAName reports whether two columns have a value in common.
func shareAName(a, b *layout.Column) bool {
	return slices.ContainsFunc(b.Cells, func(cell table.Cell) bool { return slices.Contains(a.Cells, cell) })
}

// vertexRow is what a row says beyond its name and weight.
type vertexRow struct {
	parent    string
	badWeight error // which does not matter for the root
}

// link sets the parents of a tree, or returns the vertex at fault.
func link(tree *replay.Tree, rows []vertexRow) (at int, err error) {
	numbers := make(map[string]int32, len(rows))
	for v, name := range tree.Names {
		if earlier, repeated := numbers[name]; repeated {
			return v, fmt.Errorf("node %q is also on line %d; a node has one parent", name, tree.Lines[earlier])
		}
		if name == "" {
			return v, errors.New("the node has no name")
		}
		numbers[name] = int32(v)
	}
	root := -1
	for v, row := range rows {
		parent, known := numbers[row.parent]
		switch isRoot := row.parent == "" || row.parent == "-1" && !known || row.parent == tree.Names[v]; {
		case isRoot && root >= 0:
			return v, fmt.Errorf("two roots: %q has no parent, nor has %q on line %d", tree.Names[v], tree.Names[root], tree.Lines[root])
		case isRoot:
			root, parent = v, -1
			tree.Weights[v] = 0
		case row.badWeight != nil:
			return v, row.badWeight
		case !known:
			return v, fmt.Errorf("the parent %q is not a node; give it a row of its own, with an empty parent if it is the root", row.parent)
		}
		tree.Parents = append(tree.Parents, parent)
	}
	return 0, nil
}

// readWeight reads a positive whole number, exactly.
func readWeight(c table.Cell, style value.Style) (int64, error) {
	if c.Kind != table.Text {
		style = value.DecimalPoint
	}
	text, ok := value.Plain(c.String(), style)
	_, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	weight := new(big.Rat)
	if ok = ok && len(text) < 100 && len(exponent) <= 4; ok {
		_, ok = weight.SetString(text)
	}
	switch {
	case !ok:
		return 0, fmt.Errorf("the weight %.40q is not a number", c.String())
	case weight.Sign() <= 0:
		return 0, fmt.Errorf("the weight is %s, and must be positive", text)
	case !weight.IsInt():
		return 0, fmt.Errorf("the weight %s is not a whole number; costs are exact integers, so multiply all weights by a common factor", text)
	case !weight.Num().IsInt64():
		return 0, fmt.Errorf("costs would overflow: the weight %s needs more than 64 bits; divide the weights by a common factor", text)
	}
	return weight.Num().Int64(), nil
}

// checkRooted makes sure that every vertex leads to the root, and soon enough.
func checkRooted(tree *replay.Tree) error {
	const onPath = -1
	depth := make([]int, len(tree.Parents)) // counting the root as 1
	var path []int32
	for v := range int32(len(depth)) {
		for path = path[:0]; v >= 0 && depth[v] == 0; v = tree.Parents[v] {
			depth[v], path = onPath, append(path, v)
		}
		above := 0
		if v >= 0 {
			if above = depth[v]; above == onPath {
				return fmt.Errorf("%s:%d: a cycle: node %q is its own ancestor", tree.Source, tree.Lines[v], tree.Names[v])
			}
		}
		if above+len(path)-1 > maxTreeDepth {
			return fmt.Errorf("%s:%d: the tree is deeper than %d, which is the limit", tree.Source, tree.Lines[path[0]], maxTreeDepth)
		}
		for i, u := range path {
			depth[u] = above + len(path) - i
		}
	}
	return nil
}
