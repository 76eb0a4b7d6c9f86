package importers

import (
	"context"
	"fmt"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/atlas"
	"example.com/replay/importers/internal/layout"
)

// Locate gives the named places of a trace their positions, from a table with
// coordinates, a GeoJSON file or a shapefile. unit is the metres in a unit of
// planar coordinates, or 0 to leave that to the file. It returns warnings.
func Locate(ctx context.Context, trace *replay.Trace, path string, unit float64) ([]string, error) {
	if !trace.Named {
		return nil, fmt.Errorf("%s has coordinates of its own, so --places has nothing to locate; leave it out, or choose the zone columns with --column pickup=HEADER --column dropoff=HEADER", trace.Name)
	}
	a, err := atlas.Read(ctx, path, unit)
	if err != nil {
		return nil, err
	}
	used := make([]bool, len(trace.Places))
	count := 0 // the places that rides use come first
	for _, r := range trace.Rides {
		used[r.Pickup], used[r.Dropoff], count = true, true, max(count, int(r.Pickup)+1, int(r.Dropoff)+1)
	}
	places, err := a.Locate(trace.Places[:count])
	if err != nil {
		return nil, err
	}
	trace.Places, trace.Space = places, a.Space
	var absent []string
	for i, p := range places[:count] {
		if used[i] && !p.Located {
			absent = append(absent, p.Name)
		}
	}
	if absent != nil {
		a.Warnings = append(a.Warnings, fmt.Sprintf("%s has no position for %s; a run on positions leaves out their rides", path, layout.List(absent)))
	}
	return a.Warnings, nil
}

// ParseUnit returns the metres in a unit of length: m, km, mi or ft.
func ParseUnit(name string) (float64, error) {
	if metres := layout.Metres(strings.TrimSpace(name)); metres != 0 {
		return metres, nil
	}
	return 0, fmt.Errorf("unknown unit %q; choose m, km, mi or ft", name)
}
