package chart

import (
	"encoding/xml"
	"errors"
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
		"1 100 1e+04 1e+06 1e+08":       powerTicks{}.Ticks(1, 5e8),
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
		"curves": func() (*Chart, error) { return Curves("x", "y", series) },
		"time":   func() (*Chart, error) { return OverTime("x", "y", series) },
		"ratios": func() (*Chart, error) { return Ratios("x", "y", series) },
		"sweep":  func() (*Chart, error) { return Sweep("x", "y", series, 20) },
		"map": func() (*Chart, error) {
			spots := []Spot{{Value: -1}, {XY: XY{X: 2, Y: 1}, Value: 3, Label: series[0].Label}}
			return Map(spots, spots[1:], MapScales{Value: "km", Length: "km"}), nil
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
