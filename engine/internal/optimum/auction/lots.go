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

// catalogue lays out the supplies of a problem as lots.
//
// The lots of one place lie side by side, by the time at which they are free. A ride that
// may take one lot may take all those before it, so the latest such lot stands for the whole
// place. Between two places lies a sentinel: a lot of endless price, at which loops stop.
//
// Here and in the market, a place is known by its index in places.
type catalogue struct {
	lots    []lot
	free    []replay.Time // by lot
	lotOf   []int32       // by supply
	placeOf []int32       // by supply
	places  []int32       // the ground's number for each place, district by district
	lastLot []int32       // by place
}

type lot struct {
	price     int64
	firstRide int32 // the first at whose pickup it is free; nobody for a sentinel
	holder    int32 // a ride, the depot or nobody
}

func newCatalogue(p *problem.Problem, g metric.Ground, timeline problem.Timeline) catalogue {
	c := catalogue{places: p.SupplyPlaces(), lotOf: make([]int32, p.Supplies()), placeOf: make([]int32, p.Supplies())}
	ground.SortIntoGroups(g, c.places, districtSize)
	indexOf := make(map[int32]int32, len(c.places))
	for index, place := range c.places {
		indexOf[place] = int32(index)
	}
	sizes := make([]int32, len(c.places))
	for supply := range c.placeOf {
		c.placeOf[supply] = indexOf[p.Place(int32(supply))]
		sizes[c.placeOf[supply]]++
	}

	// Each place begins empty, with the sentinel before it as its last lot.
	sentinel := int32(0)
	for _, size := range sizes {
		c.lastLot = append(c.lastLot, sentinel)
		sentinel += size + 1
	}
	c.lots = slices.Repeat([]lot{{price: unreached, firstRide: nobody, holder: nobody}}, int(sentinel)+1)
	c.free = slices.Repeat([]replay.Time{replay.Always}, len(c.lots))
	for _, supply := range p.ByFreeTime() {
		c.lastLot[c.placeOf[supply]]++
		at := c.lastLot[c.placeOf[supply]]
		c.lotOf[supply] = at
		c.lots[at] = lot{firstRide: timeline.FirstRide[supply], holder: nobody}
		_, c.free[at] = p.Available(supply)
	}
	return c
}

// whereIs returns the ground's number for the place of a lot.
func (c *catalogue) whereIs(at int32) int32 {
	place, _ := slices.BinarySearch(c.lastLot, at)
	return c.places[place]
}

// districtSize is how many places make a district.
const districtSize = 16

// districts returns how many districts some places fill.
func districts(places int) int { return (places + districtSize - 1) / districtSize }
