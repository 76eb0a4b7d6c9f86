package main

import (
	"errors"

	"example.com/replay"
	"example.com/replay/db"
	"example.com/replay/importers"
	"example.com/replay/reports"
)

type generateCmd struct {
	Kind   string `arg:"" enum:"city,uniform,elevator" help:"One of: ${enum}."`
	Rides  int    `default:"10000" help:"Number of rides."`
	Seed   int64  `default:"1" help:"Seed for the rides."`
	Floors int    `default:"30" help:"Floors, for elevator."`
	Output string `placeholder:"FILE" help:"Also write the rides as CSV."`
	nameFlags
}

func (*generateCmd) Help() string {
	return `city has hot spots and rush hours. uniform has rides between random points. elevator has floors on a line, and brings its tree.

Example:

	replay generate city --rides 100000 --seed 7`
}

func (c *generateCmd) Validate() error {
	if c.Rides < 1 || c.Floors < 2 {
		return errors.New("--rides must be at least 1, and --floors at least 2")
	}
	return nil
}

func (c *generateCmd) generate() (*replay.Trace, error) {
	switch c.Kind {
	case "city":
		return importers.City(c.Rides, c.Seed)
	case "uniform":
		return importers.Uniform(c.Rides, c.Seed)
	default:
		return importers.Elevator(c.Rides, c.Floors, c.Seed)
	}
}

func (c *generateCmd) Run(a *app) error {
	trace, err := c.generate()
	if err != nil {
		return err
	}
	summary, err := c.save(a, trace, db.SaveOptions{})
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
