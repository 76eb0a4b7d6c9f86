package main

import (
	"errors"

	"example.com/replay"
	"example.com/replay/importers"
	"example.com/replay/reports"
)

type generateCmd struct {
	Kind   string `arg:"" enum:"city,uniform,elevator,hst-worst,tree-worst" help:"The kind of trace: ${enum}."`
	Rides  int    `default:"10000" help:"Number of rides, for city, uniform and elevator."`
	Seed   int64  `default:"1" help:"Seed for the random rides."`
	Floors int    `default:"30" help:"Number of floors, for elevator."`
	Taxis  int    `group:"Worst cases" default:"3" help:"Size of the fleet."`
	Depth  int    `group:"Worst cases" default:"2" help:"Depth of the tree."`
	Alpha  int    `group:"Worst cases" default:"16" help:"Factor by which edge lengths grow from level to level, for hst-worst."`
	Rounds int    `group:"Worst cases" default:"3" help:"How many times the sequence repeats."`
	Output string `placeholder:"FILE" help:"Also write the rides to this CSV file."`
	nameFlags
}

func (*generateCmd) Help() string {
	return `The kinds are:

	city        a day in a city with hot spots and rush hours
	uniform     rides between random points of a square
	elevator    rides between floors, stored with the line of floors as its tree
	hst-worst   the paper's worst case for Double Coverage on an HST
	tree-worst  the paper's worst case for Double Coverage on a weighted tree

A worst case is stored with its tree and the taxis' start, so 'replay run NAME' needs no flags.

Examples:

	replay generate city --rides 100000 --seed 7
	replay generate tree-worst --taxis 3 --depth 3 --rounds 5`
}

func (c *generateCmd) Validate() error {
	if min(c.Rides, c.Taxis, c.Depth, c.Rounds) < 1 || min(c.Floors, c.Alpha) < 2 {
		return errors.New("--rides, --taxis, --depth and --rounds must be at least 1, and --floors and --alpha at least 2")
	}
	return checkExtension("--output", c.Output)
}

func (c *generateCmd) generate() (*replay.Trace, error) {
	switch c.Kind {
	case "city":
		return importers.City(c.Rides, c.Seed)
	case "uniform":
		return importers.Uniform(c.Rides, c.Seed)
	case "hst-worst":
		return importers.HSTWorst(c.Taxis, c.Depth, c.Alpha, c.Rounds)
	case "tree-worst":
		return importers.TreeWorst(c.Taxis, c.Depth, c.Rounds)
	default:
		return importers.Elevator(c.Rides, c.Floors, c.Seed)
	}
}

func (c *generateCmd) Run(a *app) error {
	trace, err := c.generate()
	if err != nil {
		return err
	}
	summary, err := c.saveGenerated(a, trace)
	if err != nil {
		return err
	}
	if c.Output != "" {
		if err := a.writeFile(c.Output, reports.Log(c.Output, trace).Write); err != nil {
			return err
		}
	}
	return reports.Trace(a.stdout, a.format, summary)
}
