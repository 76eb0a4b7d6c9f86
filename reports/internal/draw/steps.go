package draw

import (
	_ "embed" // for the page
	"fmt"
	"html/template"
	"io"
	"math/big"
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/prose"
)

//go:embed steps.html
var stepsSource string

// frames pictures a run before its first ride, and after each step and each loaded move.
func frames(c *replay.Certificate) (chart.TreeLayout, []chart.Frame) {
	in := c.Run.Instance
	names := in.Tree.Names
	shown := make([]string, len(names))
	for v, name := range names {
		shown[v] = doc.Printable(name)
	}
	layout := chart.LayOut(shown, in.Tree.Parents, in.Tree.Weights)
	taxis := make([]replay.TreePoint, len(in.Start))
	for taxi, v := range in.Start {
		taxis[taxi].Vertex = v
	}
	// Altitudes end equal, at 0, so they begin below that by all their rises.
	altitudes := map[string]*big.Int{}
	for _, name := range names {
		altitudes[name] = new(big.Int)
	}
	for _, s := range c.Steps {
		for _, name := range s.Raised {
			altitudes[name].Sub(altitudes[name], s.Rise)
		}
	}
	var all []chart.Frame
	snapshot := func(f chart.Frame) {
		for _, p := range taxis {
			f.Taxis = append(f.Taxis, layout.At(p.Vertex, p.Up))
		}
		for _, name := range names {
			f.Altitudes = append(f.Altitudes, prose.Large(altitudes[name]))
		}
		all = append(all, f)
	}
	move := func(taxi int, to replay.TreePoint) [2]chart.XY {
		from := taxis[taxi]
		taxis[taxi] = to
		return [2]chart.XY{layout.At(from.Vertex, from.Up), layout.At(to.Vertex, to.Up)}
	}
	snapshot(chart.Frame{Text: "The start.", Pickup: -1})
	steps := c.Steps
	for i, ride := range in.Demand.Requests {
		for ; len(steps) > 0 && steps[0].Ride == i+1; steps = steps[1:] {
			s := steps[0]
			f := chart.Frame{Pickup: ride.Pickup, Text: fmt.Sprintf("Ride %d: %s toward %s, by %s. The dual gains %s.",
				i+1, prose.Plural(len(s.Moves), "taxi"), shown[ride.Pickup], prose.Count(s.Length), prose.Large(s.Gain))}
			for _, m := range s.Moves {
				f.Moves = append(f.Moves, move(m.Taxi, m.End))
			}
			for _, name := range s.Raised {
				altitudes[name].Add(altitudes[name], s.Rise)
				f.Raised = append(f.Raised, slices.Index(names, name))
			}
			snapshot(f)
		}
		if taxi := slices.Index(taxis, replay.TreePoint{Vertex: ride.Pickup}); taxi >= 0 && ride.Dropoff != ride.Pickup {
			snapshot(chart.Frame{
				Text:   fmt.Sprintf("Ride %d: taxi %d carries its rider from %s to %s, for free.", i+1, taxi, shown[ride.Pickup], shown[ride.Dropoff]),
				Pickup: ride.Pickup, Loaded: true, Moves: [][2]chart.XY{move(taxi, replay.TreePoint{Vertex: ride.Dropoff})},
			})
		}
	}
	return layout, all
}

// StepsPage writes a certificate that has its steps as a page that draws them one by one.
func StepsPage(w io.Writer, c *replay.Certificate) error {
	page, err := template.New("steps").Parse(stepsSource)
	if err != nil {
		return err
	}
	layout, all := frames(c)
	return page.Execute(w, map[string]any{"Title": doc.Printable(prose.CertificateTitle(c)), "Tree": layout, "Frames": all, "Links": c.Links})
}

// Steps returns the pictures of [StepsPage].
func Steps(c *replay.Certificate) (charts doc.Charts) {
	layout, all := frames(c)
	for i, f := range all {
		charts = append(charts, doc.Chart{Name: fmt.Sprintf("run%d-step%04d", c.Run.ID, i), Drawing: layout.Picture(f)})
	}
	return charts
}
