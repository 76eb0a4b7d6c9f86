package layout

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// Column is what a header and a sample of values say about one column.
type Column struct {
	Index   int
	Header  string
	Words   []string
	Meaning Meaning
	Cells   []table.Cell // those of the sample that are not missing

	// How many of the cells read as each kind of value.
	numbers, fractions, ones, zeros, stamps, dates, clocks, points, paths int
}

// Profile describes each column of a sample.
func Profile(header []string, rows []table.Row) []*Column {
	columns := make([]*Column, len(header))
	for i, h := range header {
		c := &Column{Index: i, Header: h, Words: Words(h)}
		c.Meaning = Mean(c.Words)
		for _, row := range rows {
			if cell := row.Cell(i); !value.Missing(cell) {
				c.add(cell)
			}
		}
		columns[i] = c
	}
	return columns
}

func (c *Column) add(cell table.Cell) {
	c.Cells = append(c.Cells, cell)
	if x, ok := value.Number(cell, value.DecimalPoint); ok {
		c.numbers++
		c.fractions += when(x != math.Trunc(x), 1)
		c.ones += when(x == 1, 1)
		c.zeros += when(x == 0, 1)
	} else if s, ok := (value.Timescale{}).Stamp(cell, 0); ok {
		if c.stamps++; !s.HasClock {
			c.dates++
		} else if !s.HasDate {
			c.clocks++
		}
	} else if _, ok := value.Point(cell.Text); ok {
		c.points++
	} else if _, _, _, ok := value.Path(cell.Text); ok {
		c.paths++
	}
}

func (c *Column) mostly(count int) bool { return 2*count > len(c.Cells) }

// mostlyReads reports whether a function can read most values.
func (c *Column) mostlyReads(read func(table.Cell) bool) bool {
	count := 0
	for _, cell := range c.Cells {
		count += when(read(cell), 1)
	}
	return c.mostly(count)
}

// Numeric reports whether most values are numbers.
func (c *Column) Numeric() bool { return c.mostly(c.numbers) }

// Fractional reports whether most values are numbers that are not whole.
func (c *Column) Fractional() bool { return c.mostly(c.fractions) }

// OnlyOnesAndZeros reports whether the sample has a 1, and no number but that and 0.
func (c *Column) OnlyOnesAndZeros() bool { return c.ones > 0 && c.ones+c.zeros == c.numbers }

// Points returns the position in each cell, or the first of its path.
func (c *Column) Points() []replay.Point {
	points := make([]replay.Point, len(c.Cells))
	for i, cell := range c.Cells {
		if c.HasPoints() {
			points[i], _ = value.Point(cell.Text)
		} else {
			points[i], _, _, _ = value.Path(cell.Text)
		}
	}
	return points
}

// HasPoints reports whether most values are positions.
func (c *Column) HasPoints() bool { return c.mostly(c.points) }

// Label returns the header, or the position of a column that has none.
func (c *Column) Label() string { return cmp.Or(c.Header, fmt.Sprintf("column %d", c.Index+1)) }

// Constant reports whether the sample has several values, which are all the same.
func (c *Column) Constant() bool {
	return len(c.Cells) >= 3 && !slices.ContainsFunc(c.Cells, func(cell table.Cell) bool { return cell != c.Cells[0] })
}

var (
	dottedThousands = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)
	hundreds        = regexp.MustCompile(`^[1-9]\d\d$`)
)

// StyleOfLengths returns the file's style, unless the column has only numbers such
// as 5.488 and 812, whose dots can hardly be decimal. Then it says so.
func (c *Column) StyleOfLengths(file value.Style) (style value.Style, doubt string) {
	dotted, plain := 0, 0
	for _, cell := range c.Cells {
		dotted += when(dottedThousands.MatchString(cell.Text), 1)
		plain += when(hundreds.MatchString(cell.Text), 1)
	}
	if file == value.DecimalComma || dotted == 0 || dotted < c.fractions || plain == 0 && c.Unit() != 1 {
		return file, ""
	}
	if plain == 0 {
		return file, fmt.Sprintf("the dots in %q were read as decimal points; if they group thousands, remove them", c.Label())
	}
	return value.DecimalComma, fmt.Sprintf("the dots in %q were read as grouping thousands", c.Label())
}

// Strange reports whether the header has a word that is not known.
func (c *Column) Strange() bool {
	return slices.ContainsFunc(c.Words, func(w string) bool { return vocabulary[w] == 0 && millisPer[w] == 0 && metresPer[w] == 0 })
}

// IsRate reports whether the header names a speed or another ratio, such as km/h.
func (c *Column) IsRate() bool {
	return c.Meaning.Has(SaysSpeed) || c.Says("per", "h", "hr", "s", "pro", "por", "par")
}

// isIntended reports whether the header is about what was asked for or promised, and not what happened.
func (c *Column) isIntended() bool {
	return c.Meaning.Has(SaysRequest) || c.Says("quoted", "quote", "scheduled", "sched", "planned", "promised", "estimated", "est", "expected", "predicted", "eta",
		"desired", "preferred", "negotiated", "earliest", "latest", "soll", "geplant", "prevu", "prevista")
}

// Says reports whether the header has any of the words.
func (c *Column) Says(words ...string) bool {
	return slices.ContainsFunc(c.Words, func(w string) bool { return slices.Contains(words, w) })
}

func (c *Column) wordsBut(word string) []string {
	return slices.DeleteFunc(slices.Clone(c.Words), func(w string) bool { return w == word })
}

// Unit returns the metres in the unit of length that the header names, or 0.
func (c *Column) Unit() float64 {
	for _, w := range slices.Backward(c.Words) {
		if metres := Metres(w); metres != 0 {
			return metres
		}
	}
	return 0
}

// Numbers returns the column's numbers other than 0, in order of size.
func (c *Column) Numbers(style value.Style) []float64 {
	var numbers []float64
	for _, cell := range c.Cells {
		if x, ok := value.Number(cell, style); ok && x != 0 {
			numbers = append(numbers, x)
		}
	}
	slices.Sort(numbers)
	return numbers
}

// Side returns 0 for a pickup's column, 1 for a drop-off's, and otherwise -1.
func (c *Column) Side() int {
	switch c.Meaning & eitherSide {
	case SaysPickup:
		return 0
	case SaysDropoff:
		return 1
	}
	return -1
}

// topic returns the header's words without those for the side, so that the two
// columns of a pair have one topic.
func (c *Column) topic() string {
	return strings.Join(slices.DeleteFunc(slices.Clone(c.Words), func(w string) bool {
		return vocabulary[w].Has(eitherSide) || w == "up"
	}), " ")
}

func (c *Column) distinct() int {
	seen := map[table.Cell]bool{}
	for _, cell := range c.Cells {
		seen[cell] = true
	}
	return len(seen)
}
