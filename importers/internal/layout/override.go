package layout

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/replay/importers/internal/table"
)

// finder works out a layout from a sample of rows.
type finder struct {
	*Layout
	table   *table.Table
	rows    []table.Row
	options Options
	doubts  map[*Column]string // about columns that won narrowly
	given   map[string]*Column // by role; nil for one that is switched off
}

func newFinder(t *table.Table, options Options) *finder {
	return &finder{Layout: &Layout{}, table: t, options: options, given: map[string]*Column{}, doubts: map[*Column]string{}}
}

func position(name string) (int, bool) {
	n, err := strconv.Atoi(name)
	return n - 1, err == nil
}

// obey looks up the columns that the user has named. A role gives its column
// the role's meaning, in place of the header's.
func (f *finder) obey(columns map[string]string) error {
	for _, key := range slices.Sorted(maps.Keys(columns)) {
		role, err := Role(key)
		if err != nil {
			return err
		}
		name := columns[key]
		at, err := f.locate(name, len(f.Columns))
		switch {
		case at >= 0:
			f.given[role] = f.Columns[at]
			f.Columns[at].Meaning = Mean(Words(role))
		case name == "" || strings.EqualFold(name, "none"):
			f.given[role] = nil
		default:
			return fmt.Errorf("--column %s=%s: %w", role, name, err)
		}
	}
	return nil
}

// locate returns the column that a header, or a position from 1, stands for in a table of some width; or -1.
func (f *finder) locate(name string, width int) (int, error) {
	at := slices.Index(f.Header, name)
	if at < 0 {
		at = slices.IndexFunc(f.Header, func(h string) bool { return Same(h, name) })
	}
	n, isPosition := position(name)
	switch {
	case at >= 0:
		return at, nil
	case !isPosition:
		return -1, fmt.Errorf("no such column among %s", List(f.Header))
	case n < 0 || n >= width:
		return -1, fmt.Errorf("positions run from 1 to %d", width)
	}
	return n, nil
}

// choose returns the column that the user gave for one of the roles. Otherwise
// it returns the first with the highest positive score among those that have no
// role yet, or nil.
func (f *finder) choose(score func(*Column) int, roles ...string) *Column {
	for _, role := range roles {
		if c, ok := f.given[role]; ok {
			return c
		}
	}
	best, rival := Best(f.Columns, func(c *Column) int {
		if f.taken(c) {
			return 0
		}
		return score(c)
	})
	if rival != nil {
		f.doubt(best, rival, roles[0])
	}
	return best
}

// doubt notes a close choice, for a warning if the column ends up in use.
func (f *finder) doubt(chosen, rival *Column, role string) {
	f.doubts[chosen] = fmt.Sprintf("%q was taken for %s, but %q fits as well; --column %[2]s=HEADER chooses", chosen.Label(), role, rival.Label())
}

func (f *finder) warn(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

func (f *finder) taken(c *Column) bool {
	for _, given := range f.given {
		if given == c {
			return true
		}
	}
	return false
}

// named reports whether the user gave a column for any of the roles.
func (f *finder) named(roles ...string) bool {
	return slices.ContainsFunc(roles, func(role string) bool { return f.given[role] != nil })
}
