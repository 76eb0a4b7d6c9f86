package main

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"slices"

	"example.com/replay/db"
	"example.com/replay/reports"
)

type mergeCmd struct {
	Databases []string `arg:"" name:"database" help:"Databases to copy from, of any release. They are not changed."`
}

func (*mergeCmd) Help() string {
	return `Adds the traces and runs that the database named by --db does not have yet. Each source is added whole or not at all. Merging the same source twice changes nothing.

Example:

	replay merge shard-*.db --db all.db`
}

func (c *mergeCmd) Run(a *app) error {
	var all []reports.MergeSummary
	for _, path := range c.Databases {
		source, errSource := os.Stat(path)
		if errSource != nil {
			return fmt.Errorf("%s: no such database to merge", path)
		}
		if target, err := os.Stat(a.dbPath); err == nil && os.SameFile(source, target) {
			a.say("%s is the database to merge into, and is passed over.", path)
			continue
		}
		merged, err := a.merge(path)
		if err != nil {
			return err
		}
		for _, name := range slices.Sorted(maps.Keys(merged.Renamed)) {
			a.say("The trace %s of %s is called %s here.", name, path, merged.Renamed[name])
		}
		for _, name := range merged.OtherUnit {
			a.say("The trace %s has another unit of distance in %s. It keeps its own here, and each run keeps its costs.", name, path)
		}
		all = append(all, reports.MergeSummary{Database: path, Traces: merged.Traces, Runs: merged.Runs, Known: merged.Known})
	}
	return reports.Merges(a.stdout, a.format, all)
}

func (a *app) merge(path string) (merged db.Merged, err error) {
	source, err := db.OpenReadOnly(a.ctx, path)
	if err != nil {
		return merged, err
	}
	defer func() { err = cmp.Or(err, source.Close()) }()
	target, err := a.writer()
	if err != nil {
		return merged, err
	}
	return target.Merge(a.ctx, source)
}
