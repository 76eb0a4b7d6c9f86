package engine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/replay"
)

// Limits of the street model, well beyond real use.
const (
	slowest, fastest           = 0.1, 1000 // km/h
	longestNotice, longestWait = replay.Day, replay.Day
)

// CheckScope refuses settings of the street model that cannot be meant.
func CheckScope(s replay.Scope) error {
	hasSpeed := s.Speed != 0 || s.LogSpeed
	switch {
	case !hasSpeed && (s.Notice != 0 || s.Reposition != ""):
		return errors.New("--notice and --reposition belong to the street model; add --speed KMH or --wait")
	case !hasSpeed && s.Wait != 0:
		return errors.New("riders wait in the street model, which needs a speed; set Speed or LogSpeed")
	case s.Speed != 0 && s.LogSpeed:
		return errors.New("the speed is either given or the log's; set only one of Speed and LogSpeed")
	case s.Speed != 0 && !(s.Speed >= slowest && s.Speed <= fastest):
		return fmt.Errorf("--speed must be between %v and %v km/h, not %v; taxis in a city make about 15", slowest, fastest, s.Speed)
	case s.Notice < 0 || s.Notice > longestNotice:
		return errors.New("--notice must be between 0 and 24h, as in --notice 10min")
	case s.Wait < 0 || s.Wait > longestWait:
		return errors.New("--wait must be between 0 and 24h, as in --wait 5min")
	case !slices.Contains([]replay.Reposition{"", replay.ToLostRides, replay.NoReposition}, s.Reposition):
		return fmt.Errorf("unknown --reposition %q; choose lost or none", s.Reposition)
	}
	return nil
}

// withDefaults spells out what the street model implies.
func withDefaults(s replay.Scope) replay.Scope {
	if s.Model().IsStreet() {
		s.Timed = true
		s.Reposition = cmp.Or(s.Reposition, replay.ToLostRides)
	}
	return s
}
