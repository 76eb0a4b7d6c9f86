package importers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
)

// tally counts rows of some kind, and remembers the first few.
type tally struct {
	count int
	first []origin
}

func (t *tally) note(at origin) {
	const remembered = 5
	t.count++
	if len(t.first) < remembered || at.compare(t.first[remembered-1]) < 0 {
		i, _ := slices.BinarySearchFunc(t.first, at, origin.compare)
		t.first = slices.Insert(t.first, i, at)[:min(t.count, remembered)]
	}
}

func (c *collector) where(at origin) string {
	return c.tables[at.table] + ":" + strconv.Itoa(int(at.line))
}

// lines lists the first lines of a tally, with their file if there are several.
func (c *collector) lines(t *tally) []string {
	var lines []string
	for _, at := range t.first {
		if len(c.tables) > 1 {
			lines = append(lines, c.where(at))
		} else {
			lines = append(lines, strconv.Itoa(int(at.line)))
		}
	}
	return lines
}

func (c *collector) warn(format string, args ...any) {
	c.trace.Warnings = append(c.trace.Warnings, fmt.Sprintf(format, args...))
}

// warnOf adds a warning about the rides of a tally, if there are any.
// The format completes "N of the rides ...", and has both forms of its verbs for [replay.Agree].
func (c *collector) warnOf(t *tally, format string, args ...any) {
	if t.count > 0 {
		what := fmt.Sprintf(replay.Agree(t.count, format), args...)
		c.warn("%d of the rides %s (first at line %s)", t.count, what, strings.Join(c.lines(t), ", "))
	}
}

func (c *collector) skip(at origin, why reason, text func() string) error {
	if c.skipped[why] == nil {
		c.skipped[why] = &tally{}
	}
	c.skipped[why].note(at)
	if !why.isFault() {
		return nil
	}
	if c.options.Reject != nil {
		if err := c.options.Reject(Rejected{File: c.tables[at.table], Line: int(at.line), Reason: string(why), Row: text()}); err != nil {
			return err
		}
	}
	if c.options.Strict {
		return fmt.Errorf("%s: %s; without --strict the row would be skipped and counted", c.where(at), why)
	}
	return nil
}

// account writes the skipped rows into the trace, the most common reason first.
func (c *collector) account() {
	for why, t := range c.skipped {
		skip := replay.Skip{Reason: string(why), Count: t.count}
		if why.isFault() {
			skip.First = c.lines(t)
		}
		c.trace.Skipped = append(c.trace.Skipped, skip)
	}
	slices.SortFunc(c.trace.Skipped, func(a, b replay.Skip) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.Reason, b.Reason)) })
}

// noRides explains why nothing is left.
func (c *collector) noRides() error {
	var reasons []string
	for _, s := range c.trace.Skipped {
		if reason(s.Reason) == excluded {
			reasons = append(reasons, fmt.Sprint(s.Count, " ", s.Reason))
		} else {
			reasons = append(reasons, fmt.Sprintf("%d with %s", s.Count, s.Reason))
		}
	}
	if len(reasons) == 0 {
		return fmt.Errorf("%s: no usable rides", c.trace.Source)
	}
	first := c.skipped[reason(c.trace.Skipped[0].Reason)].first[0]
	causes := append([]string{strings.Join(reasons, ", ")}, c.unseenValues()...)
	return fmt.Errorf("%s: no usable rides: every row was skipped (%s)", c.where(first), strings.Join(causes, "; "))
}
