package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"example.com/replay"
	"example.com/replay/cmd/replay/internal/program"
	"example.com/replay/engine"
	"example.com/replay/engine/policy"
)

// sweepFlags span the runs of one call.
type sweepFlags struct {
	Taxis   fleets            `group:"Fleet" placeholder:"K" help:"Fleet sizes, such as 10,100 or 2-5. With --timed, --speed or --wait, 1.2x means 1.2 times the least fleet: the fewest taxis that can serve every ride. With --speed or --wait, 95% searches for the fleet with which each policy serves that share of the rides. Default: 10, or 1.2x with any of those flags."`
	Policy  []string          `placeholder:"P" help:"Policies to compare; 'replay policies' lists them. Default: dc,nearest. Default with --wait: dc,soonest,ahead."`
	Program []outsider        `sep:"none" placeholder:"NAME=COMMAND" help:"Add your own policy: a shell command that reads rides and answers with taxis, as JSON lines (see docs/research.md). It runs beside the policies of --policy, which may also list it as NAME or guard:NAME. May be repeated."`
	Optimum replay.Optima     `default:"both" enum:"both,tree,ground,none" placeholder:"KIND" help:"Which optimum to compute: ground (real distances), tree (distances on Double Coverage's tree), both, or none, which is fastest. Default: ${default}."`
	Gap     *gap              `placeholder:"PERCENT" help:"Save time by accepting a plan that is proven to be within this much of the optimum, such as 0.5%. Default: 0%, which is exact. Default with --wait and over 200,000 rides: 0.5%."`
	Seed    int64             `default:"1" help:"Seed for the random tree, the taxis' starting places and randomized policies."`
	Seeds   int               `default:"1" help:"Repeat each run with this many seeds, counting up from --seed."`
	Shard   *shard            `placeholder:"I/N" help:"Split the runs into N parts, and compute only part I, as in 2/8. Give each part its own --db, and join them with 'replay merge'."`
	Metric  replay.MetricKind `group:"Tree and ground" default:"" enum:",hst,mst" placeholder:"hst|mst" help:"The tree that Double Coverage runs on: hst, a random hierarchically separated tree, or mst, a minimum spanning tree. Default: hst."`
	Depth   depths            `group:"Tree and ground" placeholder:"D" xor:"shape" help:"Depths of the HST, such as 2,4,8. The value 'theory' uses the depth that the paper derives. Default: ${depth}."`
	Alpha   []float64         `group:"Tree and ground" placeholder:"A" xor:"shape" help:"Factors by which the HST's scale grows from level to level. The depth follows from this, so it replaces --depth."`
}

// check takes the number of scopes that the sweep also spans.
func (f *sweepFlags) check(scopes int) error {
	const maxRuns = 100_000
	for i, p := range f.Program {
		if slices.ContainsFunc(f.Program[:i], func(q outsider) bool { return q.name == p.name }) {
			return fmt.Errorf("two programs are called %s", p.name)
		}
	}
	var registry policy.Registry // of names alone, as a whole definition reads the program's files
	for _, p := range f.Program {
		registry = append(registry, policy.Definition{Name: p.name})
	}
	for _, name := range f.policies() {
		if _, err := registry.Lookup(name); err != nil {
			return err
		}
	}
	switch {
	case f.Seeds < 1 || f.Seeds > maxRuns/scopes/max(1, len(f.Taxis))/max(1, len(f.Depth), len(f.Alpha)):
		return fmt.Errorf("--seeds must be at least 1, and a sweep may have up to %d runs", maxRuns)
	case slices.ContainsFunc(f.Alpha, func(alpha float64) bool { return !(alpha > 1) }):
		return errors.New("--alpha must be above 1")
	case f.Optimum == replay.NoOptimum && valueOf(f.Gap) > 0:
		return errors.New("--gap says when an optimum may stop, and does not go with --optimum none")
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

// registry returns the programs. What they write to standard error goes to stderr.
func (f *sweepFlags) registry(stderr io.Writer) (all policy.Registry) {
	const patience = 20 * time.Second
	for _, p := range f.Program {
		all = append(all, program.Definition(p.name, p.command, patience, stderr))
	}
	return all
}

// params returns the cross product of the flags.
func (f *sweepFlags) params(study *engine.Study) (all []replay.Params) {
	percent := study.DefaultGap()
	if f.Gap != nil {
		percent = float64(*f.Gap)
	}
	for _, taxis := range orDefault(f.Taxis) {
		for seed := range int64(f.Seeds) {
			for _, depth := range orDefault(f.Depth) {
				for _, alpha := range orDefault(f.Alpha) {
					all = append(all, replay.Params{
						Taxis: taxis.size(study.LeastFleet()), Target: taxis.target, Seed: f.Seed + seed, Metric: f.Metric, Depth: int(depth), Alpha: alpha,
						Policies: f.policies(), Optima: f.Optimum, Gap: percent,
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
