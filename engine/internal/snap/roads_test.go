package snap

import (
	"strconv"
	"strings"
	"testing"

	"example.com/replay"
)

// roads takes each road as "a b 100", in metres.
func roads(oneWay bool, all ...string) *replay.Roads {
	network := &replay.Roads{Source: "roads.csv", Unmarked: !oneWay}
	for _, road := range all {
		words := strings.Fields(road)
		metres, _ := strconv.ParseFloat(words[2], 64)
		from, to := placeNumber(&network.Nodes, words[0]), placeNumber(&network.Nodes, words[1])
		network.Edges = append(network.Edges, replay.Road{From: from, To: to, Metres: metres, OneWay: oneWay})
	}
	return network
}

func TestOnlyWholePathsAreRounded(t *testing.T) {
	network := roads(false, "a b 0.4", "b c 0.4", "c d 2000", "a d 5000", "x y 1000")
	if s := lay(t, Input{Trace: namedTrace("c a", "d a"), Roads: network}); loaded(s) != 1+2001 || s.GroundKind != replay.GroundRoads {
		t.Errorf("the rides are %d m long on %s", loaded(s), s.GroundKind)
	}
	refuse(t, Input{Trace: namedTrace("a b", "x a"), Roads: network}, "do not connect", "--ground")
	refuse(t, Input{Trace: namedTrace("a q"), Roads: network}, `"q" is not a node`)
}

// The node x is nearer to the pickup than c is, but lies on a road of its own.
func TestCoordinatesSnapToTheLargestPart(t *testing.T) {
	network := roads(false, "b c 1", "c d 2000", "x y 1000")
	trace := mapTrace([4]float64{50.0001, 8, 50.01, 8.0001})
	refuse(t, Input{Trace: trace, Roads: network}, "--places")
	network.Space = replay.Degrees
	for i, at := range []replay.Point{{X: 8.1, Y: 50}, {X: 8, Y: 50}, {X: 8, Y: 50.01}, {X: 8, Y: 50.0001}} {
		network.Nodes[i].At, network.Nodes[i].Located = at, true
	}
	if got := loaded(lay(t, Input{Trace: trace, Roads: network})); got != 2000 {
		t.Errorf("the ride is %d m long, want 2000", got)
	}
}

func TestOneWayRoadsLeaveOutDeadEnds(t *testing.T) {
	s := lay(t, Input{Trace: namedTrace("b a", "a d", "c b"), Roads: roads(true, "a b 100", "b c 200", "c a 400", "c d 50")})
	if s.LeftOut != 1 || loaded(s) != 600+500 {
		t.Errorf("left out %d, and loaded %d", s.LeftOut, loaded(s))
	}
}

func TestRoadsThatLookOneWayGetANote(t *testing.T) {
	for last, looksOneWay := range map[string]bool{"d a 1": true, "a d 1": false} {
		s := lay(t, Input{Trace: namedTrace("b a"), Roads: roads(false, "a b 1", "b c 1", "c d 1", last)})
		if strings.Contains(strings.Join(s.Notes, ""), "--directed") != looksOneWay {
			t.Errorf("with the road %s, the notes are %q", last, s.Notes)
		}
	}
}
