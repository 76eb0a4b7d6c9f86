package auction

import "slices"

// sale marks down lots that nobody holds, as in the reverse auction of Bertsekas, Castañon and
// Tsaknakis ("Reverse auction and the solution of inequality constrained assignment problems",
// SIAM Journal on Optimization, 1993). It is for problems in which no ride may be lost.
type sale struct {
	*auction
	floor int64 // the least price of all, at which the depot takes any lot

	holds []int32 // by ride: its lot, or nobody
	pays  []int64 // by ride: the total of that lot
	// By ride: an offer with a total under this is better than its lot, or passes the bound of its shortlist.
	notices []int64
	ceiling []int64 // by ride: the highest of those from it on

	prospects []prospect // of the current lot
	effort    int        // counted in rides passed over
}

// prospect is a ride that may take a lot, and what that would cost it besides the price.
type prospect struct {
	ride int32
	cost int64
}

// markDown marks down each lot that nobody holds, then the lot that its taker gave up, and so on
// for a few times. No chain ends by that, but the unheld lots are then as cheap as their neighbours.
func (a *auction) markDown() {
	const hops = 8
	const mostEffort, effortPerBid = 100, 100 // the first is for each ride
	s, unheld := a.newSale()
	for range hops {
		var released []int32
		for _, at := range unheld {
			if s.effort > mostEffort*len(a.Requests) {
				break
			}
			if next := s.sell(at); next != nobody {
				released = append(released, next)
			}
		}
		unheld = released
	}
	a.work += len(a.Requests) + s.effort/effortPerBid
	a.reindex()
	a.queuePlaces()
}

// newSale also returns the lots that nobody holds.
func (a *auction) newSale() (s *sale, unheld []int32) {
	rides := len(a.Requests)
	s = &sale{
		auction: a,
		floor:   a.least[a.lanes[0].cheapestPlace()],
		holds:   slices.Repeat([]int32{nobody}, rides),
		pays:    make([]int64, rides),
		notices: make([]int64, rides),
		ceiling: make([]int64, rides+1),
	}
	for at, l := range a.lots {
		switch {
		case l.firstRide == nobody || l.holder == a.depot():
		case l.holder == nobody:
			unheld = append(unheld, int32(at))
		default:
			s.holds[l.holder] = int32(at)
			s.pays[l.holder] = l.price + a.cost(l.holder, int32(at))
		}
	}
	for ride := rides - 1; ride >= 0; ride-- {
		s.notices[ride] = max(s.pays[ride], a.shortlists[ride].bound)
		s.ceiling[ride] = max(s.ceiling[ride+1], s.notices[ride])
	}
	return s, unheld
}

// sell gives a lot to the ride that would pay most for it, at a step under what the next would pay.
// It returns the lot that this ride gives up, or nobody if no ride would pay more than the depot.
func (s *sale) sell(at int32) (released int32) {
	l := &s.lots[at]
	taker, nextWorth := s.findTaker(at)
	l.price = min(l.price, max(nextWorth-s.step, s.floor))
	for _, p := range s.prospects {
		if list := &s.shortlists[p.ride]; !slices.Contains(list.lots[:], at) {
			list.bound = min(list.bound, l.price+p.cost)
			list.level = int64(s.levels[p.ride>>s.turnBits])
		}
	}
	if taker.ride == nobody {
		return nobody
	}
	released = s.holds[taker.ride]
	s.lots[released].holder = nobody
	l.holder = taker.ride
	s.holds[taker.ride] = at
	s.pays[taker.ride] = l.price + taker.cost
	return released
}

// findTaker returns the ride that would pay most for a lot in place of its own, and what the next
// would pay. It lists as prospects all rides that would notice the lot at a step under that.
func (s *sale) findTaker(at int32) (taker prospect, nextWorth int64) {
	const measuring = 8 // the effort of finding a distance
	place := s.whereIs(at)
	taker = prospect{ride: nobody}
	bestWorth := s.floor
	nextWorth = s.floor
	s.prospects = s.prospects[:0]
	for ride := s.lots[at].firstRide; ride < s.depot() && s.ceiling[ride] > nextWorth-s.step; ride++ {
		s.effort++
		room := s.notices[ride] - (nextWorth - s.step) // at this cost or more, the ride would not notice
		if room <= 0 {
			continue
		}
		s.effort += measuring
		distance := s.ground.Distance(place, s.Requests[ride].Pickup)
		p := prospect{ride: ride, cost: distance << s.fraction}
		if p.cost >= room || !s.Model.MayServe(s.free[at], distance, s.Slots[ride]) {
			continue
		}
		s.prospects = append(s.prospects, p)
		if s.holds[ride] == nobody { // its own chain will bid
			continue
		}
		worth := s.pays[ride] - p.cost
		nextWorth = max(nextWorth, min(bestWorth, worth))
		if worth > bestWorth {
			bestWorth = worth
			taker = p
		}
	}
	return taker, nextWorth
}
