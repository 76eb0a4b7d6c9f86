package ground

// Sets tracks which places are connected: a union-find structure.
type Sets []int32

// NewSets returns n places, none connected to another.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Find returns the place that stands for all that are connected to p.
func (s Sets) Find(p int32) int32 {
	for s[p] != p {
		s[p] = s[s[p]]
		p = s[p]
	}
	return p
}

// Join connects two places, and reports whether they were apart.
func (s Sets) Join(a, b int32) bool {
	a, b = s.Find(a), s.Find(b)
	s[max(a, b)] = min(a, b)
	return a != b
}
