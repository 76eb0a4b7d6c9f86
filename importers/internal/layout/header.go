package layout

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// FindHeader returns the position of the header among the first rows of a
// table: the first row with the most cells that fit, passing over titles above
// it. It returns -1 if no cell fits.
func FindHeader(t *table.Table, rows []table.Row, fits func(header string) bool) int {
	const searched = 50
	if t.Typed {
		return 0
	}
	best, most := -1, 0
	for i, row := range rows[:min(len(rows), searched)] {
		score := 0
		for _, c := range row.Cells {
			if isData(c) {
				score--
			} else if len(c.Text) < 100 && fits(c.String()) {
				score++
			}
		}
		if score > most {
			best, most = i, score
		}
		if most >= 2 && most == filled(row) && i+1 < len(rows) && most >= filled(rows[i+1]) {
			break // a row of nothing but headers; the data below may hold such words too
		}
	}
	return best
}

func filled(row table.Row) (n int) {
	for _, c := range row.Cells {
		if c != (table.Cell{}) {
			n++
		}
	}
	return n
}

// isData reports whether a cell holds a number, a time or a point.
func isData(c table.Cell) bool {
	_, number := value.Number(c, value.DecimalPoint)
	_, stamp := value.ParseStamp(c.Text, 0)
	_, point := value.Point(c.Text)
	return number || stamp || point || c.Kind != table.Text
}

// Same reports whether two headers differ only in case and separators.
func Same(a, b string) bool {
	letters := func(s string) string { return strings.Join(cut(s, func(_, _, _ rune) bool { return false }), "") }
	return a == b || letters(a) != "" && strings.EqualFold(letters(a), letters(b))
}

// List quotes headers for a message.
func List(headers []string) string {
	const shown = 24
	headers = slices.DeleteFunc(slices.Clone(headers), func(h string) bool { return h == "" })
	var quoted []string
	for _, h := range headers[:min(len(headers), shown)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", h))
	}
	if len(headers) > shown {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(headers)-shown))
	}
	return strings.Join(quoted, ", ")
}

// findHeader takes the header from the first rows, and returns its position or -1.
func (f *finder) findHeader(t *table.Table, rows []table.Row) int {
	at := headerRow(t, rows, f.options)
	if at >= 0 {
		f.Header = rows[at].Strings()
	}
	// Among nothing but names, a header looks like any ride.
	unsure := f.options.byPosition() && !f.options.NoHeader && !t.Typed && !slices.ContainsFunc(rows, hasData)
	switch {
	case at > 0:
		f.warn("line %d was taken as the header, and what stands above it as a title", rows[at].Line)
	case unsure && at == 0:
		f.warn("line %d was taken as the header; if it is a ride, pass --no-header", rows[0].Line)
	case unsure:
		f.warn("line %d was taken as a ride; if it is the header, give the columns by their names in it", rows[0].Line)
	}
	return at
}

// byPosition reports whether the user gave columns, and all by their position.
func (o Options) byPosition() bool {
	for _, name := range o.Columns {
		if _, ok := position(name); !ok {
			return false
		}
	}
	return len(o.Columns) > 0
}

// headerRow returns the position of the header, or -1 if there is none.
func headerRow(t *table.Table, rows []table.Row, options Options) int {
	if options.NoHeader && !t.Typed {
		return -1
	}
	byPosition := options.byPosition()
	at := FindHeader(t, rows, func(header string) bool {
		for _, name := range options.Columns {
			if Same(name, header) {
				return true
			}
		}
		return Mean(Words(header)).Has(eitherSide | SaysLatitude | SaysLongitude | SaysX | SaysY | SaysTime | SaysDate | SaysDistance | SaysID)
	})
	if at >= 0 && (!byPosition || t.Typed || at == 0) {
		return at
	}
	// No word helps. A header has text where the rows below it have data.
	firstData := slices.IndexFunc(rows[:min(len(rows), 50)], func(row table.Row) bool { return hasData(row) && 2*filled(row) >= usualWidth(rows) })
	if firstData >= 0 || byPosition {
		return max(firstData, 0) - 1
	}
	return 0
}

func hasData(row table.Row) bool { return slices.ContainsFunc(row.Cells, isData) }

// otherScript reports whether a line is neither UTF-8 nor Windows-1252. Western
// words have their accented letters singly, and other scripts have nothing else.
func otherScript(line string) bool {
	run := 0
	for _, b := range []byte(line) {
		run = when(b >= utf8.RuneSelf, run+1)
		if run >= 3 {
			return !utf8.ValidString(line)
		}
	}
	return false
}

// IsAside reports whether a table has a header, and no header for the place of a
// pickup or a drop-off. One that has is a log, even if it cannot be read as one.
func IsAside(t *table.Table) bool {
	rows, _ := t.Peek(100)
	at := headerRow(t, rows, Options{})
	if at < 0 || at >= len(rows) || otherScript(rows[at].Raw) {
		return false
	}
	columns := Profile(rows[at].Strings(), rows[at+1:])
	InferSides(columns)
	known := slices.ContainsFunc(columns, func(c *Column) bool {
		return c.Meaning.Has(SaysID | SaysName | SaysPlace | SaysDate | SaysTime | AnyAxis)
	})
	return known && !slices.ContainsFunc(columns, func(c *Column) bool {
		return c.Side() >= 0 && !c.Meaning.Has(SaysDate|SaysTime) || c.Says("occupied", "occupancy")
	})
}
