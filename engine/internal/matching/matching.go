// Package matching solves small, sparse assignment problems: each row takes one of its options,
// no two rows take one column, and the total cost is the least.
//
// It is the Hungarian method by shortest augmenting paths (Jonker and Volgenant, Computing, 1987),
// without their initial heuristics. Rows are added one by one, each by Dijkstra's search over
// costs that the columns' prices keep from being negative. For r rows with m options in all, that
// takes O(r·(m + r·c)) time if a search meets c columns. Most searches end at their first.
package matching

// Cost is compared by its first part, and then by its second.
type Cost struct{ First, Second int64 }

func (c Cost) plus(d Cost) Cost  { return Cost{c.First + d.First, c.Second + d.Second} }
func (c Cost) minus(d Cost) Cost { return Cost{c.First - d.First, c.Second - d.Second} }

func (c Cost) less(d Cost) bool {
	return c.First < d.First || c.First == d.First && c.Second < d.Second
}

// Option is a column that a row may take. A negative Column is the row's own, whatever its
// number, and no other row can take it. Each row must have exactly one of those.
type Option struct {
	Column int
	Cost   Cost
}

const noRow = -1

// Solver keeps its memory from one problem to the next. The zero value is ready for use.
type Solver struct {
	rows    [][]Option
	columns []column // one for each row to have as its own, and then the shared ones
	taken   []Option // by row

	search   int   // the number of the current one
	frontier []int // columns that it has reached, but perhaps not yet by the shortest path
	settled  []int
}

type column struct {
	holder int // a row, or noRow
	price  Cost

	// As of the last search that reached it:
	search   int
	distance Cost
	via      int // the row that would take it
	option   int // among those of that row
}

// Solve returns the column that each row takes. Of a row's options that tie, it prefers a
// column that is free, and then the earlier option.
func (s *Solver) Solve(rows [][]Option) []int {
	s.rows = rows
	s.taken = append(s.taken[:0], make([]Option, len(rows))...)
	for row, options := range rows {
		for _, o := range options {
			at := s.indexOf(row, o)
			if at >= len(s.columns) {
				s.columns = append(s.columns, make([]column, at+1-len(s.columns))...)
			}
			s.columns[at] = column{holder: noRow}
		}
	}
	for row := range rows {
		s.add(row)
	}
	columns := make([]int, len(rows))
	for row, o := range s.taken {
		columns[row] = o.Column
	}
	return columns
}

// indexOf returns where an option's column is among the solver's.
func (s *Solver) indexOf(row int, o Option) int {
	if o.Column < 0 {
		return row
	}
	return len(s.rows) + o.Column
}

// add gives a row a column, and moves other rows aside at the least cost.
func (s *Solver) add(origin int) {
	s.search++
	s.frontier = s.frontier[:0]
	s.settled = s.settled[:0]
	s.reachFrom(origin, Cost{})
	end := s.settleNearest()
	for s.columns[end].holder != noRow {
		c := s.columns[end]
		s.reachFrom(c.holder, c.distance.minus(c.price).minus(s.taken[c.holder].Cost))
		end = s.settleNearest()
	}

	longest := s.columns[end].distance
	for _, at := range s.settled {
		c := &s.columns[at]
		c.price = c.price.plus(longest).minus(c.distance)
	}
	for {
		c := &s.columns[end]
		end = s.indexOf(c.via, s.taken[c.via])
		c.holder = c.via
		s.taken[c.via] = s.rows[c.via][c.option]
		if c.via == origin {
			return
		}
	}
}

// reachFrom extends the search by a row's options. base is the length of the path to that row.
func (s *Solver) reachFrom(row int, base Cost) {
	for i, o := range s.rows[row] {
		at := s.indexOf(row, o)
		c := &s.columns[at]
		distance := base.plus(o.Cost).plus(c.price)
		if c.search != s.search {
			s.frontier = append(s.frontier, at)
		} else if !distance.less(c.distance) {
			continue
		}
		c.search = s.search
		c.distance = distance
		c.via = row
		c.option = i
	}
}

// settleNearest takes the nearest column from the frontier. There is always one, as the
// origin's own column is free.
func (s *Solver) settleNearest() int {
	best := 0
	nearest := &s.columns[s.frontier[0]]
	for i, at := range s.frontier {
		c := &s.columns[at]
		endsSooner := c.distance == nearest.distance && c.holder == noRow && nearest.holder != noRow
		if c.distance.less(nearest.distance) || endsSooner {
			best = i
			nearest = c
		}
	}
	at := s.frontier[best]
	s.frontier = append(s.frontier[:best], s.frontier[best+1:]...)
	s.settled = append(s.settled, at)
	return at
}
