package draw

import (
	_ "embed" // for the page
	"fmt"
	"html/template"
	"io"
	"math/big"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/prose"
)

//go:embed steps.html
var stepsSource string

// stepper follows a certificate's run, and takes pictures of it.
type stepper struct {
	names     []string // of the vertices
	shown     []string // the same, made printable
	layout    chart.TreeLayout
	taxis     []replay.TreePoint
	altitudes map[string]*big.Int // by name
	frames    []chart.Frame
}

func newStepper(c *replay.Certificate) *stepper {
	in := c.Run.Instance
	s := &stepper{names: in.Tree.Names, altitudes: map[string]*big.Int{}}
	for _, v := range in.Start {
		s.taxis = append(s.taxis, replay.TreePoint{Vertex: v})
	}
	for _, name := range s.names {
		s.shown = append(s.shown, doc.Printable(name))
		s.altitudes[name] = new(big.Int)
	}
	// Altitudes end equal, at 0, so they begin below that by all their rises.
	for _, step := range c.Steps {
		for _, name := range step.Raised {
			s.altitudes[name].Sub(s.altitudes[name], step.Rise)
		}
	}
	longest := ""
	for _, name := range s.names {
		text := prose.Large(s.altitudes[name])
		if strings.HasPrefix(text, "~") { // it is abridged now, and will have all its digits on its way up
			text = "-999,999,999,999"
		}
		if len(text) > len(longest) {
			longest = text
		}
	}
	s.layout = chart.LayOut(s.shown, in.Tree.Parents, in.Tree.Weights, len(s.taxis), longest)
	return s
}

// snapshot completes a frame with the taxis and the altitudes as they are now, and keeps it.
func (s *stepper) snapshot(f chart.Frame) {
	var points []chart.XY
	for _, p := range s.taxis {
		points = append(points, s.layout.At(p.Vertex, p.Up))
	}
	f.Taxis = chart.MarkTaxis(points)
	for _, name := range s.names {
		f.Altitudes = append(f.Altitudes, prose.Large(s.altitudes[name]))
	}
	s.frames = append(s.frames, f)
}

// move puts a taxi somewhere else, and returns both ends of its way.
func (s *stepper) move(taxi int, to replay.TreePoint) (from, until chart.XY) {
	before := s.taxis[taxi]
	s.taxis[taxi] = to
	return s.layout.At(before.Vertex, before.Up), s.layout.At(to.Vertex, to.Up)
}

// approach pictures a step of Double Coverage toward a pickup.
func (s *stepper) approach(step replay.ProofStep, pickup int32) {
	f := chart.Frame{Pickup: pickup, Text: fmt.Sprintf("Ride %d: %s move%s toward %s, by %s. The dual gains %s.",
		step.Ride, prose.Plural(len(step.Moves), "taxi"), prose.OnlyIf(len(step.Moves) == 1, "s"), s.shown[pickup], prose.Count(step.Length), prose.Large(step.Gain))}
	for _, m := range step.Moves {
		f.Moves = append(f.Moves, chart.AlongEdge(s.move(m.Taxi, m.End)))
	}
	for _, name := range step.Raised {
		s.altitudes[name].Add(s.altitudes[name], step.Rise)
		f.Raised = append(f.Raised, slices.Index(s.names, name))
	}
	s.snapshot(f)
}

// carry pictures a ride, which has a number from 1, unless it goes nowhere.
func (s *stepper) carry(number int, ride replay.Request) {
	taxi := slices.Index(s.taxis, replay.TreePoint{Vertex: ride.Pickup})
	if taxi < 0 || ride.Dropoff == ride.Pickup {
		return
	}
	from, until := s.move(taxi, replay.TreePoint{Vertex: ride.Dropoff})
	s.snapshot(chart.Frame{
		Text:   fmt.Sprintf("Ride %d: taxi %d carries its rider from %s to %s, for free.", number, taxi, s.shown[ride.Pickup], s.shown[ride.Dropoff]),
		Pickup: ride.Pickup, Loaded: true, Moves: [][]chart.XY{{from, until}},
	})
}

// frames pictures a run before its first ride, and after each step and each loaded move.
func frames(c *replay.Certificate) (chart.TreeLayout, []chart.Frame) {
	s := newStepper(c)
	s.snapshot(chart.Frame{Text: "The start.", Pickup: -1})
	steps := c.Steps
	for i, ride := range c.Run.Instance.Demand.Requests {
		for ; len(steps) > 0 && steps[0].Ride == i+1; steps = steps[1:] {
			s.approach(steps[0], ride.Pickup)
		}
		s.carry(i+1, ride)
	}
	return s.layout, s.frames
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
