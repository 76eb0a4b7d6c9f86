package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// jsonRows is the source for JSON: a row for each object, and a column for each
// name. Nested names are joined, as in "start_location_lat". A geometry or an
// array stays one cell, of JSON text.
type jsonRows struct {
	records
	ignore  func(what string)
	columns map[string]int // -1 for a name that came too late to get one
	header  []Cell
	early   []Row // read to find the names, and not yet split
	path    []byte
	row     Row
}

// fromJSON takes its columns from the first objects, as any of them may leave
// out a member that has no value.
func fromJSON(name string, r io.Reader, rank Ranking, ignore func(what string)) (*Table, error) {
	const sampled, sampledBytes = 50_000, 16 << 20
	s := &jsonRows{columns: map[string]int{}}
	t := &Table{Name: name, source: s}
	s.records = records{window: window{name: name, input: r}, table: t, rank: rank}
	for size := 0; len(s.early) < sampled && size < sampledBytes; {
		text, line, err := s.nextRecord()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		t.Typed = true
		s.split(text, line)
		s.early = append(s.early, Row{Raw: text, Line: line})
		size += len(text)
	}
	if len(s.early) > 0 && (len(s.header) == 0 || len(s.early) == 1 && (len(s.header) > MaxColumns || strings.HasSuffix(s.header[0].Text, "_0") || strings.Contains(s.early[0].Raw, `"columns"`))) {
		return nil, fmt.Errorf(`%s: holds JSON, but not an object for each row; save it as CSV, or from pandas with orient="records"`, name)
	}
	s.ignore = ignore
	return t, nil
}

func (s *jsonRows) next() (*Row, error) {
	switch {
	case s.header != nil:
		s.row = Row{Cells: s.header}
		s.header = nil
	case len(s.early) > 0:
		s.split(s.early[0].Raw, s.early[0].Line)
		s.early[0] = Row{}
		s.early = s.early[1:]
	default:
		text, line, err := s.nextRecord()
		if err != nil && s.unreadAt > 0 && s.ignore != nil {
			s.ignore(fmt.Sprintf("a second array of rows beside %q, at %s:%d,", strings.Join(s.listPath, "."), s.name, s.unreadAt))
		}
		if err != nil {
			return nil, err
		}
		s.split(text, line)
	}
	return &s.row, nil
}

func (s *jsonRows) split(text string, line int) {
	clear(s.row.Cells)
	s.row = Row{Line: line, Raw: text, Cells: s.row.Cells}
	s.path = s.path[:0]
	if !s.flatten(text) {
		s.row.Fault = BadJSON
	}
}

// flatten fills in the cells of an object's members, and reports whether it is sound.
func (s *jsonRows) flatten(object string) bool {
	const longestName = 200 // which also bounds the recursion
	outer, sound := len(s.path), true
	whole := eachMember(object, func(name, from string) bool {
		s.path = append(s.path[:outer], name...)
		if from[0] == '{' && len(s.path) < longestName && !isGeometry(from) {
			s.path = append(s.path, '_')
			sound = s.flatten(from)
		} else if !s.setTranslations(from) {
			s.set(from)
		}
		return sound
	})
	return whole && sound
}

// set gives the cell of the current path the value that text begins with.
func (s *jsonRows) set(text string) {
	if column := s.column(); column >= 0 {
		s.row.Cells[column] = jsonCell(text[:max(0, valueSize(text))])
	}
}

// setTranslations reads [{"text": "Quay", "language": "en"}, ...], which is how GBFS 3 gives a name. The first
// text is the member's own, and each other gets a column such as "name_fr". It reports whether text is such a list.
func (s *jsonRows) setTranslations(text string) bool {
	if !opensObjects(text) {
		return false
	}
	member := len(s.path)
	translations := list{text: text}.firstObjects()
	for i, translation := range translations {
		members := map[string]string{}
		eachMember(translation, func(name, from string) bool {
			members[name] = from[:max(0, valueSize(from))]
			return true
		})
		if len(members) != 2 || members["text"] == "" || members["language"] == "" {
			return i > 0
		}
		if i > 0 {
			s.path = append(s.path[:member], "_"+jsonCell(members["language"]).Text...)
		}
		s.set(members["text"])
	}
	return translations != nil
}

// column returns the column for the current path, and adds one while it still may.
func (s *jsonRows) column() int {
	column, known := s.columns[string(s.path)]
	switch {
	case known:
		return column
	case len(s.columns) > MaxColumns:
		return -1
	case s.ignore != nil:
		s.ignore(fmt.Sprintf("%q, which first appears at %s:%d,", s.path, s.name, s.row.Line))
		column = -1
	default:
		column = len(s.header)
		s.header = append(s.header, Cell{Text: string(s.path)})
		s.row.Cells = append(s.row.Cells, Cell{})
	}
	s.columns[string(s.path)] = column
	return column
}

// isGeometry reports whether text begins with a GeoJSON object.
func isGeometry(text string) (found bool) {
	eachMember(text, func(name, from string) bool {
		found = from[0] == '[' && (name == "coordinates" || name == "features" || name == "geometries") || name == "geometry" && from[0] == '{'
		return !found
	})
	return found
}

func jsonCell(value string) Cell {
	switch {
	case value == "" || value == "null":
		return Cell{}
	case value[0] == '"':
		return Cell{Text: trim(unquote(value))}
	case value[0] == '[' || value[0] == '{':
		return Cell{Text: value}
	case value == "true" || value == "false":
		return flagCell(value == "true")
	}
	return numberCell(value)
}

func unquote(quoted string) string {
	text := quoted[1 : len(quoted)-1]
	if strings.IndexByte(text, '\\') >= 0 {
		var unescaped string
		if json.Unmarshal([]byte(`"`+Cell{Text: text}.String()+`"`), &unescaped) == nil {
			return unescaped
		}
	}
	return text
}
