package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"example.com/replay"
	"example.com/replay/db"
	"example.com/replay/engine"
	"example.com/replay/importers"
)

// input reads the trace and the files that go with it.
func (c *runCmd) input(a *app, side *importers.SideFiles) (in engine.Input, err error) {
	if c.Tree != "" {
		if in.Tree, err = side.Tree(a.ctx, c.Tree); err != nil {
			return in, err
		}
	}
	if c.Roads != "" {
		if in.Roads, err = side.Roads(a.ctx, c.Roads); err != nil {
			return in, err
		}
	}
	if in.Trace, err = c.trace(a); err != nil {
		return in, err
	}
	switch {
	case c.Places == "":
	case in.Roads != nil && !in.Trace.Named:
		err = side.LocateRoads(a.ctx, in.Roads, c.Places)
	case in.Roads != nil || in.Trace.ID != 0: // otherwise the import has done it
		err = side.Locate(a.ctx, in.Trace, c.Places)
	}
	if err == nil {
		err = side.FitRoads(in.Trace)
	}
	if err == nil && c.Start != "" {
		in.Start, err = side.Start(a.ctx, c.Start, in.Trace.Space)
	}
	in.Memory = c.memory(0)
	in.Jobs = c.Jobs
	in.Policies = c.registry(&sharedWriter{to: a.stderr})
	return in, err
}

// memory returns how many more bytes large tables may take, beside those that
// hold so many already.
func (c *runCmd) memory(held int64) int64 {
	if c.Memory == 0 {
		return freeMemory()
	}
	return max(1, c.Memory<<20-held)
}

// tell says how the side files were read.
func (a *app) tell(side *importers.SideFiles) {
	for _, line := range side.Chosen {
		a.say("%s", line)
	}
	for _, warning := range side.Warnings {
		a.say("warning: %s", warning)
	}
}

// trace reads the files, or else loads the trace of that name, or else reads the
// folder of that name.
func (c *runCmd) trace(a *app) (*replay.Trace, error) {
	name, places := c.Sources[0], c.Places
	if c.Roads != "" {
		places = "" // they may be the roads' nodes
	}
	info, statErr := os.Stat(name)
	if len(c.Sources) > 1 || name == "-" || statErr == nil && !info.IsDir() {
		return c.read(a, c.Sources, places)
	}
	trace, err := a.loadTrace(name)
	readsFiles := c.parsingArgs() != nil || c.Strict || c.Rejects != "" || c.nameFlags != nameFlags{}
	switch {
	case err != nil && !errors.Is(err, db.ErrNotFound):
		return nil, err
	case statErr == nil && (err != nil || filepath.Clean(trace.Source) == filepath.Clean(name)): // the folder may have gained files
		return c.read(a, c.Sources, places)
	case err != nil:
		return nil, fmt.Errorf("%s: no such file, and no such trace in %s; `replay list` shows the stored ones", name, a.dbPath)
	case readsFiles:
		return nil, usageError{fmt.Errorf("%s is a stored trace, and the flags for reading a file do not apply to it; name the file instead", name)}
	}
	trace.DistanceUnit = cmp.Or(c.DistanceUnit.metres, trace.DistanceUnit)
	return trace, nil
}

// inputs returns the arguments that name a run's data.
func (c *runCmd) inputs() []string {
	args := slices.Concat(c.Sources, c.parsingArgs(), c.unitArgs())
	for _, flag := range [][2]string{
		{"--name", c.Name}, {"--places", c.Places},
		{"--tree", c.Tree}, {"--roads", c.Roads}, {"--start", c.Start},
	} {
		args = appendFlag(args, flag[0], flag[1])
	}
	for _, p := range c.Program {
		args = append(args, "--program", p.name+"="+p.command)
	}
	if c.Directed {
		args = append(args, "--directed")
	}
	return args
}
