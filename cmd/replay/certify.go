package main

import (
	"fmt"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/reports"
)

type certifyCmd struct {
	ID      int64 `arg:"" name:"run" help:"Number of the run."`
	Explain bool  `help:"Print each step of a small run: who moves, and which altitudes change."`
}

func (*certifyCmd) Help() string {
	return `Builds the paper's dual solution from the moves of Double Coverage, checks it step by step, and prints the chain from the cost to the optimum. Exits with 1 if a link fails.

Example:

	replay certify 1`
}

func (c *certifyCmd) Run(a *app) error {
	run, err := a.loadRun(c.ID)
	if err != nil {
		return err
	}
	var certificate *replay.Certificate
	err = a.withProgress("certifying", func(func(done, total int64)) error {
		certificate, err = engine.Certify(a.ctx, run, c.Explain)
		return err
	})
	if err != nil {
		return err
	}
	if err := reports.Certificate(a.stdout, a.format, certificate); err != nil || certificate.Holds {
		return err
	}
	return fmt.Errorf("the proof of run %d does not hold", c.ID)
}
