package policy

import (
	"math"

	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/metric"
)

// maxTabled is the most places whose roots are kept in a table, which then takes 140 MB.
const maxTabled = 6000

// weighted is a place, with how much it counts in a sum.
type weighted struct {
	place  int32
	weight float64
}

// roots gives the square root of the distance between places, the longer way.
type roots struct {
	ground    metric.Ground
	all       []int32     // every place, if there is a table
	table     [][]float32 // by place, once it is asked about
	distances []int64
	found     []float32
}

func newRoots(s Setup) *roots {
	r := &roots{ground: ground.Symmetric(s.Ground)}
	if s.Places <= maxTabled {
		r.table = make([][]float32, s.Places)
		for place := range int32(s.Places) {
			r.all = append(r.all, place)
		}
	}
	return r
}

// measure returns the roots from some places to one, in the space of out.
func (r *roots) measure(out []float32, from []int32, to int32) []float32 {
	if len(r.distances) < len(from) {
		r.distances = make([]int64, 2*len(from))
	}
	r.ground.Distances(to, from, r.distances)
	out = out[:0]
	for _, distance := range r.distances[:len(from)] {
		out = append(out, float32(math.Sqrt(float64(distance))))
	}
	return out
}

// row returns the roots from every place to one. There must be a table.
func (r *roots) row(to int32) []float32 {
	if r.table[to] == nil {
		r.table[to] = r.measure(make([]float32, len(r.all)), r.all, to)
	}
	return r.table[to]
}

// add adds to each of some sums a multiple of the root from its place to one.
func (r *roots) add(sums []float64, from []int32, to int32, times float64) {
	sums = sums[:len(from)]
	if r.all == nil {
		r.found = r.measure(r.found, from, to)
		for i, root := range r.found {
			sums[i] += float64(times * float64(root))
		}
		return
	}
	row := r.row(to)
	for i, place := range from {
		sums[i] += float64(times * float64(row[place]))
	}
}

// replace takes one place out of some sums, and adds another. It does what two calls of add do, in less time.
func (r *roots) replace(sums []float64, from []int32, out, in weighted) {
	if r.all == nil {
		r.add(sums, from, out.place, -out.weight)
		r.add(sums, from, in.place, in.weight)
		return
	}
	sums = sums[:len(from)]
	outRow, inRow := r.row(out.place), r.row(in.place)
	for i, place := range from {
		rest := sums[i] - float64(out.weight*float64(outRow[place]))
		sums[i] = rest + float64(in.weight*float64(inRow[place]))
	}
}

func (r *roots) sum(from []int32, to int32) (sum float64) {
	if r.all == nil {
		r.found = r.measure(r.found, from, to)
		for _, root := range r.found {
			sum += float64(root)
		}
		return sum
	}
	row := r.row(to)
	for _, place := range from {
		sum += float64(row[place])
	}
	return sum
}

// weightedSum is sum with a weight for each place.
func (r *roots) weightedSum(from []int32, weights []float64, to int32) (sum float64) {
	weights = weights[:len(from)]
	if r.all == nil {
		r.found = r.measure(r.found, from, to)
		for i, root := range r.found {
			sum += float64(weights[i] * float64(root))
		}
		return sum
	}
	row := r.row(to)
	for i, place := range from {
		sum += float64(weights[i] * float64(row[place]))
	}
	return sum
}
