package importers

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"example.com/replay/importers/internal/table"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
)

// graphItem is a key, node or edge of a GraphML file, or a value of the graph itself.
type graphItem struct {
	ID       string `xml:"id,attr"`
	Key      string `xml:"key,attr"`
	Name     string `xml:"attr.name,attr"`
	Source   string `xml:"source,attr"`
	Target   string `xml:"target,attr"`
	Directed string `xml:"directed,attr"`
	Text     string `xml:",chardata"`
	Data     []struct {
		Key  string `xml:"key,attr"`
		Text string `xml:",chardata"`
	} `xml:"data"`
}

// graphML reads a road network as OSMnx saves it: edges with a length in metres, and
// nodes with a position.
type graphML struct {
	*network
	names    map[string]string // of the keys
	directed bool              // unless an edge says otherwise
	crs      string
	degrees  bool // some node has a lon and a lat
}

func (n *network) readGraphML(ctx context.Context, name string, text *table.XML) error {
	g := &graphML{network: n, names: map[string]string{}}
	decoder := xml.NewTokenDecoder(text)
	for ctx.Err() == nil {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			g.settleSpace()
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
	values := map[string]string{}
	for _, d := range item.Data {
		values[cmp.Or(g.names[d.Key], d.Key)] = strings.TrimSpace(d.Text)
	}
	switch {
	case kind == "key":
		g.names[item.ID] = strings.ToLower(item.Name)
	case kind == "data" && g.names[item.Key] == "crs":
		g.crs = strings.ToLower(item.Text)
	case kind == "node":
		g.addNode(item.ID, values)
	case kind == "edge":
		return g.addEdge(&item, values)
	}
	return nil
}

func (g *graphML) addNode(id string, values map[string]string) {
	number := g.node(id)
	g.degrees = g.degrees || values["lon"] != ""
	x, errX := strconv.ParseFloat(cmp.Or(values["lon"], values["x"]), 64)
	y, errY := strconv.ParseFloat(cmp.Or(values["lat"], values["y"]), 64)
	if errX == nil && errY == nil && math.Abs(x+y) <= math.MaxFloat64 {
		g.Nodes[number].At, g.Nodes[number].Located = replay.Point{X: x, Y: y}, true
	}
}

func (g *graphML) addEdge(item *graphItem, values map[string]string) error {
	metres, err := strconv.ParseFloat(cmp.Or(values["length"], values["distance"]), 64)
	if err != nil || !(metres >= 0) {
		return errors.New("the edge has no length of at least 0; save the graph with each edge's length in metres")
	}
	from, to, oneWay := item.Source, item.Target, item.Directed == "true" || g.directed && item.Directed != "false"
	// An undirected graph may list an edge's ends either way round, so OSMnx keeps the true ones.
	if !oneWay && strings.EqualFold(values["oneway"], "true") {
		from, to, oneWay = cmp.Or(values["from"], from), cmp.Or(values["to"], to), true
	}
	return g.add(from, to, metres, oneWay)
}

func (g *graphML) settleSpace() {
	var points []replay.Point
	for _, node := range g.Nodes {
		if node.Located {
			points = append(points, node.At)
		}
	}
	switch {
	case points == nil:
	case g.degrees || strings.Contains(g.crs, "longlat") || strings.Contains(g.crs, "4326"):
		g.Space = replay.Degrees
	case strings.Contains(g.crs, "utm") || strings.Contains(g.crs, "epsg:326") || strings.Contains(g.crs, "epsg:327"):
		g.Space = replay.Metres
	default:
		g.Space = layout.FrameOfPoints(points, 0).Space
	}
}
