package chart

import (
	"math"
	"strconv"
	"time"

	"gonum.org/v1/plot"
)

// mostTicks is how many gaps between labels an axis has room for.
const mostTicks = 6

// roundStep returns the least 1, 2 or 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	step := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < x {
			step *= factor
		}
	}
	return step
}

func ticksEvery(step, low, high float64, label func(float64) string) (ticks []plot.Tick) {
	for i := math.Ceil(low / step); i*step <= high && len(ticks) <= mostTicks; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: label(i * step)})
	}
	return ticks
}

// roundTicks marks an axis at a few round numbers.
type roundTicks struct{}

func (roundTicks) Ticks(low, high float64) []plot.Tick {
	return ticksEvery(roundStep((high-low)/mostTicks), low, high, func(x float64) string { return tickLabel(x, max(high, -low)) })
}

// logTicks marks a logarithmic axis at a few powers of ten or, if it spans few of those, at 1, 2 and 5 times each.
type logTicks struct{}

func (logTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	decades := math.Log10(high) - math.Log10(low)
	factors := []float64{1}
	if decades < 2.5 {
		factors = []float64{1, 2, 5}
	}
	step := max(1, int(math.Ceil(decades/mostTicks)))
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power += step {
		for _, factor := range factors {
			at := factor * math.Pow10(power)
			label := tickLabel(at, at)
			if high >= 1e9 && power > 0 {
				label = strconv.Itoa(int(factor)) + "e" + strconv.Itoa(power)
			}
			if at >= low && at <= high {
				ticks = append(ticks, plot.Tick{Value: at, Label: label})
			}
		}
	}
	return ticks
}

// clockTicks marks milliseconds since 1970 with times of day or, over a longer span, with dates.
type clockTicks struct{}

func (clockTicks) Ticks(low, high float64) []plot.Tick {
	const minute, day = 60_000, 24 * 60 * 60_000
	least := (high - low) / (mostTicks - 1)
	step, layout := day*math.Ceil(least/day), "Jan 2"
	if step > 60*day {
		layout = "2006-01"
	}
	for _, minutes := range []float64{720, 360, 180, 120, 60, 30, 15, 5, 1} {
		if minutes*minute >= least {
			step, layout = minutes*minute, "15:04"
		}
	}
	return ticksEvery(step, low, high, func(x float64) string { return time.UnixMilli(int64(x)).UTC().Format(layout) })
}

// tickLabel abbreviates by the size of the whole axis, so that its labels match.
func tickLabel(x, size float64) string {
	switch {
	case x == 0:
		return "0"
	case size >= 1e6 && size < 1e9:
		return strconv.FormatFloat(x/1e6, 'g', 6, 64) + "M"
	case size >= 1e4 && size < 1e6:
		return strconv.FormatFloat(x/1e3, 'g', 6, 64) + "k"
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}
