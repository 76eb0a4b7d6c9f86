package table

import (
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// addPartitions gives the table a column for each folder on its path that is
// named key=value, which is how Spark and Hive store that column.
func (t *Table) addPartitions() {
	if !t.Typed && t.Delimiter == 0 {
		return
	}
	s := &partitioned{source: t.source}
	for folder := range strings.SplitSeq(path.Dir(filepath.ToSlash(t.Name)), "/") {
		key, escaped, ok := strings.Cut(folder, "=")
		text, err := url.PathUnescape(escaped)
		if text == "__HIVE_DEFAULT_PARTITION__" {
			text = ""
		}
		if ok && err == nil {
			s.keys = append(s.keys, Cell{Text: key})
			s.values = append(s.values, Cell{Text: text})
		}
	}
	part := func(key string) string {
		if at := slices.IndexFunc(s.keys, func(c Cell) bool { return strings.EqualFold(c.Text, key) }); at >= 0 {
			return s.values[at].Text
		}
		return ""
	}
	if part("year") != "" && part("month") != "" && part("day") != "" {
		s.values = append(s.values, Cell{Text: part("year") + "-" + part("month") + "-" + part("day")})
		s.keys = append(s.keys, Cell{Text: "folder_date"})
	}
	if s.keys != nil {
		t.source = s
	}
}

// partitioned adds keys to the first row, and values to the others.
type partitioned struct {
	source
	keys, values []Cell
	width        int // of the header, without the keys
	row          Row
}

func (s *partitioned) next() (*Row, error) {
	row, err := s.source.next()
	if err != nil {
		return nil, err
	}
	added := s.values
	if s.width == 0 {
		s.width = len(row.Cells)
		for i, key := range slices.Backward(s.keys) {
			if slices.Contains(row.Cells, key) { // some writers keep the column in the file too
				s.keys = slices.Delete(s.keys, i, i+1)
				s.values = slices.Delete(s.values, i, i+1)
			}
		}
		added = s.keys
	}
	cells := append(s.row.Cells[:0], row.Cells...)
	s.row = *row
	s.row.Cells = cells
	if len(cells) >= s.width {
		s.row.Cells = slices.Insert(cells, s.width, added...)
	}
	return &s.row, nil
}

func (s *partitioned) keep(columns []int) { keep(s.source, columns) }
