package layout

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
)

var sideNames = [2]string{"pickup", "dropoff"}

// role is something that a column can be read as.
type role struct {
	name string
	// column returns the column that has the role in a layout, or nil.
	column func(*Layout) *Column
}

// roles lists every role, in the order in which a summary shows them.
var roles = slices.Concat(
	[]role{{"path", func(l *Layout) *Column { return only(l.Shape == Path, l.Ends[0].Place) }}},
	endRoles(0),
	endRoles(1),
	[]role{
		{"duration", func(l *Layout) *Column { return l.Duration }},
		{"wait", func(l *Layout) *Column { return l.Wait }},
		{"distance", func(l *Layout) *Column { return only(l.Shape == Names, l.Distance) }},
		{"vehicle", func(l *Layout) *Column { return l.Vehicle }},
		{"occupied", func(l *Layout) *Column { return only(!l.vacantFlag, l.Occupied) }},
		{"vacant", func(l *Layout) *Column { return only(l.vacantFlag, l.Occupied) }},
		{"status", func(l *Layout) *Column { return l.Status }},
	},
)

// endRoles returns the roles of the pickup, or of the drop-off.
func endRoles(side int) []role {
	name := sideNames[side]
	inDegrees := func(l *Layout) bool { return l.Frame.Space == replay.Degrees }
	axes := func(l *Layout) (x, y *Column) {
		if l.Frame.Swapped {
			return l.Ends[side].Y, l.Ends[side].X
		}
		return l.Ends[side].X, l.Ends[side].Y
	}
	east := func(l *Layout) *Column { x, _ := axes(l); return x }
	north := func(l *Layout) *Column { _, y := axes(l); return y }
	return []role{
		{name, func(l *Layout) *Column { return only(l.Shape != Path, l.Ends[side].Place) }},
		{name + "_lat", func(l *Layout) *Column { return only(inDegrees(l), north(l)) }},
		{name + "_lon", func(l *Layout) *Column { return only(inDegrees(l), east(l)) }},
		{name + "_x", func(l *Layout) *Column { return only(!inDegrees(l), east(l)) }},
		{name + "_y", func(l *Layout) *Column { return only(!inDegrees(l), north(l)) }},
		{name + "_name", func(l *Layout) *Column { return l.Ends[side].Station }},
		{name + "_date", func(l *Layout) *Column { return l.Ends[side].Date }},
		{name + "_time", func(l *Layout) *Column { return l.Ends[side].Time }},
	}
}

// only returns v if the condition holds, and otherwise the zero value.
func only[T any](condition bool, v T) (zero T) {
	if condition {
		return v
	}
	return zero
}

// RoleNames lists what a column can be read as.
func RoleNames() []string {
	names := make([]string, len(roles))
	for i, r := range roles {
		names[i] = r.name
	}
	return names
}

// Role returns the role that name spells, whatever its case and separators. The
// roles of a pickup may go without that word, as they do for a ping.
func Role(name string) (string, error) {
	short := strings.NewReplacer("latitude", "lat", "longitude", "lon", "lng", "lon", "polyline", "path").Replace(strings.ToLower(name))
	for _, role := range RoleNames() {
		if Same(role, short) || short != "" && Same(role, "pickup"+short) {
			return role, nil
		}
	}
	return "", fmt.Errorf("unknown role %q; choose from %s", name, strings.Join(RoleNames(), ", "))
}

// eachRole visits the columns in use.
func (l *Layout) eachRole(visit func(role string, c *Column)) {
	for _, r := range roles {
		switch c := r.column(l); {
		case c == nil:
		case !l.Pings():
			visit(r.name, c)
		case !strings.HasPrefix(r.name, sideNames[1]):
			visit(strings.TrimPrefix(r.name, sideNames[0]+"_"), c)
		}
	}
}

// Mapping lists the columns in use, by role.
func (l *Layout) Mapping() []replay.Column {
	var mapping []replay.Column
	l.eachRole(func(role string, c *Column) {
		mapping = append(mapping, replay.Column{Role: role, Header: c.Label()})
	})
	return mapping
}

func (l *Layout) used() (indexes []int) {
	l.eachRole(func(_ string, c *Column) { indexes = append(indexes, c.Index) })
	for _, c := range l.conditions {
		indexes = append(indexes, c.index)
	}
	return indexes
}

// LastUsed returns the index of the rightmost column in use.
func (l *Layout) LastUsed() int { return slices.Max(l.used()) }
