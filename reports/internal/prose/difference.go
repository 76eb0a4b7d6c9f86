package prose

import (
	"fmt"
	"math"

	"example.com/replay/reports/internal/summary"
)

// difference is one figure in which a policy does better or worse than another.
type difference struct {
	isGain      bool
	mayBeChance bool   // the seeds vary by more
	verb        string // with the next three, as in "drives", "7%", "less" and "empty"
	amount      string
	comparative string
	object      string
	figures     string // as in "93 km against 100 km"
	label       string // in place of the verb and the object, on a tile, as in "empty driving"
}

// clause writes the difference as a part of a sentence.
func (d difference) clause() string {
	return fmt.Sprintf("%s %s%s %s (%s%s)", d.verb, OnlyIf(d.amount != "", d.amount+" "), d.comparative, d.object, d.figures, OnlyIf(d.mayBeChance, ", which may be chance"))
}

// compare begins the difference between two samples, of which the lower is the better. It takes the words for a lower
// and a higher figure, and how to write one. It returns nil if a sample is missing, or they differ by too little to see.
func compare(own, other summary.Sample, lower, higher string, write func(float64) string) *difference {
	if own == nil || other == nil {
		return nil
	}
	a, b := own.Mean(), other.Mean()
	d := &difference{isGain: a < b, mayBeChance: summary.MayBeChance(own, other), amount: relative(a, b), comparative: higher, figures: write(a) + " against " + write(b)}
	if d.isGain {
		d.comparative = lower
	}
	if write(a) == write(b) || d.amount == "" && b > 0 {
		return nil
	}
	return d
}

// relative writes by how much a figure differs from another, as in "7%". It returns "" if that rounds to nothing, or the other is 0.
func relative(own, other float64) string {
	change := math.Round(100 * math.Abs(own-other) / other)
	if other == 0 || change == 0 {
		return ""
	}
	if own > 0 && own < other {
		change = min(change, 99)
	}
	return decimal(change, 0) + "%"
}

// differences returns those between two rows, from the weightiest on. It keeps to the seeds that both have, if there are any.
func (st Study) differences(own, other summary.Row) (all []difference) {
	own, other, _ = summary.OnSharedSeeds(own, other)
	for _, d := range []*difference{inRidersServed(own, other), st.inFleet(own, other), inWait(own, other), st.inDistance(own, other)} {
		if d != nil {
			all = append(all, *d)
		}
	}
	return all
}

// inRidersServed leaves out two different fleets that were found for one target, which serve the same but for chance.
func inRidersServed(own, other summary.Row) *difference {
	a, b := summary.SampleOf(own, summary.Served), summary.SampleOf(other, summary.Served)
	riders := math.Round(math.Abs(a.Mean() - b.Mean()))
	if riders == 0 || own.Trial.Target != 0 && own.Trial.Target == other.Trial.Target && own.Taxis() != other.Taxis() {
		return nil
	}
	d := &difference{
		isGain: a.Mean() > b.Mean(), mayBeChance: summary.MayBeChance(a, b), verb: "serves", amount: decimal(riders, 0), comparative: "fewer",
		object: "rider" + OnlyIf(riders > 1, "s"), figures: servedCell(own) + " against " + servedCell(other),
	}
	d.label = d.object + " served"
	if d.isGain {
		d.comparative = "more"
	}
	return d
}

func (st Study) inFleet(own, other summary.Row) *difference {
	d := compare(summary.SampleOf(own, summary.Taxis), summary.SampleOf(other, summary.Taxis), "fewer", "more", func(x float64) string { return decimal(math.Round(x), 0) })
	if d != nil {
		d.verb, d.object, d.label = "uses", st.Say("taxis"), st.Say("taxis")
	}
	return d
}

func inWait(own, other summary.Row) *difference {
	d := compare(summary.SampleOf(own, summary.MeanWait), summary.SampleOf(other, summary.MeanWait), "shorter", "longer", waitText)
	if d != nil {
		d.verb, d.object, d.label = "has", "waits", "waits"
	}
	return d
}

// inDistance compares the distance for each ride served, if rides can be lost, and otherwise in all.
func (st Study) inDistance(own, other summary.Row) *difference {
	var d *difference
	each := ""
	if st.LosesRides() {
		d = compare(summary.SampleOf(own, ground.CostPerRide), summary.SampleOf(other, ground.CostPerRide), "less", "more", st.oneRide)
		each = " for each ride"
	} else {
		d = compare(summary.SampleOf(own, ground.Cost), summary.SampleOf(other, ground.Cost), "less", "more", st.Rounded)
	}
	if d == nil || other.IsLogged() && doubtsLogged(other) {
		return nil
	}
	d.verb, d.object, d.label = "drives", "empty"+each, "empty driving"+each
	if other.IsLogged() && d.amount != "" { // the log lacks the cruising, so its fleet drove more than it shows
		d.verb = "drives at most"
		if d.isGain {
			d.verb = "drives at least"
		}
	}
	return d
}
