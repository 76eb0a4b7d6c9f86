package proof

import (
	"cmp"
	"context"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/cover"
	"example.com/replay/engine/metric"
)

// Build runs Double Coverage, and returns the dual solution that the paper
// constructs from its moves, backwards in time.
//
// Lemma lem:backw and the proof of Theorem thm:weightedacc follow one rule: in
// reverse time, lower the part around the pickup as far as the slopes on its
// border allow. They differ only in the range of the slopes.
func Build(ctx context.Context, claim Claim) (*Certificate, error) {
	fleet := cover.New(claim.Tree, len(claim.Start))
	for taxi, place := range claim.Start {
		fleet.Add(int32(taxi), place)
	}
	cert := &Certificate{Servers: make([]int32, len(claim.Requests))}
	var moves []cover.Move
	firstMove := make([]int, len(claim.Requests)+1)
	for i, ride := range claim.Requests {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		server, made := fleet.Serve(ride.Pickup)
		fleet.Add(server, ride.Dropoff)
		moves = append(moves, made...)
		cert.Servers[i], firstMove[i+1] = server, len(moves)
	}
	for taxi := range claim.Start {
		cert.End = append(cert.End, fleet.Position(int32(taxi)))
	}
	cert.Steps = func(yield func(*Step) bool) {
		b := builder{tree: claim.Tree, runs: make([][]slopeRun, claim.Tree.Len())}
		b.least, b.most = slopeRanges(claim)
		for i, ride := range slices.Backward(claim.Requests) {
			if b.step.Ride = i; !b.unwind(ride.Pickup, moves[firstMove[i]:firstMove[i+1]], yield) {
				return
			}
		}
	}
	return cert, nil
}

// slopeRanges returns the least and greatest slope at each level. For a
// weighted tree these are m_i and M_i, from the equalities that make Lemma
// lem:weightedMm tight.
func slopeRanges(claim Claim) (least, most []Int) {
	d, k := claim.Tree.Depth(), NewInt(int64(len(claim.Start)))
	least, most = make([]Int, d+1), slices.Repeat([]Int{NewInt(1)}, d+1)
	if claim.Proof != replay.TreeProof {
		return least, most
	}
	others := k.Minus(NewInt(1))
	least[d] = NewInt(-1)
	for i := d - 1; i >= 1; i-- {
		least[i] = others.Times(least[i+1]).Minus(k)
	}
	width := k.Minus(k.Times(least[1]))
	for i := range most {
		most[i] = least[i].Plus(width)
	}
	return least, most
}

// slopeRun gives one slope to the units of an edge from the end of the run
// before it up to end. Work thus grows with the runs, not with the edge's length.
type slopeRun struct {
	end   int64
	slope Int
}

type builder struct {
	tree        *metric.Tree
	least, most []Int
	runs        [][]slopeRun // by edge; nil while it is level

	legs    []leg
	walkers []walker
	step    Step
}

// leg is the part of a move that lies on one edge and has not been unwound.
type leg struct {
	edge      int32
	upward    bool
	low, high int64
}

// walker is a move that is being unwound.
type walker struct {
	taxi     int32
	leg, run int
	distance int64
}

// unwind yields the steps of one ride, from the last to the first.
func (b *builder) unwind(pickup int32, moves []cover.Move, yield func(*Step) bool) bool {
	b.legs, b.walkers = b.legs[:0], b.walkers[:0]
	for _, m := range moves {
		if m.Distance > 0 {
			b.addLegs(m, pickup)
			b.walkers = append(b.walkers, walker{taxi: m.Taxi, leg: len(b.legs) - 1, distance: m.Distance})
		}
	}
	if len(b.walkers) == 0 {
		return true
	}
	slices.SortFunc(b.walkers, func(x, y walker) int { return cmp.Or(cmp.Compare(y.distance, x.distance), int(x.taxi-y.taxi)) })
	for now, moving := b.walkers[0].distance, 0; now > 0; now -= b.step.Length {
		for moving < len(b.walkers) && b.walkers[moving].distance == now {
			moving++
		}
		if b.step.Length = now; moving < len(b.walkers) {
			b.step.Length -= b.walkers[moving].distance
		}
		b.plan(b.walkers[:moving])
		b.lower(b.walkers[:moving])
		if !yield(&b.step) {
			return false
		}
	}
	return true
}

// addLegs appends the legs of a move, in the order driven.
func (b *builder) addLegs(m cover.Move, pickup int32) {
	from := m.From
	to, _ := b.tree.Toward(from, pickup, m.Distance)
	for !b.tree.Contains(from.Vertex, pickup) && from != to {
		high := b.tree.Weight(from.Vertex)
		if from.Vertex == to.Vertex {
			b.legs = append(b.legs, leg{from.Vertex, true, from.Up, to.Up})
			return
		}
		b.legs = append(b.legs, leg{from.Vertex, true, from.Up, high})
		from = metric.Point{Vertex: b.tree.Parent(from.Vertex)}
	}
	first := len(b.legs)
	for ; to.Vertex != from.Vertex; to = (metric.Point{Vertex: b.tree.Parent(to.Vertex)}) {
		b.legs = append(b.legs, leg{to.Vertex, false, to.Up, b.tree.Weight(to.Vertex)})
	}
	if to.Up < from.Up {
		b.legs = append(b.legs, leg{to.Vertex, false, to.Up, from.Up})
	}
	slices.Reverse(b.legs[first:])
}

// plan finds the slope under each walker, how long all of them stay the same,
// and how far they let the part around the pickup sink.
func (b *builder) plan(walkers []walker) {
	s := &b.step
	s.Crossings, s.Gain = s.Crossings[:0], Int{}
	for i := range walkers {
		w := &walkers[i]
		l := &b.legs[w.leg]
		if b.runs[l.edge] == nil {
			b.runs[l.edge] = []slopeRun{{end: b.tree.Weight(l.edge)}}
		}
		runs, unit := b.runs[l.edge], l.low
		if l.upward {
			unit = l.high - 1
		}
		w.run, _ = slices.BinarySearchFunc(runs, unit+1, func(r slopeRun, end int64) int { return cmp.Compare(r.end, end) })
		slope, level := runs[w.run].slope, b.tree.Level(l.edge)
		var room Int
		if l.upward {
			room, s.Gain = b.most[level].Minus(slope), s.Gain.Plus(slope)
			s.Length = min(s.Length, l.high-max(l.low, runStart(runs, w.run)))
		} else {
			room, s.Gain = slope.Minus(b.least[level]), s.Gain.Minus(slope)
			s.Length = min(s.Length, min(l.high, runs[w.run].end)-l.low)
		}
		if i == 0 || room.Cmp(s.Rise) < 0 {
			s.Rise = room
		}
		s.Crossings = append(s.Crossings, Crossing{Taxi: w.taxi, Edge: l.edge, Upward: l.upward, Slope: slope})
	}
	s.Gain = s.Gain.Plus(s.Rise)
}

func runStart(runs []slopeRun, i int) int64 {
	if i == 0 {
		return 0
	}
	return runs[i-1].end
}

// lower takes the walkers back over the planned step, and tilts what they cross.
func (b *builder) lower(walkers []walker) {
	s := &b.step
	for i := range walkers {
		w, c := &walkers[i], &s.Crossings[i]
		l, slope := &b.legs[w.leg], c.Slope.Minus(s.Rise)
		if c.Low = l.low; l.upward {
			l.high -= s.Length
			c.Low, slope = l.high, c.Slope.Plus(s.Rise)
		} else {
			l.low += s.Length
		}
		if s.Rise != (Int{}) {
			b.runs[l.edge] = overwrite(b.runs[l.edge], w.run, c.Low, c.Low+s.Length, slope)
		}
		if l.low == l.high {
			w.leg--
		}
	}
}

// overwrite gives a new slope to a part of run i, and joins equal neighbours.
func overwrite(runs []slopeRun, i int, low, high int64, slope Int) []slopeRun {
	var space [3]slopeRun
	parts, first, end := space[:0], i, i+1
	if low > runStart(runs, i) {
		parts = append(parts, slopeRun{low, runs[i].slope})
	} else if i > 0 && runs[i-1].slope.Cmp(slope) == 0 {
		first--
	}
	if high < runs[i].end {
		parts = append(parts, slopeRun{high, slope}, runs[i])
	} else if end == len(runs) || runs[end].slope.Cmp(slope) != 0 {
		parts = append(parts, slopeRun{high, slope})
	}
	return slices.Replace(runs, first, end, parts...)
}
