package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/alecthomas/kong"
	"github.com/willabides/kongplete"

	"example.com/replay"
	"example.com/replay/importers"
	"example.com/replay/reports"
)

// The exit codes.
const (
	exitOK          = 0
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

const defaultDB = "replay.db"

type cli struct {
	DB      string           `default:"${db}" env:"REPLAY_DB" help:"The SQLite file that holds traces and runs. The first command that stores something creates it. Default: ${db}." placeholder:"FILE"`
	Format  reports.Format   `default:"" enum:",table,markdown,csv,json,html,latex" placeholder:"FORMAT" help:"Output format: table, markdown, csv, json, html or latex. Default: table. With report --output, the file's extension sets the default."`
	Version kong.VersionFlag `help:"Print the version."`

	Run        runCmd        `cmd:"" help:"Replay rides under several policies, and compare them with the optimum."`
	Report     reportCmd     `cmd:"" help:"Print stored runs, without computing them again."`
	Import     importCmd     `cmd:"" help:"Read ride logs, and store them as a trace."`
	Generate   generateCmd   `cmd:"" help:"Make up rides, and store them as a trace."`
	List       listCmd       `cmd:"" help:"List the stored traces."`
	Show       showCmd       `cmd:"" help:"Describe a stored trace."`
	Remove     removeCmd     `cmd:"" help:"Remove a trace and its runs, or single runs."`
	Policies   policiesCmd   `cmd:"" help:"List the policies, with their guarantees."`
	Certify    certifyCmd    `cmd:"" help:"Check the paper's proof of Double Coverage's bound on a run."`
	Bounds     boundsCmd     `cmd:"" help:"Print the paper's bounds on the competitive ratio."`
	Ratio      ratioCmd      `cmd:"" help:"Compute Double Coverage's exact competitive ratio on a tree."`
	Merge      mergeCmd      `cmd:"" help:"Copy the traces and runs of other databases into this one."`
	Export     exportCmd     `cmd:"" help:"Write a run's input and every taxi's drives as CSV."`
	Completion completionCmd `cmd:"" help:"Print a script for shell completion."`
}

const description = `Replays a log of taxi rides under Double Coverage and other dispatch policies. Compares how far each policy drives empty with the optimum, which is the best plan if all rides are known in advance.

A trace is a log that has been imported. A run is one replay of a trace with one fleet. Both are stored in a database. "The paper" is Online k-Taxi via Double Coverage and Time-Reverse Primal-Dual, by Buchbinder, Coester and Naor.

Example:

	replay run rides.csv --taxis 10,100`

// usageError is a wrong call, as opposed to a failure.
type usageError struct{ error }

// finished is how kong's request to exit, after printing help, unwinds.
type finished struct{}

// run carries out a command line, and returns the exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{ctx: ctx, stdin: stdin, stdout: stdout, stderr: stderr}
	err := a.execute(args)
	if err == nil {
		return exitOK
	}
	if ctx.Err() != nil {
		a.say("replay: interrupted; nothing partial was stored%s", a.resumption)
		return exitInterrupted
	}
	a.say("replay: %v", err)
	if errors.As(err, new(usageError)) {
		return exitUsage
	}
	return exitFailure
}

func (a *app) execute(args []string) (err error) {
	defer func() {
		if cause := recover(); cause != nil && cause != (finished{}) {
			err = fmt.Errorf("internal error: %v", cause)
		}
		if a.db != nil {
			err = cmp.Or(err, a.db.Close())
		}
	}()
	var flags cli
	parser, err := newParser(&flags, kong.Writers(a.stdout, a.stderr), kong.Exit(func(int) { panic(finished{}) }))
	if err != nil {
		return err
	}
	kongplete.Complete(parser) // does nothing unless a shell is asking
	if len(args) == 0 {
		return usageError{errors.New("no command; try `replay run FILE`, or `replay --help`")}
	}
	if args[0] == "help" {
		args = slices.Concat(args[1:], []string{"--help"})
	}
	command, err := parser.Parse(args)
	if err != nil {
		return usageError{fmt.Errorf("%w (see --help)", err)}
	}
	if timesGiven(command, "db") > 1 {
		return usageError{errors.New("--db is given twice; a command works on one database")}
	}
	a.dbPath = flags.DB
	a.format = cmp.Or(flags.Format, flags.Report.formatOfOutput(), reports.Table)
	a.stdout = sized(a.stdout)
	return command.Run(a)
}

func timesGiven(command *kong.Context, flag string) (n int) {
	for _, step := range command.Path {
		if step.Flag != nil && step.Flag.Name == flag && !step.Resolved {
			n++
		}
	}
	return n
}

func newParser(flags *cli, options ...kong.Option) (*kong.Kong, error) {
	return kong.New(flags, append(options,
		kong.Name("replay"),
		kong.Description(description),
		kong.Vars{"db": defaultDB, "depth": strconv.Itoa(replay.DefaultDepth), "version": version(), "roles": strings.Join(importers.Roles(), ", ")},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true, WrapUpperBound: 100}),
		kong.KindMapper(reflect.Int, kong.MapperFunc(decimalInt)),
		kong.KindMapper(reflect.Int64, kong.MapperFunc(decimalInt)),
		kong.TypeMapper(reflect.TypeFor[time.Duration](), kong.MapperFunc(lengthOfTime)),
	)...)
}

// lengthOfTime reads a duration as --wait does, so that 90min is one.
func lengthOfTime(c *kong.DecodeContext, target reflect.Value) error {
	token, err := c.Scan.PopValue("duration")
	if err != nil {
		return err
	}
	duration, err := replay.ParseDuration(token.String())
	if err != nil {
		return fmt.Errorf("expected a length of time with its unit, such as 3h or 90min, not %q", token.Value)
	}
	target.SetInt(int64(duration))
	return nil
}

// decimalInt reads 010 as ten, where kong would take it for octal.
func decimalInt(c *kong.DecodeContext, target reflect.Value) error {
	token, err := c.Scan.PopValue("number")
	if err != nil {
		return err
	}
	n, err := strconv.ParseInt(fmt.Sprint(token.Value), 10, target.Type().Bits())
	if err != nil {
		return fmt.Errorf("expected a whole number, not %q", token.Value)
	}
	target.SetInt(n)
	return nil
}
