package problem

// Timeline lists the supplies by the first ride at whose pickup they are free.
type Timeline struct {
	// FirstRide has that ride for each supply, or the number of rides if there is none.
	FirstRide []int32

	supplies []int32 // sorted by FirstRide
	begin    []int32 // by ride: where its supplies begin in that list
}

// NewTimeline sorts the supplies of a problem, by counting.
func NewTimeline(p *Problem) Timeline {
	t := Timeline{
		FirstRide: make([]int32, p.Supplies()),
		supplies:  make([]int32, p.Supplies()),
		begin:     make([]int32, len(p.Requests)+3),
	}
	// The counts are kept two places to the right. Summing them up moves them one place
	// back, and placing the supplies the other.
	for supply := range t.FirstRide {
		nextRide, free := p.Available(int32(supply))
		ride := nextRide + p.Model.Missed(free, p.Slots[nextRide:])
		t.FirstRide[supply] = int32(ride)
		t.begin[ride+2]++
	}
	for i := 2; i < len(t.begin); i++ {
		t.begin[i] += t.begin[i-1]
	}
	for supply, ride := range t.FirstRide {
		t.supplies[t.begin[ride+1]] = int32(supply)
		t.begin[ride+1]++
	}
	return t
}

// FreedBefore returns the supplies that become free between the pickup of a ride and the one before.
func (t Timeline) FreedBefore(ride int) []int32 { return t.supplies[t.begin[ride]:t.begin[ride+1]] }
