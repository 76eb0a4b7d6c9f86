package reports

import (
	"slices"

	"example.com/replay"
)

// cell is a figure of one policy, over the seeds of a trial.
type cell struct {
	figure
	outcomes []outcome
}

// text writes a figure of some outcomes for a table.
func (f figure) text(s scale, outcomes []outcome) string {
	if outcomes == nil {
		return ""
	}
	return f.show(s, cell{f, outcomes})
}

// sample collects the figure. If any seed lacks it there is no sample, since a
// mean over the rest would mislead.
func (f figure) sample(outcomes []outcome) (s sample) {
	for _, o := range outcomes {
		switch x := plain(f.value(o)).(type) {
		case int:
			s = append(s, float64(x))
		case int64:
			s = append(s, float64(x))
		case float64:
			s = append(s, x)
		default:
			return nil
		}
	}
	return s
}

// mean writes the mean over the seeds, divided by divisor.
func (c cell) mean(divisor float64, places int) string {
	s := c.sample(c.outcomes)
	switch {
	case s == nil:
		return ""
	case len(s) == 1 || !c.interval:
		return decimal(s.mean()/divisor, places)
	}
	return decimal(s.mean()/divisor, places) + " ± " + decimal(s.margin()/divisor, places)
}

func asDecimal(places int) func(scale, cell) string {
	return func(_ scale, c cell) string { return c.mean(1, places) }
}

func asTotal(s scale, c cell) string {
	totals := c.sample(c.outcomes)
	if len(totals) == 1 {
		return s.total(plain(c.value(c.outcomes[0])).(int64))
	}
	places := max(1, s.places)
	if totals != nil && (totals.mean() == 0 || totals.mean()/s.divisor >= 1000) {
		places = 0
	}
	return c.mean(s.divisor, places)
}

func asApproach(s scale, c cell) string {
	if distances := c.sample(c.outcomes); distances != nil {
		return s.approach(distances.mean())
	}
	return ""
}

func asPercent(_ scale, c cell) string {
	if shares := c.sample(c.outcomes); shares != nil {
		return decimal(100*shares.mean(), 1) + "%"
	}
	return ""
}

// asServed never rounds a share up to all.
func asServed(s scale, c cell) string {
	if share := c.sample(c.outcomes).mean(); share < 1 && share >= 0.9995 {
		return ">99.9%"
	}
	return asPercent(s, c)
}

func asDigits(_ scale, c cell) string { return abridged(field(c.value(c.outcomes[0]))) }

// undefined stands for a ratio over an optimum of zero.
const undefined = "n/a"

func asRatio(_ scale, c cell) string {
	if overZero(c.outcomes, c.on) {
		return undefined
	}
	c.interval = c.interval && c.outcomes[0].Policy != replay.Optimum
	return c.mean(1, 2)
}

// overZero reports whether every seed has an optimum, and one of those is zero.
func overZero(outcomes []outcome, s side) bool {
	return !slices.ContainsFunc(outcomes, func(o outcome) bool { return o.optimum(s) == nil }) &&
		slices.ContainsFunc(outcomes, func(o outcome) bool { return *o.optimum(s) == 0 })
}
