package table

import (
	"bufio"
	"bytes"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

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

// window holds the part of a text that has been read but not yet parsed.
type window struct {
	name    string
	input   io.Reader
	pending string // with LF for every line end
	line    int    // the number of lines before it

	buffer  []byte
	ended   bool
	afterCR bool
}

// fill reads on until pending holds more than size bytes, or all the rest.
func (s *window) fill(size int) error {
	for !s.ended && len(s.pending) <= size {
		block := int64(max(size, 4*MaxLine))
		buffer := bytes.NewBuffer(s.buffer[:0])
		n, err := buffer.ReadFrom(io.LimitReader(s.input, block))
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		s.buffer = buffer.Bytes()
		s.ended = n < block
		s.pending += string(s.unifyLineEnds(s.buffer))
	}
	return nil
}

// unifyLineEnds turns CR and CRLF into LF, in place.
func (s *window) unifyLineEnds(in []byte) []byte {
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
