package auction

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/bits"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

// maxCells bounds a table of distances, to about 140 MB.
const maxCells = 64 << 20

// farthest is the largest value of a cell. It also stands for all distances beyond it.
const farthest = math.MaxUint16

// distances holds lower bounds on the distance from some places to each pickup, in 16 bits.
//
// The busiest pickups have a row of their own. Once the table is full, the others
// borrow the row of the nearest that has one.
type distances struct {
	ground metric.Ground
	from   []int32
	shift  uint  // how many low bits of each distance are dropped
	rows   []row // by the pickup's place
}

type row struct {
	places    []uint16 // the distance from each place
	districts []uint16 // the least distance from each district
	// In a borrowed row, the distance from the pickup to the row's owner. By the
	// triangle inequality, the row's distances less this are lower bounds.
	detour int64
}

// newDistances takes places that are sorted into districts.
func newDistances(ctx context.Context, p *problem.Problem, c costs, from []int32) (*distances, error) {
	pickups := busiestFirst(p.Requests)
	d := &distances{
		ground: c.ground,
		from:   from,
		shift:  droppedBits(c),
		rows:   make([]row, slices.Max(pickups)+1),
	}
	owners := pickups[:min(len(pickups), maxCells/len(from)+1)]
	borrowers := pickups[len(owners):]
	fill := func(places []int32, newRow func(pickup int32, scratch []int64) row) error {
		return p.Cores.Each(ctx, len(places), func() func(int) error {
			scratch := make([]int64, max(len(from), len(owners)))
			return func(i int) error {
				d.rows[places[i]] = newRow(places[i], scratch)
				return nil
			}
		})
	}
	if err := fill(owners, d.measure); err != nil {
		return nil, err
	}
	err := fill(borrowers, func(pickup int32, scratch []int64) row { return d.borrow(pickup, owners, scratch) })
	return d, err
}

// droppedBits returns how many low bits of a distance must go for all but the rare long drives to fit
// into a cell. So a few stray places far from the city do not make every cell inexact.
func droppedBits(c costs) uint {
	const usualDrives = 8 // a longer drive is rare
	common := min(c.longest, int64(usualDrives*c.usualDrive))
	return uint(bits.Len64(uint64(common / (farthest + 1))))
}

// busiestFirst returns the distinct places of the pickups.
func busiestFirst(requests []replay.Request) []int32 {
	counts := map[int32]int{}
	for _, r := range requests {
		counts[r.Pickup]++
	}
	return slices.SortedFunc(maps.Keys(counts), func(a, b int32) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
}

func (d *distances) borrow(pickup int32, owners []int32, scratch []int64) row {
	detours := scratch[:len(owners)]
	d.ground.Distances(pickup, owners, detours)
	nearest := slices.Index(detours, slices.Min(detours))
	r := d.rows[owners[nearest]]
	r.detour = detours[nearest]
	return r
}

func (d *distances) measure(pickup int32, scratch []int64) row {
	lengths := scratch[:len(d.from)]
	metric.DistancesTo(d.ground, d.from, pickup, lengths)
	n := districts(len(d.from))
	r := row{places: make([]uint16, n*districtSize), districts: make([]uint16, 0, n)}
	for i, distance := range lengths {
		r.places[i] = uint16(min(distance>>d.shift, farthest))
	}
	for district := range slices.Chunk(r.places[:len(d.from)], districtSize) {
		r.districts = append(r.districts, slices.Min(district))
	}
	return r
}
