package db

import (
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"errors"
	"fmt"

	"example.com/replay"
)

// saveTree stores a tree unless it is there already, and returns its id.
func (t txn) saveTree(tree *replay.Tree) (int64, error) {
	digest := digestTree(tree)
	var id int64
	err := t.QueryRow("SELECT id FROM trees WHERE digest = ?", digest).Scan(&id)
	if !errors.Is(err, sql.ErrNoRows) {
		return id, err
	}
	if id, err = t.insert("trees", []field{{"digest", digest}}); err != nil {
		return 0, err
	}
	return id, t.insertRows("tree_nodes (tree_id, node, name, parent, weight)", "(?,?,?,nullif(?,-1),?)", len(tree.Names),
		func(v int, args []any) []any {
			return append(args, id, int64(v), tree.Names[v], int64(tree.Parents[v]), tree.Weights[v])
		})
}

func digestTree(tree *replay.Tree) string {
	hash := sha256.New()
	for v, name := range tree.Names {
		fmt.Fprintf(hash, "%q %d %d\n", name, tree.Parents[v], tree.Weights[v])
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// loadTree fails for a tree that is not as it was stored.
func (t txn) loadTree(id int64) (*replay.Tree, error) {
	var (
		tree   replay.Tree
		name   string
		parent int32
		weight int64
	)
	err := t.eachRow("SELECT name, ifnull(parent, -1), weight FROM tree_nodes WHERE tree_id = ? ORDER BY node",
		[]any{id}, []any{&name, &parent, &weight}, func() {
			tree.Names = append(tree.Names, name)
			tree.Parents = append(tree.Parents, parent)
			tree.Weights = append(tree.Weights, weight)
		})
	if err != nil {
		return nil, err
	}
	return &tree, t.require("its tree", "SELECT EXISTS (SELECT 1 FROM trees WHERE id = ? AND digest = ?)", id, digestTree(&tree))
}
