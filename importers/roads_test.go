package importers_test

import (
	"fmt"
	"math"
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

// drivable lists the roads as "a>b 100" or, for both ways, "a-b 100".
func drivable(roads *replay.Roads) string {
	var list []string
	for _, e := range roads.Edges {
		sign := map[bool]string{true: ">", false: "-"}[e.OneWay]
		list = append(list, fmt.Sprintf("%s%s%s %.0f", roads.Nodes[e.From].Name, sign, roads.Nodes[e.To].Name, e.Metres))
	}
	return strings.Join(list, ", ")
}

func TestRoadSigns(t *testing.T) {
	for content, want := range map[string]string{
		"from,to,length,oneway\na,b,1,N\nb,c,2,TF\nc,d,3,\n":                                  "c>b 2, c-d 3",
		"from,to,length,oneway\na,b,1,N\nb,c,2,Y\n":                                           "a-b 1, b>c 2",
		"source,target,length_m,one_way\na,b,1,2\nb,c,2,-1\nc,d,3,3\nd,e,4,1\n":               "a-b 1, c>b 2, c-d 3, d>e 4",
		"source,target,length_m,dir\na,b,1,B\nb,c,2,TF\n":                                     "a-b 1, c>b 2",
		"source,target,cost,reverse_cost\na,b,1,-1\nb,c,-1,2\nc,d,3,3\nd,e,-1,-1\ne,f,4,5\n":  "a>b 1, c>b 2, c-d 3, e>f 4, f>e 5",
		"source,target,km,cost,reverse_cost\na,b,1,0.02,1000000\nb,c,2,0.04,0.04\n":           "a>b 1000, b-c 2000",
		"u,v,length,junction,oneway\na,b,1,roundabout,\nb,c,2,roundabout,no\nc,d,3,,\n":       "a>b 1, b-c 2, c-d 3",
		"u,v,length,highway\na,b,1,cycleway\nb,c,2,primary\nc,d,3,\"['steps', 'service']\"\n": "b-c 2",
		"u,v,length,allowed_uses\na,b,1,WALK;BIKE\nb,c,2,bike;auto\nc,d,3,\n":                 "b-c 2, c-d 3",
		"u,v,length,access,taxi\na,b,1,no,\nb,c,2,no,yes\nc,d,3,private,\n":                   "b-c 2, c-d 3",
		"u,v,length,type,access\na,b,1,Street with cycleway,no control\n":                     "a-b 1",
		"u,v,length,car\na,b,1,0\nb,c,2,1\n":                                                  "b-c 2",
		"u,v,length,car\na,b,1,0\nb,c,2,350\n":                                                "a-b 1, b-c 2",
		"u,v,length,highway,vehicle\na,b,1,pedestrian,delivery\nb,c,2,pedestrian,yes\n":       "b-c 2",
		"u,v,length,cost,reverse_cost\na,b,1,2000000,2000000\nb,c,2,5,Infinity\n":             "a-b 1, b>c 2",
		"u,v,length,dir_flag\na,b,1,1\nb,c,2,0\n":                                             "a>b 1, b-c 2",
		"u,v,length,closed\na,b,1,true\nb,c,2,false\n":                                        "b-c 2",
		"u,v,length,highway\na,b,1,cycleway\n":                                                "a-b 1",
	} {
		var side importers.SideFiles
		roads := must(side.Roads(t.Context(), save(t, "roads", content)))
		if got := drivable(roads); got != want || roads.Barred > 0 && !strings.Contains(side.Warnings[0], "left out") {
			t.Errorf("%q: got %s and %q, want %s", content, got, side.Warnings, want)
		}
	}
}

func TestTwoColumnsForTheDirectionGetAWarning(t *testing.T) {
	var side importers.SideFiles
	roads := must(side.Roads(t.Context(), save(t, "roads", "u,v,length,oneway_old,oneway_new\na,b,1,yes,no\n")))
	if got := drivable(roads); got != "a>b 1" || !strings.Contains(strings.Join(side.Warnings, ""), `"oneway_new" fits as well`) {
		t.Errorf("got %s and %q", got, side.Warnings)
	}
}

// The nodes lie 1,000 m apart, on a line.
func TestLengthsGetTheUnitThatFitsThePositions(t *testing.T) {
	const mile = 1609.344
	nodes := save(t, "nodes", "id,x_m,y_m\na,0,0\nb,1000,0\nc,2000,0\n")
	for _, c := range []struct {
		header, length string
		given          float64
		metres         float64
		says           string
	}{
		{"length", "1100", 0, 1100, ""},
		{"length", "3500", 0, 1067, "read as feet"},
		{"length", "1.1", 0, 1100, "read as kilometres"},
		{"length", "0.65", 0, 1046, "read as miles"},
		{"length", "0.65", mile, 1046, ""},
		{"length", "1100", mile, 1100, "read as metres"},
		{"length_km", "0.65", 0, 1046, "read as miles"},
		{"length_m", "1100", mile, 1100, ""},
		{"length", "2000", 0, 2000, "2 times the straight line"},
		{"length_mi", "0.98", 0, 1577, "1.58 times the straight line"},
		{"cost", "1.4", 0, 0, "in no unit"},
		{"cost", "1.4", 0, 0, "length_km"},
		{"cost", "3500", 0, 0, "length_ft"},
		{"length_ft", "3500", 0, 1067, ""},
		{"weight", "75", 0, 0, "in no unit"},
		{"length", "75", 0, 0, "check that column"},
	} {
		side := importers.SideFiles{DistanceUnit: c.given}
		roads := must(side.Roads(t.Context(), save(t, "roads", "from,to,"+c.header+"\na,b,"+c.length+"\nb,c,"+c.length+"\n")))
		trace := must(load(t, "from,to\na,c\n", importers.Options{Places: nodes}))
		err := side.FitRoads(trace)
		said := strings.Join(side.Warnings, " ")
		if err != nil {
			said = err.Error()
		}
		if (err != nil) != (c.metres == 0) || err == nil && math.Round(roads.Edges[1].Metres) != c.metres || !strings.Contains(said, c.says) || (said == "") != (c.says == "") {
			t.Errorf("%+v: got %v m and %q", c, roads.Edges[1].Metres, said)
		}
	}
}

func graph(keys, attributes, content string) string {
	return `<?xml version="1.0"?><graphml>` + keys + "<graph " + attributes + ">" + content + "</graph></graphml>"
}

func TestProjectedGraphsServeRidesOfBothKinds(t *testing.T) {
	// Node b has been consolidated, and has lost its degrees. Node a has stale ones.
	content := graph("", `edgedefault="directed"`, `<data key="crs">EPSG:32631</data>
		<node id="a"><data key="x">500000</data><data key="y">5000000</data><data key="lon">1</data><data key="lat">2</data></node>
		<node id="b"><data key="x">500000</data><data key="y">5001000</data></node>
		<edge source="a" target="b"><data key="length">1000</data></edge>`)
	for space, want := range map[replay.Space]replay.Point{replay.Degrees: {X: 3, Y: 45.16248}, replay.Metres: {X: 500000, Y: 5001000}, replay.Plane: {X: 500000, Y: 5001000}} {
		var side importers.SideFiles
		roads := must(side.Roads(t.Context(), save(t, "roads", content)))
		err := side.FitRoads(&replay.Trace{TraceInfo: replay.TraceInfo{Space: space}})
		if at := roads.Nodes[1].At; err != nil || roads.Space != space || math.Hypot(at.X-want.X, at.Y-want.Y) > 1e-5 || side.Warnings != nil {
			t.Errorf("%s: got %v in %s, %q and %v", space, at, roads.Space, side.Warnings, err)
		}
	}
}

func TestGraphsOfOtherWriters(t *testing.T) {
	const keys = `<key id="n" for="node" attr.name="name"/><key id="l" for="edge" attr.name="length"><default>50</default></key>
		<key id="o" for="edge" attr.name="oneway"><default>True</default></key><key id="l2" for="edge" attr.name="length"/>`
	content := graph(keys, `edgedefault="undirected"`, `<node id="n0"><data key="n">7</data></node><node id="n1"><data key="n">1.5e+09</data></node>
		<edge source="n0" target="n1"/>
		<edge source="n0" target="n1"><data key="l2">20</data><data key="from">n1</data><data key="to">n0</data></edge>`)
	for log, want := range map[string]string{"from,to\n7,7\n": "7-1500000000 50, 1500000000>7 20", "from,to\nn0,n1\n": "n0-n1 50, n1>n0 20"} {
		var side importers.SideFiles
		roads := must(side.Roads(t.Context(), save(t, "roads", content)))
		if err := side.FitRoads(must(load(t, log, plain))); err != nil || drivable(roads) != want || !strings.Contains(side.Warnings[0], "1 roads are marked one-way") {
			t.Errorf("got %s, %q and %v; want %s", drivable(roads), side.Warnings, err, want)
		}
	}
}
