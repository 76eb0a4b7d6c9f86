package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/policy"
)

// sweepFlags span the runs of one call.
type sweepFlags struct {
	Taxis   fleets            `group:"Fleet" placeholder:"K" help:"Fleet sizes, such as 10,100 or 2-5. With --timed or --speed, 1.2x is 1.2 times the least fleet. Default: 10, or 1.2x."`
	Policy  []string          `default:"dc,nearest" placeholder:"P" help:"Policies to compare; see replay policies. Default: ${default}."`
	Program []outsider        `sep:"none" placeholder:"NAME=COMMAND" help:"A policy that a shell command decides, in JSON lines. It joins --policy, unless that names it or guards it. May be repeated."`
	Optimum replay.Optima     `default:"both" enum:"both,tree,ground,none" help:"Which exact optima to compute: ${enum}."`
	Seed    int64             `default:"1" help:"Seed for the tree, the start and randomized policies."`
	Seeds   int               `default:"1" help:"How many seeds to run, from --seed on."`
	Shard   *shard            `placeholder:"I/N" help:"Compute only part I of N of the sweep, from 1. Give each part its own --db, and then merge them."`
	Metric  replay.MetricKind `group:"Tree and ground" default:"" enum:",hst,mst" placeholder:"hst|mst" help:"Embed into a random HST (the default) or a minimum spanning tree."`
	Depth   depths            `group:"Tree and ground" placeholder:"D" xor:"shape" help:"Depths of the HST, or theory for the one that the paper derives. Default: ${depth}."`
	Alpha   []float64         `group:"Tree and ground" placeholder:"A" xor:"shape" help:"Ratios between the HST's scales, in place of --depth."`
}

func (f *sweepFlags) check() error {
	const maxRuns = 100_000
	for i, p := range f.Program {
		if slices.ContainsFunc(f.Program[:i], func(q outsider) bool { return q.name == p.name }) {
			return fmt.Errorf("two programs are called %s", p.name)
		}
	}
	registry := f.registry()
	for _, name := range f.policies() {
		if _, err := registry.Lookup(name); err != nil {
			return err
		}
	}
	switch {
	case f.Seeds < 1 || f.Seeds > maxRuns/max(1, len(f.Taxis))/max(1, len(f.Depth), len(f.Alpha)):
		return fmt.Errorf("--seeds must be at least 1, and a sweep may have up to %d runs", maxRuns)
	case slices.ContainsFunc(f.Alpha, func(alpha float64) bool { return !(alpha > 1) }):
		return errors.New("--alpha must be above 1")
	case f.Metric == replay.MST && (f.Depth != nil || f.Alpha != nil):
		return errors.New("--depth and --alpha shape an HST, and do not go with --metric mst")
	}
	return nil
}

// policies returns those of --policy, and each program that is not among them, guarded or not.
func (f *sweepFlags) policies() []string {
	names := slices.Clone(f.Policy)
	for _, p := range f.Program {
		if !slices.ContainsFunc(names, func(name string) bool { return strings.HasSuffix(":"+name, ":"+p.name) }) {
			names = append(names, p.name)
		}
	}
	return names
}

func (f *sweepFlags) registry() (all policy.Registry) {
	for _, p := range f.Program {
		all = append(all, p.definition)
	}
	return all
}

// params returns the cross product of the flags.
func (f *sweepFlags) params(leastFleet int) (all []replay.Params) {
	for _, taxis := range orDefault(f.Taxis) {
		for seed := range int64(f.Seeds) {
			for _, depth := range orDefault(f.Depth) {
				for _, alpha := range orDefault(f.Alpha) {
					all = append(all, replay.Params{
						Taxis: taxis.size(leastFleet), Seed: f.Seed + seed, Metric: f.Metric, Depth: int(depth), Alpha: alpha,
						Policies: f.policies(), Optima: f.Optimum,
					})
				}
			}
		}
	}
	return all
}

// orDefault stands the zero value in for an empty list.
func orDefault[T any](list []T) []T {
	if len(list) == 0 {
		return make([]T, 1)
	}
	return list
}

// valueOf returns the value of a flag, or the zero value if it was not given.
func valueOf[T any](flag *T) (v T) {
	if flag != nil {
		v = *flag
	}
	return v
}

// scopeFlags choose the rides and their ground.
type scopeFlags struct {
	Limit *int    `group:"Rides" placeholder:"N" help:"Take only the first N rides."`
	From  *moment `group:"Rides" placeholder:"TIME" help:"Take pickups from this time on, such as 2024-03-04 or \"2024-03-04 08:30\"."`
	Until *moment `group:"Rides" placeholder:"TIME" help:"Take pickups before this time."`
	Timed bool    `group:"Fleet" help:"A taxi is busy from pickup until drop-off time."`
	speedFlag
	Notice     *time.Duration    `group:"Fleet" placeholder:"10m" help:"With --speed: how long before its pickup a policy learns of a ride. Default: 10m."`
	Reposition replay.Reposition `group:"Fleet" default:"" enum:",lost,none" placeholder:"lost|none" help:"With --speed: whether the nearest free taxi drives to the pickup of a lost ride. Default: lost."`
	Cell       *int64            `group:"Tree and ground" placeholder:"METRES" help:"Width of the grid cells that coordinates are snapped to. Default: 100."`
	Ground     replay.GroundKind `group:"Tree and ground" default:"" enum:",straight,l1,trips,roads,tree" placeholder:"KIND" help:"The real metric: straight, l1, trips (the log's own distances), roads or tree. Default: the best at hand."`
}

func (f *scopeFlags) check() error {
	const widestCell = 1_000_000
	switch {
	case f.Limit != nil && *f.Limit < 1:
		return errors.New("--limit must be at least 1")
	case f.Cell != nil && (*f.Cell < 1 || *f.Cell > widestCell):
		return fmt.Errorf("--cell must be between 1 and %d", widestCell)
	case f.Speed == nil && f.Notice != nil:
		return errors.New("--notice belongs to the street model; add --speed KMH")
	}
	return cmp.Or(f.speedFlag.check(), engine.CheckScope(f.scope()))
}

func (f *scopeFlags) scope() replay.Scope {
	const usualNotice = 10 * time.Minute
	s := replay.Scope{
		From: (*replay.Time)(f.From), Until: (*replay.Time)(f.Until), Limit: valueOf(f.Limit), Cell: valueOf(f.Cell), Ground: f.Ground,
		Timed: f.Timed, Speed: valueOf(f.Speed), Reposition: f.Reposition,
	}
	if f.Speed != nil {
		s.Notice = replay.Time(cmp.Or(f.Notice, new(usualNotice)).Milliseconds())
	}
	return s
}

type speedFlag struct {
	Speed *float64 `group:"Fleet" placeholder:"KMH" help:"The street model: an empty taxi drives at this speed, and a ride that none gets to in time is lost."`
}

func (f speedFlag) check() error {
	if f.Speed != nil && *f.Speed == 0 {
		return errors.New("--speed must be above 0 km/h; taxis in a city make about 15")
	}
	return engine.CheckScope(replay.Scope{Speed: valueOf(f.Speed)})
}
