package auction

import (
	"context"
	"math"
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/queue"
)

// mender makes an exact optimum of any prices and any plan. The nearer they are to
// the truth, the less it has to do.
//
// It keeps each holder that has its best offer. Every other one is given a lot along
// a shortest path: it takes a lot, whose holder takes another, and so on up to a lot
// that nobody held. Prices then rise so that all still have their best offer. They
// never rise along a chain, so here a lot's price is its least price.
type mender struct {
	*market
	buyers []buyer // the rides, and then the depot
	marks  []mark  // by lot

	queue            queue.Queue // of lots, and of the complements of rides that must look further
	marked, searched []int32     // lots and buyers
	vacant           int32       // the nearest lot so far that nobody holds
	horizon          int64       // its distance
}

type buyer struct {
	paid     int64 // the total of its best offer
	distance int64 // in the current search
	seen     int64 // its offers under this total have been tried in that search; 0 if it was not reached
	lot      int32 // the one it holds; for the depot, the one by which the search reached it
}

// mark is the best way to a lot in the current search.
type mark struct {
	distance int64
	taker    int32
}

// newMender starts from a price for each supply, and from the holders that the lots have.
func newMender(m *market, prices []int64) *mender {
	e := &mender{market: m, buyers: slices.Repeat([]buyer{{lot: nobody}}, len(m.Requests)+1), marks: slices.Repeat([]mark{{distance: unreached}}, len(m.lots))}
	m.setPrices(prices, 0)
	return e
}

// mend gives every ride a lot, and the depot one for each taxi.
func (e *mender) mend(ctx context.Context, progress func(float64)) error {
	waiting, unparked, err := e.sift(ctx)
	if err != nil {
		return err
	}
	// Short searches go first, so that the long ones are few and find little left to do.
	for patience, pass := 256, 1.0; len(waiting) > 0; patience, pass = 8*patience, pass+1 {
		progress(pass / (pass + 2))
		var left []int32
		for _, ride := range waiting {
			switch found, err := e.search(ctx, ride, patience); {
			case err != nil:
				return err
			case !found:
				left = append(left, ride)
			}
		}
		waiting = left
	}
	for range e.park(unparked) {
		if _, err := e.search(ctx, e.depot(), math.MaxInt); err != nil {
			return err
		}
	}
	return nil
}

// sift takes its lot from each holder that has a better offer. It returns the rides
// that have none, and how many the depot lacks.
func (e *mender) sift(ctx context.Context) (waiting []int32, unparked int, err error) {
	unparked = len(e.Start)
	for at, l := range e.lots {
		switch {
		case l.holder == e.depot() && e.least[at] == 0:
			unparked--
		case l.holder == e.depot():
			e.lots[at].holder = nobody
		case l.holder != nobody:
			e.buyers[l.holder].lot = int32(at)
		}
	}
	for ride := range e.depot() {
		if !e.look(ride) {
			return nil, 0, problem.ErrNoTaxi
		}
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		b := &e.buyers[ride]
		_, b.paid, _ = e.best(&e.lists[ride])
		if b.lot != nobody && e.least[b.lot]+e.cost(ride, b.lot) != b.paid {
			e.lots[b.lot].holder = nobody
			b.lot = nobody
		}
		if b.lot == nobody {
			waiting = append(waiting, ride)
		}
	}
	return waiting, unparked, nil
}

// finish fills in each supply's price above the depot's, and returns each ride's supply.
func (e *mender) finish(prices []int64) (plan []int32) {
	// A lost ride may hold a lot before its own. It swaps with whoever holds that.
	lost := func(who int32, at int) bool {
		return e.loss > 0 && who != nobody && who != e.depot() && e.buyers[who].paid-e.least[at] == e.loss<<e.fine
	}
	for at := range e.lots {
		for l := &e.lots[at]; lost(l.holder, at) && int(e.own(l.holder)) != at; {
			own := &e.lots[e.own(l.holder)]
			l.holder, own.holder = own.holder, l.holder
		}
	}
	plan = make([]int32, len(e.Requests))
	for supply, at := range e.lotOf {
		prices[supply] = e.least[at] - e.buyers[e.depot()].paid
		if holder := e.lots[at].holder; holder != e.depot() {
			plan[holder] = int32(supply)
		}
	}
	return plan
}

// park gives the depot up to n lots that are vacant and as cheap as any, and returns how many it still lacks.
func (e *mender) park(n int) int {
	for _, at := range e.lotOf {
		if n > 0 && e.lots[at].holder == nobody && e.least[at] == e.buyers[e.depot()].paid {
			e.lots[at].holder = e.depot()
			n--
		}
	}
	return n
}

// search runs Dijkstra's algorithm from a buyer that lacks a lot. It gives up after
// so many steps, and reports whether it found one.
func (e *mender) search(ctx context.Context, origin int32, patience int) (found bool, err error) {
	defer e.clear()
	e.vacant, e.horizon = nobody, unreached
	e.queue.Reset()
	e.reach(origin, 0)
	for steps := 0; ; steps++ {
		item, distance, ok := e.queue.Pop()
		switch {
		case e.vacant != nobody && (!ok || distance >= e.horizon):
			e.reprice()
			e.handOver(origin)
			return true, nil
		case !ok || distance > highestPrice:
			return false, problem.ErrNoTaxi
		case steps > patience || steps%1024 == 0 && ctx.Err() != nil:
			return false, ctx.Err()
		case item < 0:
			e.lookFurther(^item)
		case distance == e.marks[item].distance:
			e.try(item-1, e.marks[item].taker, distance+e.least[item-1]-e.least[item])
			if holder := e.lots[item].holder; e.buyers[holder].seen == 0 {
				e.buyers[holder].lot = item
				e.reach(holder, distance)
			}
		}
	}
}

// try marks a lot, if a way to it is the best so far.
func (e *mender) try(at, taker int32, distance int64) {
	if distance >= min(e.horizon, e.marks[at].distance) || distance >= unreached/2 {
		return
	}
	if e.marks[at].distance == unreached {
		e.marked = append(e.marked, at)
	}
	e.marks[at] = mark{distance, taker}
	if e.lots[at].holder == nobody {
		e.vacant, e.horizon = at, distance
	} else {
		e.queue.Push(at, distance)
	}
}

// reach tries the offers that a buyer knows of.
func (e *mender) reach(who int32, distance int64) {
	b := &e.buyers[who]
	b.distance, b.seen = distance, unreached
	e.searched = append(e.searched, who)
	if who == e.depot() {
		for _, at := range e.tails {
			e.try(at, who, distance+e.least[at]-b.paid)
		}
		return
	}
	list := &e.lists[who]
	if list.bound < b.paid {
		e.look(who)
	}
	for i, at := range list.lots {
		e.try(at, who, distance+e.least[at]+list.costs[i]-b.paid)
	}
	b.seen = list.bound + 1
	e.queue.Push(^who, distance+list.bound-b.paid)
}

// lookFurther tries a ride's offers beyond those that it has, as the search has come that far.
func (e *mender) lookFurther(ride int32) {
	b := &e.buyers[ride]
	limit := b.seen + max(2*(b.seen-b.paid), e.lists[ride].width)
	limit = min(limit, b.paid+e.horizon-b.distance)
	for _, o := range e.offersBelow(ride, limit) {
		e.try(o.lot, ride, b.distance+o.total-b.paid)
	}
	b.seen = limit
	e.queue.Push(^ride, b.distance+limit-b.paid)
}

// reprice raises the price of all that lay nearer than the vacant lot, by how much nearer.
func (e *mender) reprice() {
	for _, at := range e.marked {
		e.least[at] += max(0, e.horizon-e.marks[at].distance)
	}
	for _, who := range e.searched {
		e.buyers[who].paid += e.horizon - e.buyers[who].distance
	}
}

// handOver moves each lot on the path to its taker.
func (e *mender) handOver(origin int32) {
	for at := e.vacant; ; {
		taker := e.marks[at].taker
		e.lots[at].holder = taker
		at, e.buyers[taker].lot = e.buyers[taker].lot, at
		if taker == origin {
			return
		}
	}
}

func (e *mender) clear() {
	for _, at := range e.marked {
		e.marks[at].distance = unreached
	}
	for _, who := range e.searched {
		e.buyers[who].seen = 0
	}
	e.marked, e.searched = e.marked[:0], e.searched[:0]
}
