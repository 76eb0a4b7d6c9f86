package doc

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
)

const gap = "  " // between columns

// fitted is a table that was made to fit a width.
type fitted struct {
	Table
	widths  []int    // of the columns, in letters
	dropped []string // the headers of the columns for which there was no room
}

// fit makes a table no wider than so many letters, and loses as little as it can. It tries these in turn: to
// put headers on two lines, to drop optional columns, to wrap cells, and to drop figures from the right.
func (t Table) fit(width int) fitted {
	const fewestColumns = 3
	f := fitted{Table: t}
	for i, c := range slices.Backward(t.Columns) {
		if c.Optional && total(f.cellsUnbroken()) > width {
			f.drop(i)
		}
	}
	for last := len(f.Columns) - 1; last >= fewestColumns && f.Columns[last].Numeric && total(f.wordsUnbroken(width)) > width; last-- {
		f.drop(last)
	}
	f.widths = f.unbroken()
	f.narrow(width, f.cellsUnbroken())
	f.narrow(width, f.wordsUnbroken(width))
	return f
}

func (f *fitted) drop(column int) {
	f.dropped = slices.Insert(f.dropped, 0, f.Columns[column].Header)
	f.Table = f.Without(column)
}

// narrow takes letters from the columns that have most to spare, until the table fits or all are at their narrowest.
func (f *fitted) narrow(width int, narrowest []int) {
	for total(f.widths) > width {
		loosest := 0
		for i := range f.widths {
			if f.widths[i]-narrowest[i] > f.widths[loosest]-narrowest[loosest] {
				loosest = i
			}
		}
		if f.widths[loosest] <= narrowest[loosest] {
			return
		}
		f.widths[loosest]--
	}
}

// header returns that of a column. If it has no room on one line, it is broken in the middle.
func (f fitted) header(column int) string {
	text := f.Columns[column].Header
	if lineWidth(text) > f.widths[column] {
		return wrap(text, twoLineWidth(text))
	}
	return text
}

func total(widths []int) (sum int) {
	for _, width := range widths {
		sum += width + len(gap)
	}
	return sum - len(gap)
}

// unbroken returns how wide each column is if nothing wraps.
func (t Table) unbroken() []int { return t.measure(lineWidth, lineWidth) }

// cellsUnbroken returns how wide each column is if its header takes two lines.
func (t Table) cellsUnbroken() []int { return t.measure(twoLineWidth, lineWidth) }

// wordsUnbroken returns how wide each column is if its cells wrap too. A word that
// would take over a quarter of the table's width is broken, unless it is a number.
func (t Table) wordsUnbroken(tableWidth int) []int {
	return t.measure(twoLineWidth, func(cell string) (longest int) {
		for _, word := range words(cell) {
			width := twwidth.Width(word)
			if strings.Trim(word, "0123456789,.±~e%- ") != "" {
				width = min(width, tableWidth/4)
			}
			longest = max(longest, width)
		}
		return longest
	})
}

func (t Table) measure(header, cell func(string) int) (widths []int) {
	for i, c := range t.Columns {
		width := header(c.Header)
		for _, row := range t.Rows {
			width = max(width, cell(row[i]))
		}
		widths = append(widths, width)
	}
	return widths
}

func lineWidth(text string) int { return twwidth.Width(Printable(text)) }

// twoLineWidth returns the least width at which a text takes at most two lines.
func twoLineWidth(text string) int {
	parts := words(text)
	least := lineWidth(text)
	for i := range parts {
		least = min(least, max(lineWidth(strings.Join(parts[:i], " ")), lineWidth(strings.Join(parts[i:], " "))))
	}
	return least
}

// wrap makes text printable and breaks it between words.
func wrap(text string, width int) string {
	var lines []string
	for _, word := range words(text) {
		if last := len(lines) - 1; last >= 0 && twwidth.Width(lines[last])+1+twwidth.Width(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}

// breakLongLines breaks the lines that are still too wide after wrapping, within their one word.
func breakLongLines(text string, width int) string {
	var broken strings.Builder
	used := 0
	for _, r := range text {
		size := twwidth.Width(string(r))
		switch {
		case r == '\n':
			used, size = 0, 0
		case used > 0 && used+size > width:
			broken.WriteByte('\n')
			used = 0
		}
		broken.WriteRune(r)
		used += size
	}
	return broken.String()
}

// words splits text where a line may break. An interval keeps its ±, and a time its "min".
func words(text string) (all []string) {
	for word := range strings.SplitSeq(Printable(text), " ") {
		if last := len(all) - 1; last >= 0 && (all[last] == "±" || word == "min" && strings.ContainsAny(all[last], "0123456789")) {
			all[last] += " " + word
		} else {
			all = append(all, word)
		}
	}
	return all
}
