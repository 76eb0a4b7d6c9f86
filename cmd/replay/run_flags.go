package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"example.com/replay"
)

// sweepFlags span the runs of one call.
type sweepFlags struct {
	Taxis   []int             `group:"Fleet" placeholder:"K" help:"Fleet sizes. Default: 10."`
	Optimum replay.Optima     `default:"tree" enum:"tree,none" help:"Which exact optima to compute: ${enum}."`
	Seed    int64             `default:"1" help:"Seed for the tree, the start and randomized policies."`
	Metric  replay.MetricKind `group:"Tree and ground" default:"" enum:",hst,mst" placeholder:"hst|mst" help:"Embed into a random HST (the default) or a minimum spanning tree."`
	Depth   []depth           `group:"Tree and ground" placeholder:"D" xor:"shape" help:"Depths of the HST, or theory for the one that the paper derives. Default: 8."`
	Alpha   *float64          `group:"Tree and ground" placeholder:"A" xor:"shape" help:"Ratio between the HST's scales, in place of --depth."`
}

func (f *sweepFlags) check() error {
	below1 := func(n int) bool { return n < 1 }
	switch {
	case slices.ContainsFunc(f.Taxis, below1):
		return errors.New("--taxis must be at least 1")
	case f.Alpha != nil && !(*f.Alpha > 1):
		return errors.New("--alpha must be above 1")
	case f.Metric == replay.MST && (f.Depth != nil || f.Alpha != nil):
		return errors.New("--depth and --alpha shape an HST, and do not go with --metric mst")
	}
	return nil
}

// params returns the cross product of the flags.
func (f *sweepFlags) params() (all []replay.Params) {
	for _, taxis := range orDefault(f.Taxis) {
		for _, depth := range orDefault(f.Depth) {
			all = append(all, replay.Params{Taxis: taxis, Seed: f.Seed, Metric: f.Metric, Depth: int(depth), Alpha: valueOf(f.Alpha), Optima: f.Optimum})
		}
	}
	return all
}

// depth is a number, or "theory".
type depth int

func (d *depth) UnmarshalText(text []byte) error {
	n, err := strconv.Atoi(string(text))
	if *d = depth(n); string(text) == "theory" {
		*d = replay.TheoryDepth
	} else if err != nil || n < 1 {
		return fmt.Errorf("expected a depth of at least 1, or theory, not %q", text)
	}
	return nil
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
	Limit  *int              `group:"Rides" placeholder:"N" help:"Take only the first N rides."`
	From   *moment           `group:"Rides" placeholder:"TIME" help:"Take pickups from this time on, such as 2024-03-04 or \"2024-03-04 08:30\"."`
	Until  *moment           `group:"Rides" placeholder:"TIME" help:"Take pickups before this time."`
	Cell   *int64            `group:"Tree and ground" placeholder:"METRES" help:"Width of the grid cells that coordinates are snapped to. Default: 100."`
	Ground replay.GroundKind `group:"Tree and ground" default:"" enum:",straight,l1,trips,roads,tree" placeholder:"KIND" help:"The real metric: straight, l1, trips (the log's own distances), roads or tree. Default: the best at hand."`
}

func (f *scopeFlags) check() error {
	const widestCell = 1_000_000
	switch {
	case f.Limit != nil && *f.Limit < 1:
		return errors.New("--limit must be at least 1")
	case f.Cell != nil && (*f.Cell < 1 || *f.Cell > widestCell):
		return fmt.Errorf("--cell must be between 1 and %d", widestCell)
	}
	return nil
}

func (f *scopeFlags) scope() replay.Scope {
	return replay.Scope{From: (*replay.Time)(f.From), Until: (*replay.Time)(f.Until), Limit: valueOf(f.Limit), Cell: valueOf(f.Cell), Ground: f.Ground}
}

// moment is a time on the command line.
type moment replay.Time

func (m *moment) UnmarshalText(text []byte) error {
	for _, separator := range []string{" ", "T"} {
		for _, clock := range []string{"", separator + "15:04", separator + "15:04:05", separator + "15:04:05Z07:00"} {
			if t, err := time.Parse(time.DateOnly+clock, string(text)); err == nil {
				*m = moment(t.UnixMilli())
				return nil
			}
		}
	}
	return fmt.Errorf("expected a time such as 2024-03-04 or \"2024-03-04 08:30\", not %q", text)
}
