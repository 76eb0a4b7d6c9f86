package main

import (
	"cmp"
	"errors"
	"math"
	"strconv"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/importers"
	"example.com/replay/reports"
)

type ratioCmd struct {
	Tree   string `required:"" placeholder:"FILE" help:"A CSV of node,parent,weight."`
	Taxis  int    `required:"" placeholder:"K" help:"Size of the fleet."`
	At     string `default:"vertices" enum:"vertices,leaves" help:"Where rides may start and end: ${enum}."`
	Rounds int    `default:"100" help:"With --name: how often the stored trace repeats the worst cycle."`
	Memory int64  `placeholder:"MB" help:"Memory that the game may take. Default: what is free."`
	nameFlags
}

func (*ratioCmd) Help() string {
	return `Computes the worst that any sequence of rides can do to Double Coverage on one tree, and checks a potential that proves it. --name stores such a sequence as a trace.

Example:

	replay ratio --tree tree.csv --taxis 3 --at leaves --name worst
	replay run worst`
}

func (c *ratioCmd) Validate() error {
	if c.Taxis < 1 || c.Rounds < 1 || c.Memory < 0 || c.Memory > math.MaxInt64>>20 {
		return errors.New("--taxis, --rounds and --memory must be positive")
	}
	return nil
}

func (c *ratioCmd) Run(a *app) error {
	side := &importers.SideFiles{}
	tree, err := side.Tree(a.ctx, c.Tree)
	if err != nil {
		return err
	}
	var ratio *replay.ExactRatio
	err = a.withProgress("playing", func(func(done, total int64)) error {
		ratio, err = engine.Ratio(a.ctx, tree, engine.RatioOptions{Taxis: c.Taxis, AtLeaves: c.At == "leaves", Memory: cmp.Or(c.Memory<<20, freeMemory())})
		return err
	})
	if err != nil {
		return err
	}
	a.tell(side)
	if c.Name != "" {
		trace, err := importers.WorstCycle(ratio, c.Rounds)
		if err != nil {
			return err
		}
		trace.Inputs = []string{"ratio", "--tree", c.Tree, "--taxis", strconv.Itoa(c.Taxis), "--at", c.At, "--rounds", strconv.Itoa(c.Rounds)}
		if _, err := c.saveGenerated(a, trace); err != nil {
			return err
		}
		a.say("Stored %d rides as the trace %s, with its tree and start.", len(trace.Rides), trace.Name)
	}
	return reports.Ratio(a.stdout, a.format, ratio)
}
