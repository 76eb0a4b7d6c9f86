// Package importers turns files and generators into traces.
package importers

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"example.com/replay"
	"example.com/replay/importers/internal/atlas"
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
	// Where keeps only the rows that meet each of some conditions, such as "status=completed,paid" or "fleet!=south".
	Where []string
	// TimeZone, such as "America/Chicago", is the clock that times which are instants are put on.
	TimeZone string
	// DistanceUnit, if not 0, is the metres in a unit of the log's distances.
	DistanceUnit float64
	// DateOrder is "mdy", "dmy" or "ymd", for dates such as 01/02/2024.
	DateOrder string
	// CoordinateUnit is the metres in a unit of planar coordinates.
	CoordinateUnit float64
	// Radius is how many metres from the middle of the rides a point may lie.
	// By default that is 100 km, or more for rides that are spread widely.
	Radius float64
	// MaxDuration, if not 0, skips the rides that take longer.
	MaxDuration time.Duration
	// Places is a file that says where named places are; see [Locate]. It also
	// decides which columns name them.
	Places string
	// Memory is how many bytes the import may take; 0 for no bound.
	Memory int64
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

// Import reads files and folders of rides as one trace. Every row becomes a ride or is counted
// under a reason.
func Import(ctx context.Context, paths []string, options Options) (*replay.Trace, error) {
	if len(paths) == 0 {
		return nil, errors.New("no file to import")
	}
	c, err := newCollector(options)
	if err != nil {
		return nil, err
	}
	if options.Places != "" {
		if c.places, err = atlas.Read(ctx, options.Places, options.CoordinateUnit); err != nil {
			return nil, err
		}
	}
	if len(paths) > 1 {
		paths = slices.DeleteFunc(slices.Clone(paths), table.IsLitter)
	}
	content := sha256.New()
	if err := c.readAll(ctx, paths, content); err != nil {
		return nil, err
	}
	trace := c.trace
	trace.Name = cmp.Or(options.Name, nameOfAll(paths))
	trace.Source = strings.ToValidUTF8(strings.Join(paths, ", "), "?")
	if err := c.finish(ctx); err != nil {
		return nil, err
	}
	if c.zone != nil && trace.TimeZone != "" { // the same rides on another clock are another trace
		fmt.Fprintln(content, trace.TimeZone)
	}
	seal(trace, content) // without positions, which may come and go later
	if err := c.locate(); err != nil {
		return nil, err
	}
	trace.DistanceUnit = cmp.Or(options.DistanceUnit, trace.DistanceUnit)
	c.crossCheck()
	return trace, ctx.Err()
}

// readAll reads every table, and sends its bytes to content.
func (c *collector) readAll(ctx context.Context, paths []string, content io.Writer) error {
	opener := table.Opener{
		Stdin: c.options.Stdin, Content: content, Progress: byteCounter(paths, c.options.Progress),
		Rank:    c.layoutOptions().RankRides,
		Ignored: func(name string) { c.warn("%s was not read", name) },
	}
	for i, path := range paths {
		if slices.ContainsFunc(paths[:i], func(earlier string) bool { return filepath.Clean(earlier) == filepath.Clean(path) }) {
			return fmt.Errorf("%s: is named twice, which would double its rides", path)
		}
		if err := opener.Each(ctx, path, func(t *table.Table) error { return c.read(ctx, t) }); err != nil {
			return err
		}
	}
	if c.tables == nil {
		return cmp.Or(c.passedOver, errors.New("no file to import"))
	}
	return nil
}

func byteCounter(paths []string, progress func(done, total int64)) func(int) {
	if progress == nil {
		return nil
	}
	var total int64
	for _, path := range paths {
		_ = filepath.Walk(path, func(_ string, info fs.FileInfo, err error) error { // reading will report any error
			if err == nil && !info.IsDir() {
				total += info.Size()
			}
			return err
		})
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
	if path == table.Stdin {
		return "stdin"
	}
	if whole, err := filepath.Abs(path); err == nil { // so that "." has a name
		path = whole
	}
	name := strings.ToValidUTF8(filepath.Base(path), "?")
	for ext := filepath.Ext(name); ext != name && slices.Contains(table.Extensions, strings.ToLower(ext)); ext = filepath.Ext(name) {
		name = strings.TrimSuffix(name, ext)
	}
	return name
}

func (c *collector) layoutOptions() layout.Options {
	options := layout.Options{Columns: c.options.Columns, Where: c.conditions, NoHeader: c.options.NoHeader, CoordinateUnit: c.options.CoordinateUnit}
	if c.places != nil {
		options.Matches = c.places.Matches
	}
	return options
}

// read adds the rows of one table.
func (c *collector) read(ctx context.Context, t *table.Table) error {
	l, err := layout.Detect(t, c.layoutOptions())
	if err != nil {
		return c.passOver(ctx, t, err)
	}
	if err := c.begin(t.Name, l); err != nil {
		return err
	}
	rides := tripRows(t, l, int32(len(c.tables)-1), c.dates, c.trace.DistanceUnit)
	if l.Pings() {
		rides = c.pings.keep(rides, l, t.Name)
	}
	return rides(ctx, c.take)
}

// passOver returns nil for a table without rides that does no harm among others:
// an empty part, or one in an archive that has no trace of a ride's two ends,
// such as a list of stations. For any other it returns why, the cause.
func (c *collector) passOver(ctx context.Context, t *table.Table, why error) error {
	if !errors.Is(why, layout.ErrEmpty) {
		if !t.Member || !layout.IsAside(t) {
			return why
		}
		if stations, err := atlas.FromTable(ctx, t, c.options.CoordinateUnit); err == nil {
			c.stations = append(c.stations, stations)
		} else {
			c.warn("%s was not read, as it has neither rides nor places", t.Name)
		}
	}
	if c.passedOver == nil || errors.Is(c.passedOver, layout.ErrEmpty) {
		c.passedOver = why
	}
	return nil
}
