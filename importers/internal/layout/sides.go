package layout

import (
	"fmt"
	"slices"
	"strings"
)

// contrasts are words that mark a pickup and a drop-off only beside each other.
var contrasts = [][2]string{{"start", "stop"}, {"0", "1"}, {"1", "2"}, {"a", "b"}, {"s", "e"}, {"p", "d"}, {"f", "t"}, {"u", "v"}, {"out", "in"}}

// InferSides gives a side to headers that have one only by contrast: lat1 and
// lat2, slon and elon, or start_time and stop_time.
func InferSides(columns []*Column) {
	without := func(c *Column, word string) string {
		if i := slices.Index(c.Words, word); i >= 0 {
			return strings.Join(slices.Delete(slices.Clone(c.Words), i, i+1), " ") + "."
		}
		return ""
	}
	for _, marks := range contrasts {
		firsts := map[string]*Column{}
		for _, c := range columns {
			if rest := without(c, marks[0]); rest != "" && c.Side() != 1 {
				firsts[rest] = c
			}
		}
		for _, c := range columns {
			if first := firsts[without(c, marks[1])]; first != nil && first != c && c.Side() != 0 {
				first.Meaning |= SaysPickup
				c.Meaning |= SaysDropoff
			}
		}
	}
	// A mark may also stand on one of the two alone, as in Lng beside ELng.
	unmarked := map[string]*Column{}
	for _, c := range columns {
		if c.Side() < 0 && c.Meaning.Has(AnyAxis|SaysTime|SaysPlace) {
			unmarked[strings.Join(c.Words, " ")+"."] = c
		}
	}
	for _, c := range columns {
		if start := unmarked[without(c, "e")]; start != nil && c.Side() < 0 {
			start.Meaning |= SaysPickup
			c.Meaning |= SaysDropoff
		} else if end := unmarked[without(c, "s")]; end != nil && c.Side() < 0 && c.Words[0] == "s" { // a final s is for seconds
			c.Meaning |= SaysPickup
			end.Meaning |= SaysDropoff
		}
	}
}

// sideRepeats takes a header that stands twice to be the pickup's first, and the
// drop-off's then. pandas and R number the second, as in "latitude.1".
func (f *finder) sideRepeats() {
	firsts := map[string]*Column{}
	for _, c := range f.Columns {
		if c.Side() >= 0 || !c.Meaning.Has(AnyAxis|SaysTime|SaysDate|SaysPlace) {
			continue
		}
		stem := strings.TrimRight(strings.Join(c.Words, " "), "0123456789 ")
		first, repeated := firsts[stem]
		if !repeated {
			firsts[stem] = c
		} else if first.Side() < 0 {
			first.Meaning |= SaysPickup
			c.Meaning |= SaysDropoff
			f.doubts[c] = fmt.Sprintf("%q stands twice; column %d was taken for the pickup, and column %d for the drop-off", first.Header, first.Index+1, c.Index+1)
		}
	}
}
