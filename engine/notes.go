package engine

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
)

// allNotes returns the remarks that every run of the study gets. A report prints each
// only once, so what differs between the studies of a sweep is kept apart from the rest.
func (s *Study) allNotes() []string {
	switch {
	case s.model.IsStreet():
		return slices.Concat(s.scene.Notes, s.streetNotes(), s.notes, s.periodNotes())
	case s.model.IsPaper():
		return slices.Concat(s.scene.Notes, s.notes)
	}
	model := fmt.Sprintf("Timed: a taxi is busy from pickup until drop-off, and the least fleet is %d. "+
		"The empty approach still takes no time; with --speed KMH it does. The paper's bounds do not apply.", s.leastFleet)
	return slices.Concat(s.scene.Notes, []string{model}, s.notes)
}

func (s *Study) streetNotes() (notes []string) {
	speed := fmt.Sprintf("%v km/h", s.in.Scope.Speed)
	if s.speeds != nil {
		unit := "km/h"
		if s.scene.Unit != replay.UnitMetre {
			unit = "thousand units of cost an hour"
		}
		ends := []string{fmt.Sprintf("%.3g", slices.Min(s.speeds)), fmt.Sprintf("%.3g", slices.Max(s.speeds))}
		speed = fmt.Sprintf("the speed of the log's rides in each hour, %s %s", strings.Join(slices.Compact(ends), " to "), unit)
	}
	notes = append(notes, fmt.Sprintf("Street model: empty taxis drive at %s. The least fleet is %d, if all rides are known in advance and nobody waits.", speed, s.leastFleet))
	if s.speeds == nil && s.scene.Unit != replay.UnitMetre {
		notes = append(notes, fmt.Sprintf("A weight of 1 on the tree is taken to be %v m, the unit of the log's distances; --distance-unit names another.", s.metresInAUnit()))
	}
	if s.model.Repositions() {
		return append(notes, "When a ride is lost, the nearest free taxi drives to its pickup, which counts as empty.")
	}
	return append(notes, "With --reposition none, no taxi moves for a ride that is lost.")
}

// counted puts a count before a text, and makes the text agree with it.
func counted(count int, text string) string {
	return fmt.Sprintf("%d %s", count, replay.Agree(count, text))
}

// periodNotes say what the fleet's working periods leave out, and if they are too short to trust.
func (s *Study) periodNotes() (notes []string) {
	const shortWindow = 12 * replay.Hour
	rides := len(s.slots)
	if first, last := s.rides().Core(); last-first+1 < rides {
		strays := rides - (last - first + 1)
		notes = append(notes, counted(strays, "of the rides {is|are} dated far from the rest. {It is|They are} replayed, but {counts|count} neither in the period nor in the shares of time."))
	}
	if breaks := len(s.working) - 1; breaks > 0 {
		notes = append(notes, fmt.Sprintf("The shares of time leave out each break of over 6 hours without a ride; the run has %d.", breaks))
	}
	if replay.TotalLength(s.working) >= shortWindow {
		return notes
	}
	wayOut := "Take a log of a day or more"
	if len(s.in.Trace.Rides) > rides+s.scene.LeftOut {
		wayOut = "Run the same number of taxis on the whole day, or with --from some hours earlier"
	}
	opening := "This is"
	if len(s.working) > 1 {
		opening = "Without its breaks, this is"
	}
	return append(notes, opening+" a short window, which flatters every policy. Taxis start idle, and by default at pickups, "+
		"whereas later in a day they would be busy or far from demand, and would lose far more rides. "+
		wayOut+", and read the hours that matter with report --by hour.")
}
