package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// fromText reads delimited text, and tells the delimiter from the content.
//
// Package encoding/csv does not serve here: it knows no lone CR and no limit on
// a line, and after a stray quote it either fails or swallows the rows behind.
func fromText(name string, r io.Reader) (*Table, error) {
	s := &text{name: name, input: r}
	if err := s.fill(); err != nil {
		return nil, err
	}
	if looksBinary(s.pending[:min(len(s.pending), 4096)]) {
		return nil, fmt.Errorf("%s: not a table: the content is binary, and none of Parquet, xlsx, zip, gzip, zstd or bzip2", name)
	}
	s.sniff()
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

// decode converts UTF-16 and UTF-32 to UTF-8, and drops a byte-order mark.
func decode(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	head, _ := in.Peek(4) // an error comes back with the first read
	var wide encoding.Encoding
	switch marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }; {
	case marked("\xef\xbb\xbf"):
		_, _ = in.Discard(3) // they are in the buffer
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		wide = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\xff\xfe"), marked("\xfe\xff"), len(head) == 4 && head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		wide = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		wide = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	if wide != nil {
		return wide.NewDecoder().Reader(in)
	}
	return in
}

type text struct {
	name      string
	input     io.Reader
	delimiter byte
	width     int // of most rows

	buffer  []byte
	pending string // read but not yet split, with LF for every line end
	ended   bool
	afterCR bool
	line    int
	row     Row
}

// fill reads on until pending holds a line of any allowed length, or the rest.
func (s *text) fill() error {
	const block = 4 * MaxLine
	for !s.ended && len(s.pending) <= MaxLine {
		buffer := bytes.NewBuffer(s.buffer[:0])
		n, err := buffer.ReadFrom(io.LimitReader(s.input, block))
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		s.buffer, s.ended = buffer.Bytes(), n < block
		s.pending += string(s.unifyLineEnds(s.buffer))
	}
	return nil
}

// unifyLineEnds turns CR and CRLF into LF, in place.
func (s *text) unifyLineEnds(in []byte) []byte {
	out := in[:0]
	for len(in) > 0 {
		if s.afterCR && in[0] == '\n' {
			in = in[1:]
		}
		var line []byte
		line, in, s.afterCR = bytes.Cut(in, []byte{'\r'})
		if out = append(out, line...); s.afterCR {
			out = append(out, '\n')
		}
	}
	return out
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
		trial := text{delimiter: delimiter, width: MaxColumns, pending: s.pending, ended: true}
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

func (s *text) next() (*Row, error) {
	for {
		if err := s.fill(); err != nil {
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
	if strings.IndexByte(line, '"') >= 0 {
		s.splitQuoted()
	} else {
		for more := true; more && len(s.row.Cells) <= MaxColumns; {
			end := strings.IndexByte(line, s.delimiter)
			if more = end >= 0; !more {
				end = len(line)
			}
			s.row.Cells, line = append(s.row.Cells, Cell{Text: trim(line[:end])}), line[min(end+1, len(line)):]
		}
	}
	s.pending = s.pending[min(len(s.row.Raw)+1, len(s.pending)):]
	return &s.row, nil
}

var errLongLine = errors.New("the line is longer than 1 MiB, which is the limit")

func firstLine(s string) string {
	line, _, _ := strings.Cut(s, "\n")
	return line
}

// splitQuoted splits a row that has quotes, and so may span several lines.
func (s *text) splitQuoted() {
	all := s.pending[:min(len(s.pending), MaxLine+1)]
	end := len(s.row.Raw) // of the line that the field starts on
	for at := 0; at <= end && len(s.row.Cells) <= MaxColumns; at++ {
		field, size, ok := s.quoted(all[at:])
		if ok && at+size > end {
			s.line += strings.Count(all[end:at+size], "\n")
			end = at + size + len(firstLine(all[at+size:]))
		} else if !ok {
			if size = strings.IndexByte(all[at:end], s.delimiter); size < 0 {
				size = end - at
			}
			field = trim(all[at : at+size])
			s.row.Unclosed = s.row.Unclosed || strings.HasPrefix(field, `"`) && strings.Count(field, `"`)%2 == 1
		}
		s.row.Cells, at = append(s.row.Cells, Cell{Text: trim(field)}), at+size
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
	// Text that holds a line end and a row's worth of delimiters is rows,
	// caught between two stray quotes.
	if strings.Contains(field, "\n") && strings.Count(field, string(s.delimiter)) >= max(1, s.width-1) {
		return "", 0, false
	}
	return strings.ReplaceAll(field, `""`, `"`), len(in) - len(after), true
}
