package importers

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// graphItem is a key, node or edge of a GraphML file, or a value of the graph itself.
type graphItem struct {
	ID       string `xml:"id,attr"`
	Key      string `xml:"key,attr"`
	For      string `xml:"for,attr"`
	Name     string `xml:"attr.name,attr"`
	Source   string `xml:"source,attr"`
	Target   string `xml:"target,attr"`
	Directed string `xml:"directed,attr"`
	Default  string `xml:"default"`
	Text     string `xml:",chardata"`
	Data     []struct {
		Key  string `xml:"key,attr"`
		Text string `xml:",chardata"`
	} `xml:"data"`
}

// graphTable has the values of nodes, of edges or of the graph as rows, with a column for each key.
type graphTable struct {
	header   []string
	defaults []table.Cell
	columns  map[string]int // by the key's id
}

func (t *graphTable) addKey(key *graphItem) error {
	const most = 1000
	if len(t.columns) == most {
		return fmt.Errorf("more than %d keys, which is the limit", most)
	}
	if t.columns == nil {
		t.columns = map[string]int{}
	}
	name := strings.ToLower(cmp.Or(key.Name, key.ID))
	if !slices.Contains(t.header, name) { // NetworkX declares a name once for each type that its values have
		t.header = append(t.header, name)
		t.defaults = append(t.defaults, table.Cell{Text: strings.TrimSpace(key.Default)})
	}
	t.columns[key.ID] = slices.Index(t.header, name)
	return nil
}

// row takes a key that was not declared by its id.
func (t *graphTable) row(item *graphItem) (*table.Row, error) {
	row := &table.Row{Cells: slices.Clone(t.defaults)}
	for _, d := range item.Data {
		if _, declared := t.columns[d.Key]; !declared {
			if err := t.addKey(&graphItem{ID: d.Key}); err != nil {
				return nil, err
			}
			row.Cells = append(row.Cells, table.Cell{})
		}
		row.Cells[t.columns[d.Key]].Text = strings.TrimSpace(d.Text)
	}
	return row, nil
}

// cell returns the value of the first of some keys that has one.
func (t *graphTable) cell(row *table.Row, names ...string) table.Cell {
	for _, name := range names {
		if cell := row.Cell(slices.Index(t.header, name)); !value.Missing(cell) {
			return cell
		}
	}
	return table.Cell{}
}

// graphML reads a road network as OSMnx, NetworkX or igraph saves it.
type graphML struct {
	*network
	tables   map[string]*graphTable // for "graph", "node" and "edge"
	nodes    []graphNode            // by number, as far as they are declared
	directed bool                   // unless an edge says otherwise
	crs      string
	lostWays int // one-way edges whose direction the graph does not keep
}

func (n *network) readGraphML(ctx context.Context, name string, text *table.XML) error {
	g := &graphML{network: n, tables: map[string]*graphTable{"graph": {}, "node": {}, "edge": {}}}
	decoder := xml.NewTokenDecoder(text)
	for ctx.Err() == nil {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			g.finish()
			return nil
		}
		line := text.Line()
		if element, ok := token.(xml.StartElement); ok {
			err = g.read(decoder, &element)
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", name, line, err)
		}
	}
	return ctx.Err()
}

func (g *graphML) read(decoder *xml.Decoder, element *xml.StartElement) error {
	kind := element.Name.Local
	if kind == "graphml" || kind == "graph" {
		for _, a := range element.Attr {
			g.directed = g.directed || a.Name.Local == "edgedefault" && a.Value == "directed"
		}
		return nil
	}
	var item graphItem
	if err := decoder.DecodeElement(&item, element); err != nil {
		return err
	}
	switch kind {
	case "key":
		return g.addKey(&item)
	case "data":
		graph := g.tables["graph"]
		if column, declared := graph.columns[item.Key]; declared && graph.header[column] == "crs" || item.Key == "crs" {
			g.crs = item.Text
		}
	case "node", "edge":
		row, err := g.tables[kind].row(&item)
		if err != nil {
			return err
		}
		if kind == "edge" {
			return g.addEdge(&item, row)
		}
		return g.addNode(item.ID, row)
	}
	return nil
}

func (g *graphML) addKey(key *graphItem) error {
	for _, kind := range slices.Sorted(maps.Keys(g.tables)) {
		if key.For == kind || key.For == "all" || key.For == "" {
			if err := g.tables[kind].addKey(key); err != nil {
				return err
			}
		}
	}
	if strings.EqualFold(key.Name, "crs") {
		g.crs = key.Default
	}
	return nil
}

var errNoLength = errors.New("the edge has no length of at least 0; save the graph with each edge's length in metres")

func (g *graphML) addEdge(item *graphItem, row *table.Row) error {
	edges := g.tables["edge"]
	if g.signs == nil {
		columns := layout.Profile(edges.header, nil)
		length, _ := layout.Best(columns, func(c *layout.Column) int { return scoreLength(c) + points(c.Header == "length", 8) })
		if length == nil {
			return errNoLength
		}
		g.setLength(length)
		g.signs = findSigns(columns, false)
	}
	length, ok := value.Number(row.Cell(g.length.Index), value.NoThousands)
	if !ok || length < 0 {
		return errNoLength
	}
	if item.Directed == "true" || g.directed && item.Directed != "false" {
		return g.add(item.Source, item.Target, length, forward, row)
	}
	// An undirected graph may list an edge's ends either way round. Only some writers keep the true ones.
	if oneWay, _ := value.Truth(edges.cell(row, "oneway")); oneWay {
		from, to := value.Name(edges.cell(row, "from")), value.Name(edges.cell(row, "to"))
		if from == item.Source && to == item.Target || from == item.Target && to == item.Source {
			return g.add(from, to, length, forward, row)
		}
		g.lostWays++
	}
	return g.add(item.Source, item.Target, length, bothWays, row)
}

func (g *graphML) finish() {
	g.nodes = append(g.nodes, make([]graphNode, len(g.Nodes)-len(g.nodes))...)
	g.nameNodes()
	g.placeNodes()
	if g.lostWays > 0 {
		g.warn("%d roads are marked one-way, but an undirected graph does not keep which way, so they were taken as two-way; save the directed graph", g.lostWays)
	}
}
