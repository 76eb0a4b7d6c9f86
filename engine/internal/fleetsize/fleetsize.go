// Package fleetsize searches for a fleet that serves enough rides, where 2% fewer taxis do not.
//
// Each trial is a whole simulation, so it takes few. The rides lost fall about as a power of the
// fleet, so it interpolates between the logarithms of two trials, and bisects where that is slow.
// One more taxi can lose more rides, by chance. So a fleet counts as found only once the
// one that is 2% smaller has been tried itself. A still smaller one may then be enough too.
package fleetsize

import (
	"math"

	"example.com/replay/engine/internal/portable"
)

// Goal says what to search for.
type Goal struct {
	Rides, Served int // how many there are, and how many of them must be served: at least 1
	Guess, Most   int // the fleet to try first, and the largest to try
}

// Trial is how many rides a fleet served.
type Trial struct{ Taxis, Served int }

// Search returns the smallest fleet that it tried and that is enough. If there is none, it
// returns the one that served most. It tries no fleet twice.
func Search(goal Goal, try func(taxis int) (served int, err error)) (Trial, error) {
	s := search{Goal: goal}
	for taxis := min(goal.Guess, goal.Most); taxis > 0; taxis = s.next() {
		served, err := try(taxis)
		if err != nil {
			return Trial{}, err
		}
		s.trials = append(s.trials, Trial{taxis, served})
	}
	if enough, ok := s.smallestEnough(); ok {
		return enough, nil
	}
	best := s.trials[0]
	for _, t := range s.trials {
		if t.Served > best.Served {
			best = t
		}
	}
	return best, nil
}

type search struct {
	Goal
	trials []Trial
}

// next returns the fleet to try, or 0 if the search is over.
func (s *search) next() int {
	enough, found := s.smallestEnough()
	if !found {
		return s.grow()
	}
	// 2% fewer is seldom a whole number, so both of its neighbours must fail.
	roundedDown := enough.Taxis * 98 / 100
	roundedUp := min((enough.Taxis*98+99)/100, enough.Taxis-1)
	short, bracketed := s.largestBelow(enough.Taxis)
	switch {
	case !bracketed:
		return enough.Taxis / 2
	case short.Taxis < roundedDown:
		return min(s.between(short, enough), roundedDown)
	case !s.hasTried(roundedDown):
		return roundedDown
	case !s.hasTried(roundedUp):
		return roundedUp
	}
	return 0
}

// grow returns a fleet larger than the last, when none has been enough yet.
func (s *search) grow() int {
	const first, least, most, overshoot = 1.5, 1.1, 4, 1.05
	last := s.trials[len(s.trials)-1]
	if last.Taxis == s.Most {
		return 0
	}
	factor := first
	if len(s.trials) > 1 {
		factor = most
		if before := s.trials[len(s.trials)-2]; last.Served > before.Served {
			factor = min(max(overshoot*s.estimate(before, last)/float64(last.Taxis), least), most)
		}
	}
	return min(int(math.Ceil(factor*float64(last.Taxis))), s.Most)
}

// between returns a fleet above one that is too small. It aims a little high, so that the
// trial after it, with 2% fewer, may be the last.
func (s *search) between(short, enough Trial) int {
	const aim = 1.01
	guess := aim * s.estimate(short, enough)
	if s.isOneSided() {
		guess = math.Sqrt(float64(short.Taxis) * float64(enough.Taxis))
	}
	return max(int(math.Round(guess)), short.Taxis*102/100, short.Taxis+1)
}

// isOneSided reports whether the last three trials all fell on one side of the goal, as when interpolation creeps.
func (s *search) isOneSided() bool {
	const streak = 3
	enough := 0
	for _, t := range s.trials[max(0, len(s.trials)-streak):] {
		if t.Served >= s.Served {
			enough++
		}
	}
	return len(s.trials) >= streak && (enough == 0 || enough == streak)
}

// estimate returns the fleet at which the power law through two trials meets the goal. The second must have served more.
func (s *search) estimate(a, b Trial) float64 {
	const farthest = 20 // times the distance between the two, which keeps the result finite
	logLost := func(served int) float64 { return portable.Log(float64(s.Rides-served) + 0.5) }
	part := (logLost(a.Served) - logLost(s.Served)) / (logLost(a.Served) - logLost(b.Served))
	return float64(a.Taxis) * portable.Exp(float64(min(part, farthest)*portable.Log(float64(b.Taxis)/float64(a.Taxis))))
}

func (s *search) smallestEnough() (best Trial, found bool) {
	for _, t := range s.trials {
		if t.Served >= s.Served && (!found || t.Taxis < best.Taxis) {
			best = t
			found = true
		}
	}
	return best, found
}

func (s *search) largestBelow(taxis int) (best Trial, found bool) {
	for _, t := range s.trials {
		if t.Taxis < taxis && t.Taxis > best.Taxis {
			best = t
		}
	}
	return best, best.Taxis > 0
}

// hasTried is also true of a fleet of none, which serves no ride.
func (s *search) hasTried(taxis int) bool {
	for _, t := range s.trials {
		if t.Taxis == taxis {
			return true
		}
	}
	return taxis == 0
}
