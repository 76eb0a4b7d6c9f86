package draw

import (
	_ "embed" // for the player
	"errors"
	"fmt"
	"html/template"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

var (
	//go:embed player.html
	playerSource string
	//go:embed player.js
	playerScript string
)

// largestFilm is in bytes. With the rest of a page, it stays under 15 MB.
const largestFilm = 12_500_000

// Player returns a map on which the busiest day of a study can be played, under each of its featured policies.
// Its error says why the study cannot be played.
func Player(s prose.Study) (doc.Document, error) {
	f := newStudy(s).featured()
	if f.Model().IsPaper() {
		return nil, errors.New("no time passes in the paper's model; run the log with --wait, --speed or --timed")
	}
	if !f.hasTimes() {
		return nil, errors.New("it came without a plan on the ground, or without its trace")
	}
	g, ok := geographyOf(f.best.Run)
	if !ok {
		return nil, errors.New("a map needs at least two places with positions; if the log only names its places, run it with --places FILE")
	}
	day := summary.BusiestDay(f.best.Run.Instance)
	c := f.filmOf(g, day, largestFilm)
	page, err := template.New("player").Parse(playerSource)
	if err != nil {
		return nil, err
	}
	var html strings.Builder
	err = page.Execute(&html, map[string]any{"Film": c.film, "Script": template.JS(playerScript), "Taxis": f.Say("Taxis")})
	return doc.Document{doc.Heading("Watch a day"), f.playerCaption(c, day), doc.Widget(html.String())}, err
}

// filmOf films a period or, if that takes over so many bytes, as much as fits around its middle ride.
func (f featured) filmOf(g geography, period replay.Period, largest int) *camera {
	const quarter = replay.Hour / 4
	for {
		c := newCamera(f.best.Run.Instance, g, period)
		for _, o := range f.outcomes {
			c.shoot(doc.Printable(f.nameOf(o))+", "+f.Taxis(o.Run.Params.Taxis), o)
		}
		if c.size() <= largest || period.Length() <= quarter {
			return c
		}
		fits := float64(period.Length()) * float64(largest) / float64(c.size())
		quarters := max(1, replay.Time(0.95*fits)/quarter)
		skipped := min(max(0, (c.middle()-period.From)/quarter-quarters/2), period.Length()/quarter-quarters)
		period.From += skipped * quarter
		period.Until = period.From + quarters*quarter
	}
}

func (f featured) playerCaption(c *camera, day replay.Period) doc.Paragraph {
	clock := func(t replay.Time) string { return strings.TrimSuffix(c.in.Trace.ClockAt(t).String(), ":00") }
	first, last := c.in.Core()
	text := fmt.Sprintf("The %s from %s to %s", prose.Plural(c.end-c.first, "ride"), clock(c.period.From), clock(c.period.Until))
	switch {
	case c.period != day:
		text += ", as more would make the page too large. With fewer policies, more of the day fits."
	case c.first > first || c.end <= last:
		text += ", the busiest day."
	default:
		text += "."
	}
	return doc.Paragraph(text + f.Say(" A taxi is drawn on the straight line between the ends of each drive."))
}
