package replay

import (
	"sort"
)

// Model says who may serve a ride. [Scope.Model] returns that of a run.
//
// In every model, a taxi takes its rides in the order of the trace, and must be
// at each pickup by its time. In the paper's model, which is the zero value, no
// time passes, so any taxi may serve. In the timed model a taxi is busy from
// pickup until drop-off. In the street model its approach takes time too, and a
// ride that no taxi gets to is lost.
//
// The street model may let riders wait. That widens what a policy may do, and nothing
// else: the optimum and the least fleet are those of plans in which nobody waits.
type Model struct {
	timed, street bool
	reposition    bool
	pace          Pace // the zero value outside the street model
	notice, wait  Time
}

// Reposition says what happens after a ride is lost.
type Reposition string

// The choices of repositioning.
const (
	ToLostRides  Reposition = "lost" // the nearest free taxi drives to its pickup
	NoReposition Reposition = "none"
)

// Model returns the model that the scope selects. A scope alone does not tell the speeds of a
// log, so with LogSpeed the model needs [Model.WithPace] before it can time a drive.
func (s Scope) Model() Model {
	if s.Speed <= 0 && !s.LogSpeed {
		return Model{timed: s.Timed}
	}
	m := Model{timed: true, street: true, notice: s.Notice, wait: s.Wait, reposition: s.Reposition != NoReposition}
	if !s.LogSpeed {
		m.pace = SteadyPace(s.Speed)
	}
	return m
}

// WithPace returns the same model at another pace.
func (m Model) WithPace(p Pace) Model {
	m.pace = p
	return m
}

// IsPaper reports whether this is the paper's model: the one in which its
// bounds hold, and the only one that ignores the times of rides.
func (m Model) IsPaper() bool { return !m.timed }

// IsStreet reports whether this is the street model.
func (m Model) IsStreet() bool { return m.street }

// Notice returns how long before a ride is wanted a policy learns of it.
func (m Model) Notice() Time { return m.notice }

// Wait returns how long a rider waits for a taxi at most.
func (m Model) Wait() Time { return m.wait }

// Repositions reports whether a free taxi drives to the pickup of a lost ride.
func (m Model) Repositions() bool { return m.reposition }

// String returns "paper", "timed" or "street".
func (m Model) String() string {
	switch {
	case m.IsStreet():
		return "street"
	case m.timed:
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

// Pace returns what says how long an empty drive takes.
func (m Model) Pace() Pace { return m.pace }

// Drive returns how long an empty drive takes, rounded up to a millisecond, at no
// moment in particular. To time a drive of a plan, ask [Model.Pace].
func (m Model) Drive(metres int64) Time { return m.pace.Drive(NoTime, metres) }

// SetOff returns the latest time at which a taxi can begin an approach of some length to a ride.
// An approach is driven at the pace of its ride's pickup time, whenever it begins. So of two taxis
// at one place, the one that is free earlier is never the worse, which the optimum relies on.
func (m Model) SetOff(ride Slot, approach int64) Time {
	return ride.Pickup - m.pace.Drive(ride.Pickup, approach)
}

// MayServe reports whether a taxi that is free from some time on, and has an
// approach of some length, can be at a ride's pickup by its time, so that the rider does not wait.
func (m Model) MayServe(free Time, approach int64, ride Slot) bool {
	return free <= ride.Pickup && free <= m.SetOff(ride, approach)
}

// Known returns when a policy learns of a ride. No taxi sets off for it sooner.
func (m Model) Known(ride Slot) Time { return ride.Pickup - m.notice }

// EmptyDrive returns when the empty drive for a ride begins and ends. An approach arrives
// just in time, and the move to a lost ride begins as soon as that ride is known.
func (m Model) EmptyDrive(ride Slot, taxi int32, metres int64) (from, until Time) {
	if taxi != Lost {
		return m.SetOff(ride, metres), ride.Pickup
	}
	known := m.Known(ride)
	return known, known + m.pace.Drive(known, metres)
}

// Reach returns a distance beyond which no taxi gets to any ride within its notice and the wait.
func (m Model) Reach() (farthest int64) {
	for hour := range Time(24) {
		farthest = max(farthest, m.pace.Reach(hour*Hour, m.notice+m.wait))
	}
	return farthest
}

// Missed returns how many of the coming rides start before a taxi is free.
func (m Model) Missed(free Time, coming []Slot) int {
	if len(coming) == 0 || free <= coming[0].Pickup {
		return 0
	}
	return sort.Search(len(coming), func(i int) bool { return free <= coming[i].Pickup })
}
