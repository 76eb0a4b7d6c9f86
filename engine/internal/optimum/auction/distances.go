package auction

import (
	"math"
	"math/bits"
	"slices"

	"example.com/replay/engine/metric"
)

// maxCells bounds a table of distances, to about 140 MB.
const maxCells = 64 << 20

// distances holds lower bounds on the distance from some places to each pickup.
//
// A pickup's place gets a row when it is first asked about. Once the table is full,
// it borrows the row of the nearest place that has one.
type distances struct {
	ground metric.Ground
	from   []int32
	coarse uint // the rows are in 2^coarse of the ground's unit

	rows   map[int32]*row // by place
	owners []int32        // the places that have a row of their own
	exact  []int64
}

type row struct {
	places    []uint16 // the distance from each
	districts []uint16 // the least from each
	detour    int64    // from the pickup to the row's owner; to be taken off the others
}

// newDistances takes places that are in districts, and a span that no distance exceeds.
func newDistances(ground metric.Ground, from []int32, span int64) *distances {
	return &distances{
		ground: ground, from: from, coarse: uint(bits.Len64(uint64(span / (math.MaxUint16 + 1)))),
		rows: map[int32]*row{}, exact: make([]int64, len(from)),
	}
}

func (d *distances) to(pickup int32) *row {
	r := d.rows[pickup]
	if r == nil {
		if len(d.owners) > maxCells/len(d.from) {
			r = d.borrow(pickup)
		} else {
			r = d.measure(pickup)
		}
		d.rows[pickup] = r
	}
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
	metric.DistancesTo(d.ground, d.from, pickup, d.exact)
	n := districts(len(d.from))
	r := &row{places: make([]uint16, n*districtSize), districts: make([]uint16, 0, n)}
	for i, distance := range d.exact {
		r.places[i] = uint16(distance >> d.coarse)
	}
	for district := range slices.Chunk(r.places[:len(d.from)], districtSize) {
		r.districts = append(r.districts, slices.Min(district))
	}
	d.owners = append(d.owners, pickup)
	return r
}
