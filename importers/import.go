// Package importers turns files and generators into traces.
package importers

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
)

// Limits on a trace, well above real use.
const (
	maxRides    = 50_000_000
	maxPlaces   = 2_000_000
	maxNameSize = 1000
)

// Options holds the settings of [Import]. The zero value detects everything.
type Options struct {
	// Name is the trace's name; by default, that of the first file, with "+N" for N more.
	Name string
	// Columns maps roles, such as "pickup_lat", to a header, a position counted
	// from 1, or "none".
	Columns  map[string]string
	NoHeader bool
	// DateOrder is "mdy", "dmy" or "ymd", for dates such as 01/02/2024.
	DateOrder string
	// CoordinateUnit is the metres in a unit of planar coordinates.
	CoordinateUnit float64
	// Radius is how many metres from the middle of the rides a point may lie.
	// By default that is 100 km, or more for rides that are spread widely.
	Radius float64
	// Strict makes the first row that would be skipped an error.
	Strict bool
	// Reject, if not nil, is called for each row that is skipped.
	Reject func(Rejected) error
	// Stdin is what the path "-" reads.
	Stdin io.Reader
	// Progress, if not nil, is told how many bytes of the files have been read.
	Progress func(done, total int64)
}

// Rejected is a row that did not become a ride.
type Rejected struct {
	File   string
	Line   int
	Reason string
	Row    string // as written; for a far ride or a binary file, the values read
}

// Roles lists the roles that [Options.Columns] takes.
func Roles() []string { return layout.RoleNames() }

// CheckRole returns an error if role is not one that [Options.Columns] takes.
func CheckRole(role string) error {
	_, err := layout.Role(role)
	return err
}

// Import reads ride logs as one trace. Every row becomes a ride or is counted
// under a reason.
func Import(ctx context.Context, paths []string, options Options) (*replay.Trace, error) {
	if len(paths) == 0 {
		return nil, errors.New("no file to import")
	}
	c, err := newCollector(options)
	if err != nil {
		return nil, err
	}
	content := sha256.New()
	opener := table.Opener{Stdin: options.Stdin, Content: content, Progress: byteCounter(paths, options.Progress), Ignored: func(name string) {
		c.trace.Warnings = append(c.trace.Warnings, name+" was not read")
	}}
	for i, path := range paths {
		if slices.ContainsFunc(paths[:i], func(earlier string) bool { return filepath.Clean(earlier) == filepath.Clean(path) }) {
			return nil, fmt.Errorf("%s: is named twice, which would double its rides", path)
		}
		if err := opener.Each(ctx, path, func(t *table.Table) error { return c.read(ctx, t) }); err != nil {
			return nil, err
		}
	}
	trace := c.trace
	trace.Name, trace.Source = cmp.Or(options.Name, nameOfAll(paths)), strings.ToValidUTF8(strings.Join(paths, ", "), "?")
	if err := c.finish(); err != nil {
		return nil, err
	}
	seal(trace, content)
	return trace, ctx.Err()
}

func byteCounter(paths []string, progress func(done, total int64)) func(int) {
	if progress == nil {
		return nil
	}
	var total int64
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			total += info.Size()
		}
	}
	var done atomic.Int64
	return func(bytes int) { progress(done.Add(int64(bytes)), total) }
}

func nameOfAll(paths []string) string {
	if len(paths) > 1 {
		return fmt.Sprintf("%s+%d", nameOf(paths[0]), len(paths)-1)
	}
	return nameOf(paths[0])
}

// nameOf returns a file's name without its folder and extensions.
func nameOf(path string) string {
	name := strings.ToValidUTF8(filepath.Base(path), "?")
	if path == table.Stdin {
		return "stdin"
	}
	for ext := filepath.Ext(name); ext != name && slices.Contains(table.Extensions, strings.ToLower(ext)); ext = filepath.Ext(name) {
		name = strings.TrimSuffix(name, ext)
	}
	return name
}

// read adds the rows of one table.
func (c *collector) read(ctx context.Context, t *table.Table) error {
	l, err := layout.Detect(t, layout.Options{Columns: c.options.Columns, NoHeader: c.options.NoHeader, CoordinateUnit: c.options.CoordinateUnit})
	if err != nil {
		return err
	}
	if err := c.begin(t.Name, l); err != nil {
		return err
	}
	return tripRows(t, l, int32(len(c.tables)-1), c.dates, c.trace.DistanceUnit)(ctx, c.take)
}
