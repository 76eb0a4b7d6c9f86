package auction

import (
	"math"
	"math/bits"
	"slices"

	"example.com/replay/engine/metric"
)

// maxCells bounds a table of distances, to about 140 MB.
const maxCells = 64 << 20

// distances holds lower bounds on the distance from some places to each pickup, in 16 bits.
//
// A pickup's place gets a row when it is first asked about. Once the table is full,
// it borrows the row of the nearest place that has one.
type distances struct {
	ground metric.Ground
	from   []int32
	shift  uint // how many low bits of each distance are dropped

	rows    map[int32]*row // by the pickup's place
	owners  []int32        // the places that have a row of their own
	scratch []int64
}

type row struct {
	places    []uint16 // the distance from each place
	districts []uint16 // the least distance from each district
	// In a borrowed row, the distance from the pickup to the row's owner. By the
	// triangle inequality, the row's distances less this are lower bounds.
	detour int64
}

// newDistances takes places that are sorted into districts, and a length that no distance exceeds.
func newDistances(ground metric.Ground, from []int32, longest int64) *distances {
	return &distances{
		ground:  ground,
		from:    from,
		shift:   uint(bits.Len64(uint64(longest / (math.MaxUint16 + 1)))),
		rows:    map[int32]*row{},
		scratch: make([]int64, len(from)),
	}
}

func (d *distances) to(pickup int32) *row {
	r := d.rows[pickup]
	if r != nil {
		return r
	}
	if len(d.owners) > maxCells/len(d.from) {
		r = d.borrow(pickup)
	} else {
		r = d.measure(pickup)
	}
	d.rows[pickup] = r
	return r
}

func (d *distances) borrow(pickup int32) *row {
	detours := make([]int64, len(d.owners))
	d.ground.Distances(pickup, d.owners, detours)
	nearest := slices.Index(detours, slices.Min(detours))
	r := *d.rows[d.owners[nearest]]
	r.detour = detours[nearest]
	return &r
}

func (d *distances) measure(pickup int32) *row {
	metric.DistancesTo(d.ground, d.from, pickup, d.scratch)
	n := districts(len(d.from))
	r := &row{places: make([]uint16, n*districtSize), districts: make([]uint16, 0, n)}
	for i, distance := range d.scratch {
		r.places[i] = uint16(distance >> d.shift)
	}
	for district := range slices.Chunk(r.places[:len(d.from)], districtSize) {
		r.districts = append(r.districts, slices.Min(district))
	}
	d.owners = append(d.owners, pickup)
	return r
}
