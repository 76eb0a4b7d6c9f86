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
	Tree   string `required:"" placeholder:"FILE" help:"The tree: a CSV with the columns node,parent,weight."`
	Taxis  int    `required:"" placeholder:"K" help:"Size of the fleet."`
	At     string `default:"vertices" enum:"vertices,leaves" placeholder:"vertices|leaves" help:"Where rides may start and end: at any vertex, or only at leaves. Default: ${default}."`
	Rounds int    `default:"100" help:"With --name: how many times the stored trace repeats the worst cycle of rides."`
	Memory int64  `placeholder:"MB" help:"Memory limit. A tree and fleet that need more are refused. Default: the free memory."`
	nameFlags
}

func (*ratioCmd) Help() string {
	return `Finds the cycle of rides on which Double Coverage does worst against the optimum, and checks a proof that no sequence is worse. The tree and the fleet must be small. With --name, the worst case is stored as a trace that you can run.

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
