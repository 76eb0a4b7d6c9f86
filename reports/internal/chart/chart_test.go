package chart

import (
	"encoding/xml"
	"errors"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

func TestTicks(t *testing.T) {
	const hour = 3_600_000
	for want, ticks := range map[string][]plot.Tick{
		"0 20 40 60 80":                 roundTicks{}.Ticks(0, 97),
		"0 5k 10k 15k 20k":              roundTicks{}.Ticks(0, 22_000),
		"1.2 1.4 1.6 1.8":               roundTicks{}.Ticks(1.1, 1.9),
		"1 100 10k 1M 100M":             logTicks{}.Ticks(1, 5e8),
		"1 1e3 1e6 1e9 1e12":            logTicks{}.Ticks(1, 5e14),
		"50 100 200 500":                logTicks{}.Ticks(35, 800),
		"00:00 06:00 12:00 18:00 00:00": clockTicks{}.Ticks(0, 24*hour),
		"Jan 1 Jan 3 Jan 5 Jan 7":       clockTicks{}.Ticks(0, 7*24*hour),
	} {
		var labels []string
		for _, tick := range ticks {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestChartsAreWellFormedAtAnyWidth(t *testing.T) {
	series := []Series{{Label: "<a & b>", Points: []Point{{X: 1, Y: 2, Margin: 0.5}, {X: 1000, Y: 300}}}}
	for name, build := range map[string]func() (*Chart, error){
		"curves":   func() (*Chart, error) { return Curves("x", "y", series) },
		"time":     func() (*Chart, error) { return OverTime("x", "y", series) },
		"ratios":   func() (*Chart, error) { return Ratios("x", "y", series, true) },
		"sweep":    func() (*Chart, error) { return Sweep("x", "y", series, Guides{X: 20, Y: 95}) },
		"readings": func() (*Chart, error) { return Readings("x", "y", series) },
		"stack":    func() (*Chart, error) { return Stack("x", "y", series) },
		"map": func() (*Chart, error) {
			spots := []Spot{{Value: -1}, {XY: XY{X: 2, Y: 1}, Value: 3}}
			return Map{Spots: spots, Pins: []Pin{{XY: spots[1].XY, Name: series[0].Label, Value: "3"}}, PinRows: 1, Value: "km", Length: "km"}.Chart(), nil
		},
	} {
		c, err := build()
		if err != nil {
			t.Fatal(name, err)
		}
		c.Resize(216)
		var svg, pdf strings.Builder
		if err := errors.Join(c.SVG(&svg), c.PDF(&pdf)); err != nil || !strings.HasPrefix(pdf.String(), "%PDF-") {
			t.Fatal(name, err)
		}
		var parsed struct {
			Width string   `xml:"width,attr"`
			Texts []string `xml:"g>text"`
		}
		if err := xml.Unmarshal([]byte(svg.String()), &parsed); err != nil || parsed.Width != "216pt" || !strings.Contains(strings.Join(parsed.Texts, " "), series[0].Label) {
			t.Errorf("%s: got %+v, %v", name, parsed, err)
		}
	}
}

func TestTaxisAtOnePointStandSideBySide(t *testing.T) {
	here, near := XY{X: 100, Y: 50}, XY{X: 100, Y: 55}
	got := MarkTaxis([]XY{here, near, {X: 100, Y: 70}, here, here, near})
	want := []TaxiMark{{here, "0"}, {XY{X: 83, Y: 55}, "1"}, {XY{X: 100, Y: 70}, "2"}, {XY{X: 66, Y: 50}, "+3"}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
