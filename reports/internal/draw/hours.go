package draw

import (
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// hourCharts draw when rides are lost, and when riders wait.
func (f featured) hourCharts() (all doc.Charts, err error) {
	if !f.hasTimes() {
		return nil, nil
	}
	hours := map[*replay.Result][]summary.HourPart{}
	for _, o := range f.outcomes {
		hours[o.Result] = summary.HourByHour(o)
	}
	add := func(name, title, caption, yLabel string, figure func(summary.Outcome, summary.Part) *float64, factor float64) {
		series := f.lines(func(o summary.Outcome) (points []chart.Point) {
			for _, hour := range hours[o.Result] {
				if value := figure(o, hour.Part); value != nil {
					points = append(points, chart.Point{X: float64(hour.At), Y: factor * *value})
				}
			}
			return points
		})
		if err == nil && slices.ContainsFunc(series, isWorthDrawing) {
			c := doc.Chart{Name: name, Title: title, Caption: caption + f.which()}
			c.Drawing, err = chart.Readings("Time of day", yLabel, series)
			all = append(all, c)
		}
	}
	add("hour-lost", "Lost rides by hour", "The share of each hour's riders who are not served.", "Lost, %", lostShare, 100)
	add("hour-wait", "Mean wait by hour", "Of the riders who are served.", "Mean wait, min", meanWait, 1.0/60)
	factor, unit := f.PerRide()
	add("hour-empty", "Empty distance by hour", "For each ride that is served.", "Empty distance per ride, "+unit, costPerRide, factor)
	return all, err
}

// isWorthDrawing reports whether a series has a line, and one that is not flat at 0.
func isWorthDrawing(s chart.Series) bool {
	return len(s.Points) > 1 && slices.ContainsFunc(s.Points, func(p chart.Point) bool { return p.Y > 0 })
}

// lostShare leaves out the log's own fleet, as a log has no lost rides.
func lostShare(o summary.Outcome, p summary.Part) *float64 {
	if o.Policy == replay.Logged {
		return nil
	}
	return p.LostShare()
}

// meanWait leaves out the optimum, in which nobody waits.
func meanWait(o summary.Outcome, p summary.Part) *float64 {
	if o.Policy == replay.Optimum {
		return nil
	}
	return p.MeanWait()
}

func costPerRide(_ summary.Outcome, p summary.Part) *float64 { return p.CostPerRide() }

// activity draws what the fleet does through the day, from its first pickup to its last.
func (f featured) activity() (doc.Charts, error) {
	if !f.hasTimes() {
		return nil, nil
	}
	bands := []chart.Series{
		{Label: "with a rider", Colour: chart.Indigo}, {Label: "to a pickup", Colour: chart.SkyBlue},
		{Label: "other moves", Colour: chart.Rose}, {Label: "idle", Colour: chart.PaleGrey},
	}
	for _, a := range summary.ThroughTheDay(f.best) {
		for i, taxis := range []float64{a.Loaded, a.Approaching, a.Moving, a.Idle} {
			bands[i].Points = append(bands[i].Points, chart.Point{X: float64(a.At), Y: taxis})
		}
	}
	bands = slices.DeleteFunc(bands, func(band chart.Series) bool { return !isWorthDrawing(band) })
	if len(bands) == 0 {
		return nil, nil
	}
	caption := f.Say("What the taxis do under %s, on average.", f.nameOf(f.best)) + f.fleetOf(f.best)
	drawing, err := chart.Stack("Time of day", f.Say("Taxis"), bands)
	return one("activity", "The fleet through the day", caption, drawing, err)
}
