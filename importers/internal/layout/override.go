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
	rows   []table.Row
	serial int64
	unit   float64
	doubts map[*Column]string // about columns that won a tie
	given  map[string]*Column // by role; nil for one that is switched off
}

func position(name string) (int, bool) {
	n, err := strconv.Atoi(name)
	return n - 1, err == nil
}

// obey looks up the columns that the user has named. A role gives its column
// the role's meaning, in place of the header's.
func (f *finder) obey(columns map[string]string) error {
	f.given, f.doubts = map[string]*Column{}, map[*Column]string{}
	for _, key := range slices.Sorted(maps.Keys(columns)) {
		role, err := Role(key)
		if err != nil {
			return err
		}
		name := columns[key]
		at := slices.Index(f.Header, name)
		if at < 0 {
			at = slices.IndexFunc(f.Header, func(h string) bool { return Same(h, name) })
		}
		if n, ok := position(name); ok && at < 0 {
			if at = n; n < 0 || n >= len(f.Columns) {
				return fmt.Errorf("--column %s=%s: positions run from 1 to %d", role, name, len(f.Columns))
			}
		}
		switch {
		case at >= 0:
			f.given[role], f.Columns[at].Meaning = f.Columns[at], Mean(Words(role))
		case name == "" || strings.EqualFold(name, "none"):
			f.given[role] = nil
		default:
			return fmt.Errorf("--column %s=%s: no such column among %s", role, name, List(f.Header))
		}
	}
	return nil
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
	var best, rival *Column
	most := 0
	for _, c := range f.Columns {
		if s := score(c); s > most && !f.taken(c) {
			best, rival, most = c, nil, s
		} else if s == most && s > 0 && !f.taken(c) {
			rival = c
		}
	}
	if rival != nil {
		f.doubts[best] = fmt.Sprintf("%q was taken for %s, but %q fits as well; --column %[2]s=HEADER chooses", best.Header, roles[0], rival.Header)
	}
	return best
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

// when returns score if the condition holds, and otherwise 0.
func when(condition bool, score int) int {
	if condition {
		return score
	}
	return 0
}
