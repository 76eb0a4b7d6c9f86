package importers_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/importers"
)

// A ring a → b → c → a of 100, 200 and 400 m, and a dead end from c to d.
const ringGraphML = `<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="k0" for="graph" attr.name="crs"/><key id="k1" for="node" attr.name="x"/><key id="k2" for="node" attr.name="y"/>
<key id="k3" for="edge" attr.name="length"/>
<graph edgedefault="directed"><data key="k0">epsg:4326</data>
<node id="a"><data key="k1">4.000</data><data key="k2">52.000</data></node>
<node id="b"><data key="k1">4.001</data><data key="k2">52.000</data></node>
<node id="c"><data key="k1">4.001</data><data key="k2">52.001</data></node>
<node id="d"><data key="k1">4.003</data><data key="k2">52.003</data></node>
<edge source="a" target="b"><data key="k3">100</data></edge>
<edge source="b" target="c"><data key="k3">200</data></edge>
<edge source="c" target="a"><data key="k3">400</data></edge>
<edge source="c" target="d"><data key="k3">50</data></edge>
</graph></graphml>`

func TestEveryWayToSayOneWay(t *testing.T) {
	ring := []string{"a>b 100", "b>c 200", "c>a 400", "c>d 50"}
	for content, directed := range map[string]bool{
		"from,to,distance\na,b,100\nb,c,200\nc,a,400\nc,d,50\n":                   true,
		"u,v,length,oneway\na,b,100,yes\nc,b,200,-1\nc,a,400,True\nc,d,50,1\n":    false,
		"u,v,length,oneway\na,b,100,F\nc,b,200,T\nc,a,400,F\nc,d,50,F\nd,e,1,B\n": false,
		ringGraphML: false,
	} {
		side := importers.SideFiles{Directed: directed}
		roads := must(side.Roads(t.Context(), save(t, "roads", content)))
		var oneWay []string
		for _, e := range roads.Edges {
			if e.OneWay {
				oneWay = append(oneWay, fmt.Sprint(roads.Nodes[e.From].Name, ">", roads.Nodes[e.To].Name, " ", e.Metres))
			}
		}
		if !slices.Equal(oneWay, ring) {
			t.Errorf("%q has the one-way roads %q", content, oneWay)
		}
	}
}

func TestGraphMLHasPositions(t *testing.T) {
	roads := must(importers.ReadRoads(t.Context(), save(t, "ring.graphml", ringGraphML)))
	if node := roads.Nodes[1]; roads.Space != replay.Degrees || !node.Located || node.At != (replay.Point{X: 4.001, Y: 52}) {
		t.Errorf("got %+v in %s", node, roads.Space)
	}
}

func TestFaultyRoadsNameTheirLine(t *testing.T) {
	for content, want := range map[string][]string{
		"u,v,length,oneway\na,b,1,maybe\n":             {"bad:2", "expected yes, no"},
		strings.ReplaceAll(ringGraphML, ">400<", "><"): {"bad:12", "no length"},
	} {
		_, err := importers.ReadRoads(t.Context(), save(t, "bad", content))
		if err == nil || !strings.Contains(err.Error(), want[0]) || !strings.Contains(err.Error(), want[1]) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
