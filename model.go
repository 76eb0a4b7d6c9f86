package replay

import "sort"

// Model says who may serve a ride. [Scope.Model] returns that of a run.
//
// In every model, a taxi takes its rides in the order of the trace, and must be
// free by the time of each pickup. In the paper's model, which is the zero
// value, no time passes, so any taxi may serve. In the timed model a taxi is
// busy from pickup until drop-off.
type Model struct{ timed bool }

// Model returns the model that the scope selects.
func (s Scope) Model() Model { return Model{timed: s.Timed} }

// IsPaper reports whether this is the paper's model: the one in which its
// bounds hold, and the only one that ignores the times of rides.
func (m Model) IsPaper() bool { return m == Model{} }

// String returns "paper" or "timed".
func (m Model) String() string {
	if m.timed {
		return "timed"
	}
	return "paper"
}

// Slot is when a ride needs a taxi, and when that taxi is free again.
type Slot struct{ Pickup, Free Time }

// Always is the time from which a taxi is free at the start.
const Always = NoTime

// Slot returns the slot of a ride. One that lacks a drop-off time, or ends
// before it starts, takes no time.
func (m Model) Slot(r *Ride) Slot {
	if m.IsPaper() {
		return Slot{}
	}
	return Slot{Pickup: r.PickupTime, Free: max(r.PickupTime, r.DropoffTime)}
}

// MayServe reports whether a taxi that is free from some time on may serve a ride.
func (m Model) MayServe(free Time, ride Slot) bool { return free <= ride.Pickup }

// Missed returns how many of the coming rides start before a taxi is free.
func (m Model) Missed(free Time, coming []Slot) int {
	if len(coming) == 0 || m.MayServe(free, coming[0]) {
		return 0
	}
	return sort.Search(len(coming), func(i int) bool { return m.MayServe(free, coming[i]) })
}
