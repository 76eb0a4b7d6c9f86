package main

import (
	"errors"
	"fmt"

	"example.com/replay"
	"example.com/replay/engine"
)

// scopeFlags choose the rides, their ground and the model.
type scopeFlags struct {
	Limit   *int    `group:"Rides" placeholder:"N" help:"Use only the first N rides."`
	From    *moment `group:"Rides" placeholder:"TIME" help:"Use only rides picked up at or after this time, such as 2024-03-04 or \"2024-03-04 08:30\". Times are on the log's own clock, as in reports."`
	Until   *moment `group:"Rides" placeholder:"TIME" help:"Use only rides picked up before this time."`
	Scatter *bool   `group:"Rides" negatable:"" help:"Spread rides over the area of their zones. If the log rounds its times to 15, 30 or 60 min, also spread them over that interval. Default: on with --wait, otherwise off."`

	Timed      bool              `group:"Fleet" help:"Keep a taxi busy from pickup until drop-off. By default rides take no time, unless you pass --speed or --wait."`
	Wait       []span            `group:"Fleet" placeholder:"DURATION" help:"Let riders wait up to this long for a taxi, such as 10min or 3min,5min. A ride that no taxi reaches by then is lost. Turns on the street model; see --speed."`
	Speed      []speed           `group:"Fleet" placeholder:"KMH|log" help:"Speed of an empty taxi, in km/h. The value 'log' uses the speed of the log's rides in each hour. Turns on the street model, in which driving to a pickup takes time, and a ride that no taxi reaches in time is lost. Default with --wait: log."`
	Notice     []span            `group:"Fleet" placeholder:"DURATION" help:"In the street model, how long before its pickup time a policy learns of a ride. Default: 10min. Default with --wait: 0."`
	Reposition replay.Reposition `group:"Fleet" default:"" enum:",lost,none" placeholder:"lost|none" help:"In the street model, what happens when a ride is lost. With lost, the nearest free taxi still drives to its pickup. With none, no taxi moves. Default: lost."`

	Cell   *int64            `group:"Tree and ground" placeholder:"METRES" help:"Snap coordinates to a grid with cells this wide. Default: 100."`
	Ground replay.GroundKind `group:"Tree and ground" default:"" enum:",straight,l1,trips,roads,tree" placeholder:"KIND" help:"How to measure real distances: roads (along --roads), tree (along --tree), straight, l1 (east-west plus north-south) or trips (from the log's own distances). Default: the first of these that the input allows, but straight rather than tree with --places."`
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
