package layout

import (
	"fmt"
	"slices"
	"strings"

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
