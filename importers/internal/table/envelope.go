package table

import (
	"slices"
	"strings"
)

// Ranking says how much some rows look like those that are wanted: 0 for not at all,
// and [Convincing] or more if there is no need to look further.
type Ranking func(header []string, rows []Row) int

// Convincing is the least rank that ends the search for rows.
const Convincing = 2

// listNames are usual for the member of an envelope that holds the rows. They only break ties.
var listNames = strings.Fields("trips rides data features records results result rows items value values stations")

// list is an array of objects within an object.
type list struct {
	path []string
	text string // from its bracket on
}

func (l list) isUsual() bool {
	return slices.Contains(listNames, strings.ToLower(l.path[len(l.path)-1]))
}

// listsIn returns the arrays of objects that begin within an object.
func listsIn(object string, path []string) (lists []list) {
	const deepest, most = 4, 100
	eachMember(object, func(name, from string) bool {
		inner := append(slices.Clip(path), name)
		if opensObjects(from) {
			lists = append(lists, list{inner, from})
		} else if len(inner) < deepest {
			lists = append(lists, listsIn(from, inner)...)
		}
		return len(lists) < most
	})
	return lists
}

// firstObjects returns some of a list's objects.
func (l list) firstObjects() (objects []string) {
	const sampled = 20
	for rest := l.text[1:]; len(objects) < sampled; {
		rest = strings.TrimLeft(rest, " \t\n,")
		size := valueSize(rest)
		if size < 0 || rest[0] != '{' {
			break
		}
		objects = append(objects, rest[:size])
		rest = rest[size:]
	}
	return objects
}

// enterEnvelope moves into the array of rows, if the next value is an envelope.
func (s *records) enterEnvelope() (entered bool, err error) {
	if s.inArray || s.pending[0] != '{' {
		return false, nil
	}
	if !s.searched {
		s.searched = true
		if s.listPath, err = s.findRows(); err != nil {
			return false, err
		}
	}
	if s.listPath == nil {
		return false, nil
	}
	lists := listsIn(s.pending, nil)
	for i, l := range lists {
		if slices.Equal(l.path, s.listPath) {
			s.passOver(lists[:i]...)
			s.table.envelope = strings.Clone(s.take(len(s.pending) - len(l.text) + 1))
			s.unclosed = len(l.path)
			s.inArray = true
			return true, nil
		}
	}
	return false, nil
}

// findRows returns the path to the array in the first object that looks most like the rows, or nil if
// the object is a row itself. It reads on for as long as a better array may still come.
func (s *records) findRows() (path []string, err error) {
	for {
		best, rank := s.bestList()
		s.listRank = rank
		size := valueSize(s.pending)
		switch {
		case size > 0 && best.path != nil && s.isRow(size, best, rank):
			return nil, nil
		case size > 0 || rank >= Convincing || s.ended || len(s.pending) > maxRecord || strings.Contains(s.pending, "\n{\""):
			return best.path, nil
		}
		if err := s.readFurther(); err != nil {
			return nil, err
		}
	}
}

func (s *records) bestList() (best list, rank int) {
	var most []int
	for _, l := range listsIn(s.pending, nil) {
		objects := l.firstObjects()
		score := []int{s.rankOf(objects), 0, len(objects)}
		if l.isUsual() {
			score[1] = 1
		}
		if (objects != nil || l.isUsual() || valueSize(l.text) < 0) && slices.Compare(score, most) > 0 {
			best, most = l, score
			rank = score[0]
		}
	}
	return best, rank
}

// isRow reports whether the first object, which has some size, is more like a row than those of its best list are.
func (s *records) isRow(size int, best list, rank int) bool {
	object := s.pending[:size]
	if slices.Contains(listNames, strings.ToLower(best.path[0])) { // such a member is no route of the object's own
		start := len(s.pending) - len(best.text)
		object = object[:start] + "0" + object[start+valueSize(best.text):]
	}
	own := s.rankOf([]string{object})
	followed := strings.HasPrefix(skipSpace(s.pending[size:]), "{")
	return own > rank && (followed || best.firstObjects() != nil) || own == rank && followed && !best.isUsual()
}

// rankOf splits some objects into cells, and ranks them.
func (s *records) rankOf(objects []string) int {
	if s.rank == nil || objects == nil {
		return 0
	}
	sample := &jsonRows{columns: map[string]int{}}
	var rows []Row
	for _, object := range objects {
		sample.split(object, 0)
		rows = append(rows, Row{Cells: slices.Clone(sample.row.Cells)})
	}
	header := Row{Cells: sample.header}
	return s.rank(header.Strings(), rows)
}

// skipEnvelope passes over one piece of the envelope that follows the rows.
func (s *records) skipEnvelope() {
	size := max(1, valueSize(s.pending))
	switch {
	case s.pending[0] == ':':
		size = 1
	case opensObjects(s.pending):
		s.passOver(list{text: s.pending})
	case s.pending[0] == '{' && size == 1: // the object goes on beyond what is pending
		s.unclosed++
	case s.pending[0] == '{':
		s.passOver(listsIn(s.pending, nil)...)
	case s.pending[0] == '}':
		s.unclosed--
	}
	if text := s.take(size); len(s.table.envelope) < MaxLine {
		s.table.envelope += text
	}
}

// passOver notes the first list that is not read, though it looks like rows as much as the one that is.
func (s *records) passOver(lists ...list) {
	for _, l := range lists {
		if s.unreadAt == 0 && s.listRank >= Convincing && s.rankOf(l.firstObjects()) >= s.listRank {
			s.unreadAt = s.line + 1 + strings.Count(s.pending[:len(s.pending)-len(l.text)], "\n")
		}
	}
}
