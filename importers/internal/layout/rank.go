package layout

// Best returns the first column with the highest positive score, or nil. rival is
// the next best, if it comes within a point.
func Best(columns []*Column, score func(*Column) int) (best, rival *Column) {
	most, next := 0, 0
	for _, c := range columns {
		switch s := score(c); {
		case s > most:
			rival, next = best, most
			best, most = c, s
		case s > next:
			rival, next = c, s
		}
	}
	return best, only(next >= most-1, rival)
}

// when returns score if the condition holds, and otherwise 0.
func when(condition bool, score int) int { return only(condition, score) }
