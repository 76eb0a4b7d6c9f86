package importers

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// Limits on a tree, well above real use.
const (
	maxVertices  = 5_000_000
	maxTreeDepth = 100_000
)

// ReadTree reads a table of node, parent and weight. The root's parent is empty.
func ReadTree(ctx context.Context, path string) (*replay.Tree, error) {
	tree := &replay.Tree{Source: path}
	numbers := map[string]int32{}
	var parents []string
	root := -1
	err := readSideFile(ctx, path, []string{"node vertex child id name", "parent", "weight length distance cost"}, func(f *sideFile) error {
		return f.each(func(line int, cells []table.Cell) (err error) {
			name, parent, weight := nameIn(cells[0]), nameIn(cells[1]), int64(0)
			earlier, repeated := numbers[name]
			switch {
			case name == "":
				return errors.New("the node has no name")
			case repeated:
				return fmt.Errorf("node %q is also on line %d; a node has one parent", name, tree.Lines[earlier])
			case len(numbers) == maxVertices:
				return fmt.Errorf("more than %d nodes, which is the limit", maxVertices)
			case parent == "" && root >= 0:
				return fmt.Errorf("two roots: %q has no parent, nor has %q on line %d", name, tree.Names[root], tree.Lines[root])
			case parent == "":
				root = len(numbers)
			default:
				weight, err = readWeight(cells[2], f.style)
			}
			numbers[name] = int32(len(numbers))
			tree.Names, tree.Weights, tree.Lines = append(tree.Names, name), append(tree.Weights, weight), append(tree.Lines, line)
			parents = append(parents, parent)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	if len(parents) == 0 {
		return nil, fmt.Errorf("%s: the tree has no nodes", path)
	}
	numbers[""] = -1
	for v, parent := range parents {
		number, ok := numbers[parent]
		if !ok {
			return nil, fmt.Errorf("%s:%d: the parent %q is not a node; give it a row of its own, with an empty parent if it is the root", path, tree.Lines[v], parent)
		}
		tree.Parents = append(tree.Parents, number)
	}
	if err := checkRooted(tree); err != nil {
		return nil, err
	}
	return tree, nil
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

// ReadStart reads a table with a row for each taxi, whose node column names the
// place where it starts.
func ReadStart(ctx context.Context, path string) ([]replay.Place, error) {
	var start []replay.Place
	err := readSideFile(ctx, path, []string{"node place start vertex zone station location"}, func(f *sideFile) error {
		return f.each(func(line int, cells []table.Cell) error {
			name := nameIn(cells[0])
			if name == "" {
				return errors.New("the taxi has no place")
			}
			start = append(start, replay.Place{Name: name, Origin: fmt.Sprintf("%s:%d", f.Name, line)})
			return nil
		})
	})
	if err == nil && len(start) == 0 {
		err = fmt.Errorf("%s: no taxis; give each a row below the header \"node\"", path)
	}
	return start, err
}
