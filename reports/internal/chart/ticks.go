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

// powerTicks marks a logarithmic axis at a few powers of ten.
type powerTicks struct{}

func (powerTicks) Ticks(low, high float64) []plot.Tick {
	low, high = math.Log10(low), math.Log10(high)
	ticks := ticksEvery(math.Ceil((high-low)/mostTicks), low, high, func(x float64) string { return strconv.FormatFloat(math.Pow10(int(x)), 'g', 4, 64) })
	for i := range ticks {
		ticks[i].Value = math.Pow10(int(ticks[i].Value))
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
