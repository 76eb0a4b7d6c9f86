package table

import (
	"fmt"
	"io"
	"strings"
)

// maxRecord bounds one JSON object. A zone's outline can be large.
const maxRecord = 256 << 20

// records finds the objects that stand for rows in a stream of JSON. They may
// follow each other, as in JSON Lines, or be in an array, which may be in an
// envelope such as {"data": {"trips": [...]}}. Several arrays or envelopes may
// follow each other too.
//
// Package encoding/json does not serve here: it gives no line numbers, cannot go
// on after a broken line, and refuses the NaN that Python writes.
type records struct {
	window
	table    *Table
	inArray  bool
	unclosed int // braces of the envelope

	rank     Ranking
	searched bool     // the first object has been looked into
	listPath []string // the names that lead from an envelope to its rows; nil if objects are rows themselves
	listRank int
	unreadAt int // the line of another array of rows, or 0
}

// nextRecord returns the text of the next object and its line. Where there is a
// broken line instead, it returns that.
func (s *records) nextRecord() (text string, line int, err error) {
	for {
		if err := s.fill(MaxLine); err != nil {
			return "", 0, err
		}
		rest := strings.TrimLeft(s.pending, " \t\n,\x1e")
		switch {
		case len(rest) < len(s.pending):
			s.take(len(s.pending) - len(rest))
		case rest == "" && (s.inArray || s.unclosed > 0):
			return "", 0, fmt.Errorf("%s:%d: %w", s.name, s.line+1, damaged(io.ErrUnexpectedEOF))
		case rest == "":
			return "", 0, io.EOF
		case rest[0] == '#' || strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "```"):
			s.take(len(firstLine(rest)))
		case s.inArray && rest[0] == ']':
			s.take(1)
			s.inArray = false
		case !s.inArray && s.unclosed > 0:
			s.skipEnvelope()
		case !s.inArray && opensObjects(rest):
			s.take(1)
			s.inArray = true
		default:
			entered, err := s.enterEnvelope()
			if err != nil {
				return "", 0, err
			}
			if entered {
				continue
			}
			line = s.line + 1
			text, err = s.takeValue()
			return text, line, err
		}
	}
}

func (s *records) take(size int) string {
	text := s.pending[:size]
	s.pending = s.pending[size:]
	s.line += strings.Count(text, "\n")
	return text
}

// takeValue takes one whole value or, outside an array, a line that is none.
func (s *records) takeValue() (string, error) {
	for {
		size := valueSize(s.pending)
		if size > maxRecord {
			return "", s.tooLarge()
		}
		whole := size > 0 && (s.inArray || s.pending[0] == '{' && !strings.Contains(s.pending[:size], "\n{"))
		if whole {
			return s.take(size), nil
		}
		// A line of JSON Lines that was cut short would run on into the next.
		line := firstLine(s.pending)
		next := strings.TrimLeft(s.pending[len(line):], "\n")
		goesOn := next == "" && !s.ended || strings.IndexAny(next, " \t\"}") == 0 // as an object on several lines does
		switch {
		case !s.inArray && (line[0] != '{' || !goesOn):
			return s.take(len(line)), nil
		case size > 0:
			return s.take(size), nil
		case s.ended:
			return "", fmt.Errorf("%s:%d: %w", s.name, s.line+1, damaged(io.ErrUnexpectedEOF))
		case len(s.pending) > maxRecord:
			return "", s.tooLarge()
		}
		if err := s.readFurther(); err != nil {
			return "", err
		}
	}
}

// readFurther doubles what is pending, up to just over the largest object.
func (s *records) readFurther() error { return s.fill(min(2*len(s.pending), maxRecord)) }

func (s *records) tooLarge() error {
	return fmt.Errorf("%s:%d: a JSON object is larger than %d MiB, which is the limit", s.name, s.line+1, maxRecord>>20)
}

// opensObjects reports whether text begins an array that is empty or holds objects.
func opensObjects(text string) bool {
	rest, isArray := strings.CutPrefix(text, "[")
	rest = skipSpace(rest)
	return isArray && rest != "" && (rest[0] == '{' || rest[0] == ']')
}
