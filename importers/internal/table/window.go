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

	piece   []byte
	ended   bool
	afterCR bool
}

// fill reads on until pending holds more than size bytes, or all the rest.
func (s *window) fill(size int) error {
	if s.ended || len(s.pending) > size {
		return nil
	}
	return s.refill(size + 3*MaxLine)
}

// refill reads on until pending holds about size bytes, or all the rest.
func (s *window) refill(size int) error {
	const pieceSize = 64 << 10 // which stays in the processor's cache
	if s.piece == nil {
		s.piece = make([]byte, pieceSize)
	}
	var text strings.Builder
	for !s.ended && text.Len() < size {
		n, err := s.input.Read(s.piece)
		s.ended = errors.Is(err, io.EOF)
		if err != nil && !s.ended {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		if text.Cap() < size && text.Len()+len(s.pending) >= pieceSize { // no sooner, since a folder may hold thousands of small files
			text.Grow(size + pieceSize - text.Len())
		}
		text.WriteString(s.pending)
		s.pending = ""
		s.writeWithLF(&text, s.piece[:n])
	}
	s.pending = text.String()
	return nil
}

// writeWithLF turns CR and CRLF into LF.
func (s *window) writeWithLF(text *strings.Builder, in []byte) {
	for len(in) > 0 {
		if s.afterCR && in[0] == '\n' {
			in = in[1:]
		}
		var line []byte
		line, in, s.afterCR = bytes.Cut(in, []byte{'\r'})
		text.Write(line)
		if s.afterCR {
			text.WriteByte('\n')
		}
	}
}
