package table

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// fromText reads delimited text, and tells the delimiter from the content.
//
// Package encoding/csv does not serve here: it knows no lone CR and no limit on
// a line, and after a stray quote it either fails or swallows the rows behind.
func fromText(name string, r io.Reader) (*Table, error) {
	s := &text{window: window{name: name, input: r}}
	if err := s.fill(MaxLine); err != nil {
		return nil, err
	}
	if looksBinary(s.pending[:min(len(s.pending), 4096)]) {
		return nil, fmt.Errorf("%s: not a table: the content is binary, and none of Parquet, xlsx, zip, tar, gzip, zstd or bzip2", name)
	}
	s.sniff()
	if width := spacedWidth(s.pending); width > s.width || width > 0 && s.delimiter == ',' {
		s.delimiter = ' '
		s.width = width
	}
	return &Table{Name: name, Delimiter: s.delimiter, source: s}, nil
}

// looksBinary reports whether there are more control bytes than a stray few.
func looksBinary(head string) bool {
	controls := 0
	for _, b := range []byte(head) {
		if b < '\t' {
			controls++
		}
	}
	return controls > 1+len(head)/100
}

// text is the source for delimited text.
type text struct {
	window
	delimiter byte // a space stands for any run of spaces
	width     int  // of most rows
	row       Row
}

// sniff picks the delimiter that gives the most rows one width. A comma comes
// last among equals, since decimal commas can be just as regular.
func (s *text) sniff() {
	candidates := "\t;|,"
	if first, rest, _ := strings.Cut(s.pending, "\n"); len(first) < 16 {
		if named, ok := strings.CutPrefix(strings.Trim(first, `"`), "sep="); ok && named != "" { // as Excel writes it
			candidates, s.pending, s.line = named[:1], rest, 1
		}
	}
	s.delimiter, s.width = candidates[len(candidates)-1], 1
	most := 0
	for _, delimiter := range []byte(candidates) {
		trial := text{delimiter: delimiter, window: window{pending: s.pending, ended: true}}
		rows := map[int]int{}
		for seen := 0; seen < 200; {
			row, err := trial.next()
			if err != nil {
				break
			}
			if row.blank() {
				continue
			}
			seen++
			if width := len(row.Cells); width > 1 {
				if rows[width]++; rows[width] > most {
					most, s.delimiter, s.width = rows[width], delimiter, width
				}
			}
		}
	}
}

var spacedNumber = regexp.MustCompile(`^[-+]?\d+([.,]\d+)?$`)

// spacedWidth returns how many fields most lines have, if spaces separate them,
// and otherwise 0. Names have spaces too, so it takes three numbers on a line.
func spacedWidth(content string) int {
	lines, widths := 0, map[int]int{}
	for line := range strings.Lines(content[:min(len(content), 16<<10)]) {
		fields := strings.Fields(line)
		if len(fields) > 0 {
			lines++
		}
		width := len(fields)
		numbers := slices.DeleteFunc(fields, func(f string) bool { return !spacedNumber.MatchString(f) })
		if len(numbers) >= 3 && !strings.ContainsAny(line, "\t;|\"") && !strings.Contains(line, ", ") && !strings.Contains(line, " ,") && strings.Count(line, ",") <= len(numbers) {
			widths[width]++
		}
	}
	for width, count := range widths {
		if 2*count > lines || count == 1 && lines == 2 {
			return width
		}
	}
	return 0
}

func (s *text) next() (*Row, error) {
	for {
		if err := s.fill(MaxLine); err != nil {
			return nil, err
		}
		if s.pending == "" {
			return nil, io.EOF
		}
		rest := strings.TrimLeft(s.pending, "\n")
		if len(rest) == len(s.pending) {
			break
		}
		s.line, s.pending = s.line+len(s.pending)-len(rest), rest
	}
	s.line++
	line := firstLine(s.pending)
	if len(line) > MaxLine {
		return nil, fmt.Errorf("%s:%d: %w", s.name, s.line, errLongLine)
	}
	s.row = Row{Line: s.line, Cells: s.row.Cells[:0], Raw: line}
	switch {
	case s.delimiter == ' ':
		for field := range strings.FieldsSeq(line) {
			s.row.Cells = append(s.row.Cells, Cell{Text: strings.Trim(field, `"`)})
		}
	case strings.IndexByte(line, '"') < 0:
		s.split(line)
	default:
		s.splitQuoted(true)
		// RFC 4180 allows any quoted line break, in a row of the right width. In a
		// row of another, what looks like rows between two stray quotes is rows.
		if s.row.Fault == Swallowed && len(s.row.Cells) != s.width {
			s.row = Row{Line: s.line, Cells: s.row.Cells[:0], Raw: line}
			s.splitQuoted(false)
		}
		s.line += strings.Count(s.row.Raw[len(line):], "\n")
	}
	s.pending = s.pending[min(len(s.row.Raw)+1, len(s.pending)):]
	return &s.row, nil
}

var errLongLine = errors.New("the line is longer than 1 MiB, which is the limit")

func firstLine(s string) string {
	line, _, _ := strings.Cut(s, "\n")
	return line
}

func (s *text) split(line string) {
	cells := s.row.Cells
	for len(cells) <= MaxColumns {
		end := strings.IndexByte(line, s.delimiter)
		if end < 0 {
			cells = append(cells, Cell{Text: trim(line)})
			break
		}
		cells = append(cells, Cell{Text: trim(line[:end])})
		line = line[end+1:]
	}
	s.row.Cells = cells
}

// splitQuoted splits a row that has quotes, and so may span several lines. Only
// with swallow may a value hold both a line end and a row's worth of delimiters.
func (s *text) splitQuoted(swallow bool) {
	all := s.pending[:min(len(s.pending), MaxLine+1)]
	end := len(s.row.Raw) // of the line that the field starts on
	for at := 0; at <= end && len(s.row.Cells) <= MaxColumns; at++ {
		field, size, ok := s.quoted(all[at:])
		spans := ok && at+size > end
		likeRows := spans && s.width > 0 && strings.Count(field, string(s.delimiter)) >= max(1, s.width-1)
		switch {
		case !ok || likeRows && !swallow:
			size = strings.IndexByte(all[at:end], s.delimiter)
			if size < 0 {
				size = end - at
			}
			field = trim(all[at : at+size])
			if strings.HasPrefix(field, `"`) && strings.Count(field, `"`)%2 == 1 {
				s.row.Fault = Unclosed
			}
		case spans:
			end = at + size + len(firstLine(all[at+size:]))
			if likeRows && s.row.Fault == 0 {
				s.row.Fault = Swallowed
			}
		}
		s.row.Cells = append(s.row.Cells, Cell{Text: trim(field)})
		at += size
	}
	s.row.Raw = all[:end]
}

// quoted reads a properly quoted field at the start of in, and returns its text
// and the bytes it takes up to the delimiter.
func (s *text) quoted(in string) (field string, size int, ok bool) {
	body, ok := strings.CutPrefix(strings.TrimLeft(in, " "), `"`)
	if !ok {
		return "", 0, false
	}
	end := 0
	for {
		i := strings.IndexByte(body[end:], '"')
		if i < 0 {
			return "", 0, false
		}
		if end += i; !strings.HasPrefix(body[end:], `""`) {
			break
		}
		end += 2
	}
	field, after := body[:end], strings.TrimLeft(body[end+1:], " ")
	if after != "" && after[0] != s.delimiter && after[0] != '\n' {
		return "", 0, false
	}
	return strings.ReplaceAll(field, `""`, `"`), len(in) - len(after), true
}
