package importers

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/replay/importers/internal/layout"
)

// parseConditions reads "HEADER=VALUE,..." and "HEADER!=VALUE,...". As in CSV, a value with a comma stands in quotes.
func parseConditions(texts []string) (conditions []layout.Condition, err error) {
	for _, text := range texts {
		header, list, hasSign := strings.Cut(text, "=")
		header, not := strings.CutSuffix(header, "!")
		values := []string{""}
		if list != "" {
			reader := csv.NewReader(strings.NewReader(list))
			reader.LazyQuotes = true
			reader.TrimLeadingSpace = true
			values, err = reader.Read()
		}
		if !hasSign || strings.TrimSpace(header) == "" || strings.HasPrefix(list, "=") || strings.ContainsAny(header[len(header)-1:], "<>") || err != nil {
			return nil, fmt.Errorf("--where %s: expected HEADER=VALUES or HEADER!=VALUES, with commas between the values", text)
		}
		for i := range values {
			values[i] = strings.TrimSpace(values[i])
		}
		conditions = append(conditions, layout.Condition{Column: strings.TrimSpace(header), Values: values, Not: not, Seen: make([]bool, len(values))})
	}
	return conditions, nil
}

// unseenValues says which values of the conditions no row has, as they may be mistyped.
func (c *collector) unseenValues() (remarks []string) {
	for _, condition := range c.conditions {
		for i, seen := range condition.Seen {
			if !seen {
				remarks = append(remarks, fmt.Sprintf("no row has %q in the column %q of --where", condition.Values[i], condition.Column))
			}
		}
	}
	return remarks
}

// cancellations are the rides whose status says that they were cancelled.
type cancellations struct {
	tally
	column   string // as --where takes it
	statuses []string
}

func (c *cancellations) note(at origin, column *layout.Column, status string) {
	const most = 30
	c.tally.note(at)
	if c.column == "" {
		c.column = column.Header
		if c.column == "" || strings.Contains(c.column, "=") {
			c.column = strconv.Itoa(column.Index + 1)
		}
	}
	if len(c.statuses) < most && !slices.ContainsFunc(c.statuses, func(known string) bool { return strings.EqualFold(known, status) }) {
		c.statuses = append(c.statuses, strings.Clone(status))
	}
}

// wayOut returns the flag that skips them all, as a POSIX shell takes it.
func (c *cancellations) wayOut() string {
	values := slices.Clone(c.statuses)
	for i, v := range values {
		if strings.ContainsAny(v, `,"`) {
			values[i] = `"` + strings.ReplaceAll(v, `"`, `""`) + `"`
		}
	}
	condition := c.column + "!=" + strings.Join(values, ",")
	return "--where '" + strings.ReplaceAll(condition, "'", `'\''`) + "'"
}

func (c *collector) warnOfConditions() {
	c.trace.Warnings = append(c.trace.Warnings, c.unseenValues()...)
	c.warnOf(&c.cancelled.tally, "{has|have} a status that says {it was|they were} cancelled or a no-show, and {was|were} kept; if no taxi drove, %s skips {it|them}", c.cancelled.wayOut())
}
