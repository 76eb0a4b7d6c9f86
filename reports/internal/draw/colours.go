package draw

import (
	"hash/crc32"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/summary"
)

var policyColours = map[string]chart.Colour{
	replay.DoubleCoverage: chart.Blue, replay.Optimum: chart.Black, replay.Logged: chart.DarkGrey,
	"nearest": chart.Vermilion, "soonest": chart.Orange, "ahead": chart.Green, "spread": chart.Pink, "match": chart.SkyBlue,
	"batch": chart.Wine, "flow": chart.Indigo, "clocks": chart.Olive, "biased": chart.Teal,
}

// otherColours are shared out among all other policies, by their names.
var otherColours = []chart.Colour{chart.Purple, chart.Brown, chart.Rose}

// colourOf gives a policy the same colour on every page. It goes by the name alone,
// without a guard before it or a parameter after it.
func colourOf(policy string) chart.Colour {
	family, _, _ := strings.Cut(strings.ReplaceAll(policy, replay.GuardPrefix, ""), ":")
	if colour, known := policyColours[family]; known {
		return colour
	}
	return otherColours[crc32.ChecksumIEEE([]byte(family))%uint32(len(otherColours))]
}

// lineOf returns a variant's series, without points. Variants that share a colour differ in their dashes.
func (st study) lineOf(v *summary.Variant) chart.Series {
	line := chart.Series{Label: v.Label, Colour: colourOf(v.Policy)}
	for _, earlier := range st.variants {
		if earlier == v {
			break
		}
		if colourOf(earlier.Policy) == line.Colour {
			line.Dash++
		}
	}
	return line
}
