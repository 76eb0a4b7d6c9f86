package auction

import (
	"context"

	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/queue"
)

// pathSearch is the state of Dijkstra's algorithm on the reduced costs of the offers.
type pathSearch struct {
	labels []label // by lot
	// The queue has lots. It also has rides, as the negative number ^ride, at the distance
	// from which their offers that have not been tried could matter.
	queue    queue.Queue
	labelled []int32 // lots
	reached  []int32 // bidders

	unheld         int32 // the nearest lot so far that nobody holds
	unheldDistance int64

	allSteps int // of this search and the earlier ones
}

// label is the shortest known path to a lot.
type label struct {
	distance int64
	taker    int32 // the bidder before it on that path
}

// augment gives a lot to a bidder that lacks one, along a shortest path: it takes a lot, whose
// holder takes another, and so on up to a lot that nobody held. Prices then rise so that all still
// have their best offer. It gives up after so many steps, and reports whether it found a path.
func (h *hungarian) augment(ctx context.Context, origin int32, limit int) (found bool, err error) {
	defer h.clearSearch()
	h.unheld = nobody
	h.unheldDistance = unreached
	h.queue.Reset()
	h.reach(origin, 0)
	for steps := 0; ; steps++ {
		h.countStep()
		item, distance, ok := h.queue.Pop()
		switch {
		case h.unheld != nobody && (!ok || distance >= h.unheldDistance):
			h.reprice()
			h.moveAlongPath(origin)
			return true, nil
		case !ok || distance > highestPrice:
			return false, problem.ErrNoTaxi
		case steps > limit || steps%1024 == 0 && ctx.Err() != nil:
			return false, ctx.Err()
		case item < 0:
			h.tryMoreOffers(^item)
		case distance == h.labels[item].distance:
			h.scan(item, distance)
		}
	}
}

// countStep counts a step of a search, and reports the progress now and then.
func (h *hungarian) countStep() {
	const stepsPerReport = 4096
	h.allSteps++
	if h.allSteps%stepsPerReport == 0 {
		h.progress(float64(h.allSteps) / float64(len(h.Requests)))
	}
}

// scan goes on from a lot: to the one before it at its place, which would do as well for
// the same taker, and to its holder, which then needs another.
func (h *hungarian) scan(at int32, distance int64) {
	h.relax(at-1, h.labels[at].taker, distance+h.least[at-1]-h.least[at])
	if holder := h.lots[at].holder; h.bidders[holder].tried == 0 {
		h.bidders[holder].lot = at
		h.reach(holder, distance)
	}
}

// relax labels a lot, if a path to it is the shortest so far.
func (h *hungarian) relax(at, taker int32, distance int64) {
	if distance >= min(h.unheldDistance, h.labels[at].distance) || distance >= unreached/2 {
		return
	}
	if h.labels[at].distance == unreached {
		h.labelled = append(h.labelled, at)
	}
	h.labels[at] = label{distance, taker}
	if h.lots[at].holder == nobody {
		h.unheld = at
		h.unheldDistance = distance
	} else {
		h.queue.Push(at, distance)
	}
}

// reach relaxes the offers that a bidder knows of: a ride's shortlist, or every place for the depot.
func (h *hungarian) reach(who int32, distance int64) {
	b := &h.bidders[who]
	b.distance = distance
	h.reached = append(h.reached, who)
	if who == h.depot() {
		b.tried = unreached
		for _, at := range h.lastLot {
			h.relax(at, who, distance+h.least[at]-b.paid)
		}
		return
	}
	list := &h.shortlists[who]
	if list.bound < b.paid {
		h.renewShortlist(who)
	}
	for i, at := range list.lots {
		h.relax(at, who, distance+h.least[at]+list.costs[i]-b.paid)
	}
	b.tried = list.bound + 1
	h.queue.Push(^who, distance+list.bound-b.paid)
}

// tryMoreOffers relaxes a ride's offers up to about three times as far above its best as before.
func (h *hungarian) tryMoreOffers(ride int32) {
	b := &h.bidders[ride]
	limit := b.tried + max(2*(b.tried-b.paid), h.shortlists[ride].width)
	limit = min(limit, b.paid+h.unheldDistance-b.distance)
	for _, o := range h.offersBelow(ride, limit) {
		h.relax(o.lot, ride, b.distance+o.total-b.paid)
	}
	b.tried = limit
	h.queue.Push(^ride, b.distance+limit-b.paid)
}

// reprice raises the price of all that lay nearer than the unheld lot, by how much nearer.
func (h *hungarian) reprice() {
	for _, at := range h.labelled {
		h.least[at] += max(0, h.unheldDistance-h.labels[at].distance)
	}
	for _, who := range h.reached {
		h.bidders[who].paid += h.unheldDistance - h.bidders[who].distance
	}
}

// moveAlongPath moves each lot on the path to its taker.
func (h *hungarian) moveAlongPath(origin int32) {
	at := h.unheld
	for {
		taker := h.labels[at].taker
		released := h.bidders[taker].lot
		h.lots[at].holder = taker
		h.bidders[taker].lot = at
		if taker == origin {
			return
		}
		at = released
	}
}

func (h *hungarian) clearSearch() {
	for _, at := range h.labelled {
		h.labels[at].distance = unreached
	}
	for _, who := range h.reached {
		h.bidders[who].tried = 0
	}
	h.labelled = h.labelled[:0]
	h.reached = h.reached[:0]
}
