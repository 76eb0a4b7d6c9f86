package auction

import "slices"

// mostOfSlope is the share of its slope that one tilt may take from a turn. Prices must still fall in it.
const mostOfSlope = 0.7

// survey describes the market after a sweep, turn by turn.
//
// Prices fall along the trace, since an earlier taxi can do all that a later one can. Where they
// fall too fast, rides shun the early lots, and a surplus of those builds up.
type survey struct {
	surplus []float64 // the unheld lots so far, less the bidders that lack one, as a share of a turn
	slope   []float64 // by how many steps the least price falls
	tilt    []float64 // by how many steps less it should fall
}

// survey takes stock of the lots, and of the chains that a sweep has parked.
func (a *auction) survey(parked []chain) *survey {
	turns := len(a.levels)
	size := float64(int(1) << a.turnBits)
	surplus := make([]float64, turns) // the mean over a turn, at first of only what arises in it
	carried := make([]float64, turns) // what a turn hands on to all later ones
	count := func(ride int32, amount float64) {
		turn := ride >> a.turnBits
		ridesLeft := (turn+1)<<a.turnBits - ride
		surplus[turn] += amount * float64(ridesLeft) / size / size
		carried[turn] += amount / size
	}
	least := slices.Repeat([]int64{unreached}, turns)
	for _, l := range a.lots {
		if l.firstRide == nobody {
			continue
		}
		turn := l.firstRide >> a.turnBits
		least[turn] = min(least[turn], l.price)
		if l.holder == nobody {
			count(l.firstRide, +1)
		}
	}
	for _, c := range parked {
		count(c.bidder, -1)
	}

	slope := make([]float64, turns)
	for turn := 1; turn < turns; turn++ {
		surplus[turn] += carried[turn-1]
		carried[turn] += carried[turn-1]
		least[turn] = min(least[turn], least[turn-1])
		halfFall := float64(least[turn-1]-least[turn]) / float64(2*a.step)
		slope[turn-1] += halfFall
		slope[turn] += halfFall
	}
	return &survey{surplus: surplus, slope: smooth(smooth(slope))}
}

// plan chooses a tilt for each turn, in proportion to its surplus, and returns the lifts that bring it about.
// A steep turn needs more of a tilt for the same effect, and none may be tilted until prices rise in it.
func (s *survey) plan(gain float64, step int64) (lifts []float64) {
	const bySlope = 0.75 // tuned on real rides
	usual := max(mean(s.slope), 1e-9)
	s.tilt = make([]float64, len(s.slope))
	for turn, slope := range s.slope {
		weight := 1 - bySlope + bySlope*slope/usual
		s.tilt[turn] = min(gain*s.surplus[turn]*weight, mostOfSlope*slope)
	}
	return liftsFor(s.tilt, step)
}

// responseTo returns what share of an earlier survey's surplus its tilt has removed, within limits.
func (s *survey) responseTo(earlier *survey) float64 {
	const least, most = 0.33, 4
	var before, after float64
	for turn, tilt := range earlier.tilt {
		before += float64(earlier.surplus[turn] * tilt)
		after += float64(s.surplus[turn] * tilt)
	}
	if before <= 0 {
		return 1
	}
	return min(max(1-after/before, least), most)
}

// liftsFor turns a tilt for each turn, in steps, into a lift of the prices at the beginning of
// each turn and at the end of the last. No lift is negative, since prices may only rise.
func liftsFor(tilt []float64, step int64) []float64 {
	lifts := make([]float64, len(tilt)+1)
	for turn, steps := range tilt {
		lifts[turn+1] = lifts[turn] + float64(steps*float64(step))
	}
	least := slices.Min(lifts)
	for i := range lifts {
		lifts[i] -= least
	}
	return lifts
}

// lift raises the prices by what liftsFor returns.
//
// One bid mends a lot that is too cheap, but one that is too dear stays unheld until all
// others have risen to meet it. So a lot that waits gets the smaller lift of the two ends of its
// wait. After a sweep, a lot that nobody holds may have to wait for any later turn.
func (a *auction) lift(lifts []float64) {
	size := int32(1) << a.turnBits
	liftAt := func(ride int32) float64 {
		turn := ride >> a.turnBits
		part := float64(ride&(size-1)) / float64(size)
		return lifts[turn] + float64(part*(lifts[turn+1]-lifts[turn]))
	}
	leastFrom := slices.Clone(lifts)
	for turn := len(lifts) - 2; turn >= 0; turn-- {
		leastFrom[turn] = min(lifts[turn], leastFrom[turn+1])
	}
	for at := range a.lots {
		l := &a.lots[at]
		if l.firstRide == nobody {
			continue
		}
		by := liftAt(l.firstRide)
		if l.holder != nobody {
			by = min(by, liftAt(l.holder))
		} else if l.price > 0 {
			by = min(by, leastFrom[l.firstRide>>a.turnBits+1])
		}
		l.price = min(l.price+int64(min(by, highestPrice)), highestPrice)
	}
	for turn := range a.levels {
		a.levels[turn] += min(lifts[turn], lifts[turn+1], highestPrice)
	}
	a.reindex()
}

// smooth blends each value with its two neighbours.
func smooth(values []float64) []float64 {
	smoothed := make([]float64, len(values))
	for i, v := range values {
		smoothed[i] = (values[max(0, i-1)] + v + v + values[min(i+1, len(values)-1)]) / 4
	}
	return smoothed
}

func mean(values []float64) float64 {
	var sum float64
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}
