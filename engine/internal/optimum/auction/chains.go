package auction

import (
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

// nobody stands for no ride, supply or lot.
const nobody = -1

// chains lays out the supplies of a problem as lots.
//
// The lots of one place lie side by side in a chain, by the time at which they
// are free, with a wall before and after. A ride that may take one lot may take
// all those before it, so the latest such lot stands for the whole place.
type chains struct {
	lots    []lot
	free    []replay.Time // by lot
	lotOf   []int32       // by supply
	chainOf []int32       // by supply
	places  []int32       // by chain, in districts
	tails   []int32       // by chain: its last lot
}

// lot is a supply on offer.
type lot struct {
	price  int64
	ready  int32 // the first ride that it may serve from close by; nobody at a wall
	holder int32 // a ride, the depot or nobody
}

func newChains(p *problem.Problem, g metric.Ground, t problem.Timeline) chains {
	c := chains{places: p.SupplyPlaces(), lotOf: make([]int32, p.Supplies()), chainOf: make([]int32, p.Supplies())}
	byDistrict(g, c.places)
	chainAt := make(map[int32]int32, len(c.places))
	for chain, place := range c.places {
		chainAt[place] = int32(chain)
	}
	sizes := make([]int32, len(c.places))
	for supply := range c.chainOf {
		c.chainOf[supply] = chainAt[p.Place(int32(supply))]
		sizes[c.chainOf[supply]]++
	}
	wall := int32(0)
	for _, size := range sizes {
		c.tails = append(c.tails, wall)
		wall += size + 1
	}
	c.lots = slices.Repeat([]lot{{price: unreached, ready: nobody, holder: nobody}}, int(wall)+1)
	c.free = slices.Repeat([]replay.Time{replay.Always}, len(c.lots))
	for _, supply := range p.ByFreeTime() {
		c.tails[c.chainOf[supply]]++
		at := c.tails[c.chainOf[supply]]
		c.lotOf[supply] = at
		c.lots[at] = lot{ready: t.Ready[supply], holder: nobody}
		_, c.free[at] = p.After(supply)
	}
	return c
}

// districtSize is how many places make a district.
const districtSize = 16

func districts(places int) int { return (places + districtSize - 1) / districtSize }

// byDistrict orders places so that each run of districtSize lies close together.
func byDistrict(g metric.Ground, places []int32) {
	if len(places) <= districtSize {
		return
	}
	ground.LineUp(g, places)
	half := districts(len(places)) / 2 * districtSize
	byDistrict(g, places[:half])
	byDistrict(g, places[half:])
}
