package value

import (
	"regexp"
	"strconv"
	"strings"

	"example.com/replay/importers/internal/table"
)

var (
	// As in 1:05, 00:09:30.5, or "0 days 00:09:30" from pandas and PostgreSQL.
	clockDuration = regexp.MustCompile(`^(?:(\d{1,3}) days?,? )?(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$`)
	// As in ISO 8601's PT9M30S, or 1h 5min 3s.
	wordDuration = regexp.MustCompile(`(?i)^P?(?:(\d{1,3})D)?T? ?(?:(\d{1,4}) ?H\.? ?)?(?:(\d{1,6}) ?M(?:IN|N)?\.? ?)?(?:(\d{1,8}(?:[.,]\d+)?) ?S(?:EC)?\.?)?$`)
)

// Duration reads a length of time that carries its own unit, in milliseconds.
// Two fields, as in 1:05, are hours and minutes.
func Duration(c table.Cell) (millis float64, ok bool) {
	if c.Kind != table.Text {
		return c.Number, c.Kind == table.Clock && c.Number >= 0
	}
	fields := clockDuration.FindStringSubmatch(c.Text)
	if fields == nil {
		fields = wordDuration.FindStringSubmatch(c.Text)
	}
	for i := 1; i < len(fields); i++ {
		if x, err := strconv.ParseFloat(strings.Replace(fields[i], ",", ".", 1), 64); err == nil {
			millis += float64(x * [...]float64{1: DayMillis, 3_600_000, 60_000, 1000}[i])
			ok = true
		}
	}
	return millis, ok
}
