package importers

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// direction is the way in which a road may be driven.
type direction uint8

const (
	bothWays direction = iota
	forward
	backward
	noWay
	// What these letters mean depends on the other values of their column.
	letterN
	letterF
	letterT
)

// directions has the values of OpenStreetMap, Esri and pgRouting. A road whose direction
// changes through the day counts as two-way.
var directions = layout.WordsFor(map[direction]string{
	bothWays: "no false 0 2 3 b both tw unknown reversible alternating",
	forward:  "yes true 1 y ft forward",
	backward: "-1 reverse reversed tf backward",
	noWay:    "closed nv",
	letterN:  "n", letterF: "f", letterT: "t",
})

var (
	// footways are the classes of road, in OpenStreetMap and GMNS, that are not for cars or not open.
	footways = strings.Fields("footway bikepath bike_path footpath path pedestrian steps cycleway bikeway bridleway corridor sidewalk crosswalk trail platform elevator escalator " +
		"construction proposed planned abandoned disused razed closed")
	otherModes = strings.Fields("walk walking foot ped pedestrian bike biking bicycle cycle cycling wheelchair pt rail train tram subway")
	// accessTags say who may use a road. The first that bars or welcomes a car decides.
	accessTags = strings.Fields("taxi psv motorcar car auto ar_auto motorvehicle vehicle access")
	// welcomes are the values there that let a car onto a road of any class.
	welcomes = strings.Fields("yes designated permissive")
)

// roadSigns are the columns that say who may drive a road, and which way. Any may be nil.
type roadSigns struct {
	oneWay, junction       *layout.Column
	rival                  *layout.Column // fits as well as oneWay
	closed, open           *layout.Column
	disallowed             *layout.Column // as in SUMO
	cost, reverseCost      *layout.Column // as in pgRouting
	classes, modes, access []*layout.Column

	usual direction       // of a road for which they say nothing
	seen  map[string]bool // in oneWay
}

// findSigns takes the columns of a table, or the keys of a graph's edges. With directed,
// the user has said that each row is one direction.
func findSigns(columns []*layout.Column, directed bool) *roadSigns {
	named := func(headers ...string) (found []*layout.Column) {
		for _, header := range headers {
			if at := slices.IndexFunc(columns, func(c *layout.Column) bool { return layout.Same(c.Header, header) }); at >= 0 {
				found = append(found, columns[at])
			}
		}
		return found
	}
	first := func(headers ...string) *layout.Column { return append(named(headers...), nil)[0] }
	s := &roadSigns{
		junction: first("junction"), closed: first("closed", "is_closed"), open: first("open", "is_open"), disallowed: first("disallow"),
		cost: first("cost"), reverseCost: first("reverse_cost", "rcost", "reverse_cost_s"),
		classes: named("highway", "fclass", "class", "type", "road_class", "road_type", "facility_type", "link_type", "link_type_name", "status", "road_status"),
		modes:   named("allowed_uses", "allowed_use", "allow", "allowed", "modes", "mode"),
		access:  named(accessTags...),
		seen:    map[string]bool{},
	}
	s.oneWay, s.rival = layout.Best(columns, func(c *layout.Column) int { return scoreOneWay(c, directed) })
	if directed {
		s.usual = forward
	}
	return s
}

// scoreOneWay ranks a column as the direction of a road. Some formats call every row "directed", so that
// word counts only if the user says that the roads are. A "direction" may be one of the compass.
func scoreOneWay(c *layout.Column, directed bool) int {
	if c.Says("oneway") || c.Says("one") && c.Says("way") || directed && c.Says("directed") {
		return 4 + points(len(c.Words) == 1, 4) - points(c.Says("bicycle", "bus"), 3)
	}
	isFromTo := func(cell table.Cell) bool { return slices.Contains([]string{"ft", "tf", "b", "-1"}, wordIn(cell)) }
	isOther := func(cell table.Cell) bool {
		_, known := directions[wordIn(cell)]
		return !known
	}
	return points(c.Says("dir", "direction", "trafdir") && (c.Says("flag") || slices.ContainsFunc(c.Cells, isFromTo)) && !slices.ContainsFunc(c.Cells, isOther), 1)
}

// wordIn returns a cell in lower case, and "" if it is missing.
func wordIn(cell table.Cell) string {
	if value.Missing(cell) {
		return ""
	}
	return strings.TrimSuffix(strings.ToLower(strings.TrimSpace(cell.String())), ".0")
}

// wordsIn splits a list, such as "walk;bike" or OSMnx's "['steps', 'path']". The column may be nil.
func wordsIn(row *table.Row, c *layout.Column) (words []string) {
	if c == nil {
		return nil
	}
	for word := range strings.FieldsFuncSeq(wordIn(row.Cell(c.Index)), func(r rune) bool { return strings.ContainsRune(",;|[]", r) }) {
		words = append(words, strings.Trim(word, `'" `))
	}
	return words
}

// modesIn is wordsIn for a list that spaces may separate too.
func modesIn(row *table.Row, c *layout.Column) []string {
	return strings.Fields(strings.Join(wordsIn(row, c), " "))
}

func hasAny(words, wanted []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
}

// saysNo reports whether a column, which may be nil, says so. A 0 does only among flags, and not among counts.
func saysNo(row *table.Row, c *layout.Column) bool {
	words := wordsIn(row, c)
	if slices.Contains(words, "0") {
		return c.OnlyOnesAndZeros()
	}
	return hasAny(words, []string{"no", "n", "false"})
}

// bars returns the column that keeps taxis off a road, or nil.
func (s *roadSigns) bars(row *table.Row) *layout.Column {
	switch {
	case hasAny(wordsIn(row, s.closed), []string{"yes", "y", "true", "t", "1"}):
		return s.closed
	case saysNo(row, s.open):
		return s.open
	case hasAny(modesIn(row, s.disallowed), []string{"all", "passenger"}):
		return s.disallowed
	}
	for _, c := range s.access {
		if saysNo(row, c) {
			return c
		}
		if hasAny(wordsIn(row, c), welcomes) && !layout.Same(c.Header, "access") {
			return nil
		}
	}
	for _, c := range s.classes {
		if hasAny(wordsIn(row, c), footways) {
			return c
		}
	}
	for _, c := range s.modes {
		modes := modesIn(row, c)
		if len(modes) > 0 && !slices.ContainsFunc(modes, func(mode string) bool { return !slices.Contains(otherModes, mode) }) {
			return c
		}
	}
	return nil
}

// direction reads that of a road. It may be a letter, which [roadSigns.meaningOf] settles once all roads are read.
func (s *roadSigns) direction(row *table.Row) (direction, error) {
	if s.reverseCost != nil {
		switch ahead, back := isOpen(row, s.cost), isOpen(row, s.reverseCost); {
		case !ahead && !back:
			return noWay, nil
		case !ahead:
			return backward, nil
		case !back:
			return forward, nil
		}
	}
	word := ""
	if s.oneWay != nil {
		word = wordIn(row.Cell(s.oneWay.Index))
		s.seen[word] = true
	}
	d, known := directions[word]
	isRound := hasAny(wordsIn(row, s.junction), []string{"roundabout", "circular"})
	switch {
	case isRound && (word == "" || word == "unknown"):
		return forward, nil
	case word == "" && s.reverseCost != nil:
		return bothWays, nil
	case word == "":
		return s.usual, nil
	case !known:
		return d, fmt.Errorf("%q is %.40q; expected yes, no, or -1 for a road that is one-way backward", s.oneWay.Header, word)
	}
	return d, nil
}

// isOpen reads a cost of pgRouting, which closes a direction by a negative or endless one, and osm2po by just a million.
func isOpen(row *table.Row, cost *layout.Column) bool {
	if cost == nil {
		return true
	}
	x, ok := value.Number(row.Cell(cost.Index), value.NoThousands)
	if !ok {
		return !strings.HasPrefix(wordIn(row.Cell(cost.Index)), "inf")
	}
	return x >= 0 && x != 1e6
}

// meaningOf settles a letter. Beside Esri's FT and TF, N closes a road, and is not "no". Beside B for
// both ways, F and T are Geofabrik's "from" and "to", and not false and true.
func (s *roadSigns) meaningOf(d direction) direction {
	fromTo := s.seen["b"]
	switch {
	case d == letterN && (s.seen["ft"] || s.seen["tf"]):
		return noWay
	case d == letterF && fromTo, d == letterT && !fromTo:
		return forward
	case d == letterT:
		return backward
	case d == letterN, d == letterF:
		return bothWays
	}
	return d
}

// doubt returns a warning if N could have either meaning, or "".
func (s *roadSigns) doubt() string {
	if len(s.seen) == 2 && s.seen["n"] && s.seen[""] {
		return fmt.Sprintf(`N in %q was read as "no"; if it closes a road, as in Esri's files, write "closed" in its place`, s.oneWay.Header)
	}
	return ""
}
