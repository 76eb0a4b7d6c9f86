package main

import (
	"errors"
	"fmt"

	"example.com/replay"
	"example.com/replay/engine"
)

// scopeFlags choose the rides, their ground and the model.
type scopeFlags struct {
	Limit   *int    `group:"Rides" placeholder:"N" help:"Take only the first N rides."`
	From    *moment `group:"Rides" placeholder:"TIME" help:"Take pickups from this time on, by the clock that reports print, such as 2024-03-04 or \"2024-03-04 08:30\"."`
	Until   *moment `group:"Rides" placeholder:"TIME" help:"Take pickups before this time."`
	Scatter *bool   `group:"Rides" negatable:"" help:"Spread rides over the shapes of their zones, and rounded times over their quarter of an hour. Default: on with --wait."`

	Timed      bool              `group:"Fleet" help:"A taxi is busy from pickup until drop-off time."`
	Wait       []span            `group:"Fleet" placeholder:"5m" help:"The street model, with riders who hail a taxi and wait up to this long for it."`
	Speed      []speed           `group:"Fleet" placeholder:"KMH|log" help:"The street model: an empty taxi drives at this speed, or with log at that of the log's rides in each hour. A ride that no taxi gets to in time is lost. Default with --wait: log."`
	Notice     []span            `group:"Fleet" placeholder:"10m" help:"In the street model: how long before a ride is wanted a policy learns of it. Default: 10m, or with --wait 0."`
	Reposition replay.Reposition `group:"Fleet" default:"" enum:",lost,none" placeholder:"lost|none" help:"In the street model: whether the nearest free taxi drives to the pickup of a lost ride. Default: lost."`

	Cell   *int64            `group:"Tree and ground" placeholder:"METRES" help:"Width of the grid cells that coordinates are snapped to. Default: 100."`
	Ground replay.GroundKind `group:"Tree and ground" default:"" enum:",straight,l1,trips,roads,tree" placeholder:"KIND" help:"The real metric: straight, l1, trips (the log's own distances), roads or tree. Default: the best at hand."`
}

func (f *scopeFlags) check() error {
	const widestCell, mostScopes = 1_000_000, 1000
	isEmpty := func(given bool, length int) bool { return given && length == 0 }
	switch {
	case f.Limit != nil && *f.Limit < 1:
		return errors.New("--limit must be at least 1")
	case f.Cell != nil && (*f.Cell < 1 || *f.Cell > widestCell):
		return fmt.Errorf("--cell must be between 1 and %d", widestCell)
	case isEmpty(f.Wait != nil, len(f.Wait)) || isEmpty(f.Speed != nil, len(f.Speed)) || isEmpty(f.Notice != nil, len(f.Notice)):
		return errors.New("--wait, --speed and --notice need a value")
	case f.Speed == nil && f.Wait == nil && f.Notice != nil:
		return errors.New("--notice belongs to the street model; add --speed KMH or --wait")
	case max(1, len(f.Speed))*max(1, len(f.Wait))*max(1, len(f.Notice)) > mostScopes:
		return fmt.Errorf("--wait, --speed and --notice may have up to %d combinations", mostScopes)
	}
	for _, scope := range f.scopes(&replay.Trace{}) {
		if err := engine.CheckScope(scope); err != nil {
			return err
		}
	}
	return nil
}

// scopes returns one for each combination of a speed, a wait and a notice. The trace tells what its clock showed at an instant.
func (f *scopeFlags) scopes(trace *replay.Trace) (all []replay.Scope) {
	const bookedAhead = span(10 * replay.Minute)
	onClock := f.From != nil && !f.From.instant || f.Until != nil && !f.Until.instant
	s := replay.Scope{
		From: f.From.on(trace, onClock), Until: f.Until.on(trace, onClock), OnClock: onClock,
		Limit: valueOf(f.Limit), Cell: valueOf(f.Cell), Ground: f.Ground,
		Timed: f.Timed, Reposition: f.Reposition, Scatter: f.Wait != nil,
	}
	if f.Scatter != nil {
		s.Scatter = *f.Scatter
	}
	speeds, notices := f.Speed, f.Notice
	if f.Wait != nil && speeds == nil {
		speeds = []speed{{fromLog: true}}
	}
	if f.Wait == nil && speeds != nil && notices == nil {
		notices = []span{bookedAhead}
	}
	for _, speed := range orDefault(speeds) {
		for _, wait := range orDefault(f.Wait) {
			for _, notice := range orDefault(notices) {
				s.Speed = speed.kmh
				s.LogSpeed = speed.fromLog
				s.Wait = replay.Time(wait)
				s.Notice = replay.Time(notice)
				all = append(all, s)
			}
		}
	}
	return all
}
