package table

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Day 0 of a workbook's dates, in milliseconds since 1970.
const (
	Serial1900 = -25569 * dayMillis
	serial1904 = -24107 * dayMillis
)

// workbook reads one sheet of an xlsx file: the first of those with the most
// rows, counting to a thousand.
func (u *unpacker) workbook(in stream) error {
	book, err := excelize.OpenReader(io.NewSectionReader(in.whole, 0, in.whole.Size()), excelize.Options{RawCellValue: true})
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, damaged(err))
	}
	defer book.Close()
	serial := int64(Serial1900)
	if props, err := book.GetWorkbookProps(); err == nil && props.Date1904 != nil && *props.Date1904 {
		serial = serial1904
	}
	var best *Table
	var bestName string
	var filled []string
	for _, name := range book.GetSheetList() {
		rows, err := book.Rows(name)
		if err != nil {
			continue // a chart
		}
		defer rows.Close()
		t := &Table{Name: in.name, Serial: serial, source: &sheet{name: in.name, rows: rows}}
		if _, err := t.Peek(1000); err != nil {
			return err
		}
		if len(t.ahead) > 0 {
			filled = append(filled, name)
		}
		if best == nil || len(t.ahead) > len(best.ahead) {
			best, bestName = t, name
		}
	}
	if best == nil {
		return needTable(in.name, 0)
	}
	for _, name := range filled {
		if name != bestName {
			u.ignore(fmt.Sprintf("sheet %q of %s", name, in.name))
		}
	}
	return u.visitBinary(in, best)
}

type sheet struct {
	name string
	rows *excelize.Rows
	row  Row
}

func (s *sheet) next() (*Row, error) {
	if !s.rows.Next() {
		if err := s.rows.Error(); err != nil {
			return nil, fmt.Errorf("%s: %w", s.name, damaged(err))
		}
		return nil, io.EOF
	}
	texts, err := s.rows.Columns(excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", s.name, s.row.Line+1, damaged(err))
	}
	s.row = Row{Line: s.row.Line + 1, Cells: s.row.Cells[:0]}
	for _, text := range texts {
		cell := Cell{Text: trim(text)}
		if strings.Contains(text, "E+") || strings.Contains(text, "E-") { // here that form loses no digit
			if x, err := strconv.ParseFloat(text, 64); err == nil {
				cell = Cell{Kind: Number, Number: x}
			}
		}
		s.row.Cells = append(s.row.Cells, cell)
	}
	return &s.row, nil
}
