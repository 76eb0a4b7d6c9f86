package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// sheet is the source for one sheet of a workbook.
type sheet struct {
	name    string
	book    *book
	formats []string // see book.timeFormats
	xml     *XML
	row     Row
	err     error // about a cell of the row
}

// sheetCell is a cell as the file writes it.
type sheetCell struct {
	column, style int
	kind          string
	text          []byte
}

func (s *sheet) next() (*Row, error) {
	var c sheetCell
	var inValue, inPhonetics bool
	for {
		token, err := s.xml.Token()
		if errors.Is(err, io.EOF) {
			return nil, err
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", s.name, s.row.Line, damaged(err))
		}
		switch t := token.(type) {
		case xml.CharData:
			if inValue && !inPhonetics {
				c.text = append(c.text, t...)
			}
			if len(c.text) > MaxLine {
				return nil, fmt.Errorf("%s:%d: %w", s.name, s.row.Line, limitError("a cell is longer than 1 MiB"))
			}
		case xml.StartElement:
			inValue = t.Name.Local == "v" || t.Name.Local == "t"
			inPhonetics = inPhonetics || t.Name.Local == "rPh"
			switch t.Name.Local {
			case "row":
				line, _ := strconv.Atoi(attribute(t, "r"))
				s.row = Row{Line: max(line, s.row.Line+1), Cells: s.row.Cells[:0]}
			case "c":
				style, _ := strconv.Atoi(attribute(t, "s"))
				c = sheetCell{column: max(columnOf(attribute(t, "r")), len(s.row.Cells)), style: style, kind: attribute(t, "t"), text: c.text[:0]}
				inPhonetics = false
			}
		case xml.EndElement:
			inValue = false
			if t.Name.Local == "row" || len(s.row.Cells) > MaxColumns { // which the table refuses
				return &s.row, s.err
			}
			if t.Name.Local == "c" && len(c.text) > 0 {
				const cellsPerTag = 32 // that are as much work
				skipped := max(0, c.column-len(s.row.Cells))
				s.xml.meter.tags += int64(skipped / cellsPerTag)
				s.row.Cells = append(s.row.Cells, make([]Cell, skipped)...)
				s.row.Cells = append(s.row.Cells, s.cell(c))
			} else if t.Name.Local == "c" && c.column < MaxColumns && c.column == len(s.row.Cells) {
				s.row.Cells = append(s.row.Cells, Cell{})
			}
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// columnOf returns the column, from 0, of a reference such as "AB12".
func columnOf(reference string) int {
	column := 0
	for _, letter := range []byte(reference[:min(len(reference), 3)]) {
		if letter >= 'A' && letter <= 'Z' {
			column = column*26 + int(letter-'A') + 1
		}
	}
	return column - 1
}

func (s *sheet) cell(c sheetCell) Cell {
	text := string(c.text)
	switch c.kind {
	case "s":
		if i, err := strconv.Atoi(text); err == nil && i >= 0 && i < len(s.book.strings) {
			return Cell{Text: s.book.strings[i]}
		}
		s.err = fmt.Errorf("%s:%d: %w", s.name, s.row.Line, damaged(errors.New("the text of a cell is missing")))
		return Cell{}
	case "e": // such as #REF!
		return Cell{Text: "#N/A"}
	case "b":
		return flagCell(text == "1")
	case "", "n":
		number := numberCell(trim(text))
		if number.Kind == Number && c.style >= 0 && c.style < len(s.formats) && s.formats[c.style] != "" {
			return s.timeCell(number.Number, s.formats[c.style])
		}
		return number
	}
	return Cell{Text: cellText(text)}
}

// timeCell reads a number of days that is shown as a date or a time. The value
// decides which it is, since a format may hide either part.
func (s *sheet) timeCell(days float64, format string) Cell {
	const longestDuration = 366
	millis := math.Round(days * dayMillis)
	if !strings.Contains(format, "s.0") { // a day's fraction is not exact
		millis = math.Round(millis/1000) * 1000
	}
	switch {
	case days < longestDuration && (strings.ContainsAny(format, "hs") || strings.Contains(format, elapsedMinutes)):
		return Cell{Kind: Clock, Number: millis}
	case days == math.Trunc(days) && !strings.ContainsAny(format, "hs"):
		return Cell{Kind: Day, Number: millis + float64(s.book.serial())}
	}
	return Cell{Kind: Moment, Number: millis + float64(s.book.serial())}
}
