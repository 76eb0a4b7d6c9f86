package importers

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/atlas"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/value"
)

// Locate gives the named places of a trace their positions, from a table with
// coordinates, a GeoJSON file or a shapefile. unit is the metres in a unit of
// planar coordinates, or 0 to leave that to the file. It returns warnings.
func Locate(ctx context.Context, trace *replay.Trace, path string, unit float64) ([]string, error) {
	s := SideFiles{Unit: unit}
	err := s.Locate(ctx, trace, path)
	return s.Warnings, err
}

// Locate is [Locate].
func (s *SideFiles) Locate(ctx context.Context, trace *replay.Trace, path string) error {
	a, err := atlas.Read(ctx, path, s.Unit)
	if err != nil {
		return err
	}
	if err := locateIn(trace, a); err != nil {
		return err
	}
	s.chose(path, a.Columns)
	s.Warnings = slices.Concat(s.Warnings, a.Warnings, placeWarnings(trace, path))
	return nil
}

// placesInUse returns the places of the rides, which come before any others.
func placesInUse(trace *replay.Trace) []replay.Place {
	last := int32(-1)
	for _, r := range trace.Rides {
		last = max(last, r.Pickup, r.Dropoff)
	}
	return trace.Places[:last+1]
}

func locateIn(trace *replay.Trace, a *atlas.Atlas) error {
	if !trace.Named {
		return fmt.Errorf("%s has coordinates of its own, so --places has nothing to locate; leave it out, or choose the zone columns with --column pickup=HEADER --column dropoff=HEADER", trace.Name)
	}
	places, err := a.Locate(placesInUse(trace))
	if err == nil {
		trace.Places = places
		trace.Space = a.Space
	}
	return err
}

// placeWarnings points out the places in use that have no position, or one far
// from the others.
func placeWarnings(trace *replay.Trace, file string) (warnings []string) {
	var absent, far []string
	var points []replay.Point
	places := placesInUse(trace)
	for _, p := range places {
		if p.Located {
			points = append(points, p.At)
		} else {
			absent = append(absent, p.Name)
		}
	}
	if absent != nil {
		warnings = append(warnings, fmt.Sprintf("%s has no position for %s; a run on positions leaves out their rides", file, layout.List(absent)))
	}
	if len(points) < 3 || trace.Space == replay.Plane {
		return warnings
	}
	r := rulerAt(median(points), trace.Space)
	radius := max(leastRadius, 10*quantile(points, 2, r.distance))
	for _, p := range places {
		if p.Located && r.distance(p.At) > radius {
			far = append(far, p.Name)
		}
	}
	if far != nil {
		warnings = append(warnings, fmt.Sprintf("%s puts %s over %.0f km from the other places, and their rides count at that length; remove them from it to leave those rides out",
			file, layout.List(far), radius/1000))
	}
	return warnings
}

// tidyPlaces drops the places that only skipped rides had. With a file of places,
// it gives each number that file's spelling, so that 5379.1 is 5379.10.
func (c *collector) tidyPlaces() error {
	trace := c.trace
	if !trace.Named {
		return nil
	}
	used := make([]bool, len(trace.Places))
	for _, r := range trace.Rides {
		used[r.Pickup] = true
		used[r.Dropoff] = true
	}
	if c.places != nil {
		spellings, err := c.places.Spellings(trace.Places)
		if err != nil {
			return err
		}
		for i, spelling := range spellings {
			if value.AsNumber(spelling) != "" {
				trace.Places[i].Name = spelling
			}
		}
	}
	var kept []replay.Place
	numbers, renumbered := map[string]int32{}, make([]int32, len(used))
	for i, p := range trace.Places {
		if _, known := numbers[p.Name]; used[i] && !known {
			numbers[p.Name] = int32(len(kept))
			kept = append(kept, p)
		}
		renumbered[i] = numbers[p.Name]
	}
	for i := range trace.Rides {
		r := &trace.Rides[i]
		r.Pickup = renumbered[r.Pickup]
		r.Dropoff = renumbered[r.Dropoff]
	}
	trace.Places = kept
	if c.places == nil {
		c.warnOfSpellings()
	}
	return nil
}

// warnOfSpellings points out names that differ only in their case or their zeros.
func (c *collector) warnOfSpellings() {
	firsts := map[string]string{}
	for _, p := range c.trace.Places {
		form := value.Loose(p.Name)
		if first, known := firsts[form]; known {
			c.warn("names such as %q and %q were taken for two places; if they are one, spell them alike, or pass --places", first, p.Name)
			return
		}
		firsts[form] = p.Name
	}
}

// locate takes the positions from the file of places or, without one, from the
// lists of stations that came with the rides. Of those, the first to have a
// station gives its position.
func (c *collector) locate() error {
	trace, lists := c.trace, c.stations
	if c.places != nil {
		lists = append([]*atlas.Atlas{c.places}, lists...)
	}
	var read []string
	for _, a := range lists {
		earlier, space := trace.Places, trace.Space
		switch {
		case a == c.places:
			if err := locateIn(trace, a); err != nil {
				return err
			}
		case c.places != nil || read != nil && a.Space != space || locateIn(trace, a) != nil:
			c.warn("%s was not used for the positions of the places", a.Name())
			continue
		}
		var moved []string
		for i, p := range earlier[:len(placesInUse(trace))] {
			if p.Located && trace.Places[i].Located && rulerAt(p.At, space).distance(trace.Places[i].At) > 300 {
				moved = append(moved, p.Name)
			}
			if p.Located {
				trace.Places[i] = p
			}
		}
		if moved != nil {
			c.warn("%s puts %s elsewhere than %s, whose positions were kept; if the codes were used again, import the files apart", a.Name(), layout.List(moved), read[0])
		}
		for _, column := range a.Columns {
			column.Role = "places_" + column.Role
			if !slices.Contains(trace.Columns, column) {
				trace.Columns = append(trace.Columns, column)
			}
		}
		trace.Warnings = append(trace.Warnings, a.Warnings...)
		read = append(read, a.Name())
	}
	if read != nil && c.places == nil {
		c.warn("the positions of the places were taken from %s", strings.Join(read, ", "))
	}
	if read != nil {
		trace.Warnings = append(trace.Warnings, placeWarnings(trace, strings.Join(read, ", "))...)
	}
	return nil
}

// ParseUnit returns the metres in a unit of length: m, km, mi or ft.
func ParseUnit(name string) (float64, error) {
	if metres := layout.Metres(strings.TrimSpace(name)); metres != 0 {
		return metres, nil
	}
	return 0, fmt.Errorf("unknown unit %q; choose m, km, mi or ft", name)
}
