package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/reports"
)

type certifyCmd struct {
	Runs    []idRanges `arg:"" name:"run" help:"Numbers of runs, or ranges such as 3-8."`
	Explain bool       `help:"List each step of a run of up to 200 rides: which taxis move, and which altitudes of the dual solution rise. With --format html, draw the steps."`
	Plots   string     `placeholder:"DIR" help:"Also write a picture of each step into this folder, as SVG and PDF."`
}

func (*certifyCmd) Help() string {
	return `Builds the paper's dual solution from the moves of Double Coverage, and checks it step by step. Prints the chain of inequalities that bounds Double Coverage's cost by the optimum, and exits with 1 if one of them fails. The run must be in the paper's model: without --timed, --speed or --wait.

Examples:

	replay certify 1 3-8
	replay certify 1 --explain --format html > steps.html`
}

func (c *certifyCmd) Run(a *app) error {
	runs, err := a.listRuns(c.Runs)
	if err != nil {
		return err
	}
	draws := c.Explain && a.format == reports.HTML
	if draws && len(runs) > 1 {
		return usageError{errors.New("--explain --format html draws one run; name just one")}
	}
	var all []*replay.Certificate
	var failure error
	for _, run := range runs {
		certificate, err := c.certify(a, run.ID)
		if err != nil {
			return err
		}
		all = append(all, certificate)
		if !certificate.Holds {
			failure = cmp.Or(failure, fmt.Errorf("the proof of run %d does not hold", run.ID))
		}
	}
	switch asked := slices.Concat(c.Runs...); {
	case draws && all[0].Fault == "":
		err = reports.StepsPage(a.stdout, all[0])
	case len(asked) == 1 && asked[0].First == asked[0].Last:
		err = reports.Certificate(a.stdout, a.format, all[0])
	default:
		err = reports.Certificates(a.stdout, a.format, all)
	}
	return cmp.Or(err, failure)
}

func (c *certifyCmd) certify(a *app, id int64) (certificate *replay.Certificate, err error) {
	run, err := a.loadRun(id)
	if err != nil {
		return nil, err
	}
	err = a.withProgress("certifying", func(func(done, total int64)) error {
		certificate, err = engine.Certify(a.ctx, run, c.Explain || c.Plots != "")
		return err
	})
	if err != nil {
		return nil, err
	}
	if c.Plots != "" && certificate.Fault == "" {
		files := reports.StepPlots(certificate)
		if _, err := a.writeFiles(c.Plots, files); err != nil {
			return nil, err
		}
		a.say("Wrote steps 0 to %d into %s, as SVG and PDF.", len(files)/2-1, c.Plots)
	}
	if !c.Explain {
		certificate.Steps = nil
		withoutDetail(run)
	}
	return certificate, nil
}
