package reports

import (
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
)

// dayTally adds up spans of time by the quarter hours of the day.
type dayTally [96]float64

const quarterHour replay.Time = 15 * 60_000

func quarterOf(t replay.Time) int { return int((t-mod(t, quarterHour))/quarterHour%96+96) % 96 }

func mod(t, by replay.Time) replay.Time { return (t%by + by) % by }

func (d *dayTally) add(from, until replay.Time) {
	if days := (until - from) / (96 * quarterHour); days > 0 {
		for i := range d {
			d[i] += float64(days * quarterHour)
		}
		from += days * 96 * quarterHour
	}
	for from < until {
		end := min(until, from-mod(from, quarterHour)+quarterHour)
		d[quarterOf(from)] += float64(end - from)
		from = end
	}
}

// activity draws what the fleet does through the day, from its first pickup to its last.
func (c runCharts) activity() (f doc.Chart, err error) {
	in, model := c.run.Instance, c.run.Scope.Model()
	if model.IsPaper() || !hasTimes(in) || c.lead.Result == nil {
		return f, nil
	}
	seq, plan := in.Demand.Seq, c.lead.OnGround
	begin, end := in.Trace.Rides[seq[0]].PickupTime, in.Trace.Rides[seq[len(seq)-1]].PickupTime
	var covered, loaded, approaching dayTally
	for i, at := range seq {
		slot := model.Slot(&in.Trace.Rides[at])
		offset := in.Trace.Clock(int(at)) - slot.Pickup
		add := func(to *dayTally, from, until replay.Time) { to.add(max(from, begin)+offset, min(until, end)+offset) }
		from, until := model.EmptyDrive(slot, plan.Taxis[i], plan.Approaches[i])
		add(&approaching, from, until)
		if plan.Taxis[i] != replay.Lost {
			add(&loaded, slot.Pickup, slot.Free)
		}
		if i > 0 {
			add(&covered, in.Trace.Rides[seq[i-1]].PickupTime, slot.Pickup)
		}
	}
	series, first := []chart.Series{{Label: "loaded"}, {Label: "approaching", Colour: 1, Dash: 1}, {Label: "idle", Colour: chart.Grey, Dash: 2}}, 0
	if end-begin < 96*quarterHour { // it may run past midnight
		first = quarterOf(in.Trace.Clock(int(seq[0])))
	}
	for quarter := first; quarter < first+96; quarter++ {
		if time := covered[quarter%96]; time > 0 {
			busy := []float64{loaded[quarter%96] / time, approaching[quarter%96] / time}
			for i, taxis := range append(busy, max(0, float64(c.run.Params.Taxis)-busy[0]-busy[1])) {
				series[i].Points = append(series[i].Points, chart.Point{X: float64(quarterHour) * (float64(quarter) + 0.5), Y: taxis})
			}
		}
	}
	if len(series[0].Points) < 2 {
		return f, nil
	}
	if !model.IsStreet() { // approaches take no time
		series = slices.Delete(series, 1, 2)
	}
	f = doc.Chart{Name: "activity", Title: "The fleet through the day", Caption: "Taxis under " + c.lead.Policy + ", on average at each time of day. " + c.which()}
	f.Drawing, err = chart.OverTime("Time of day", "Taxis", series)
	return f, err
}
