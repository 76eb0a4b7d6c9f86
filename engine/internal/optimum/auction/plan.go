package auction

import (
	"context"

	"example.com/replay/engine/internal/optimum/check"
	"example.com/replay/engine/internal/optimum/problem"
)

// pricedPlan is a plan for the costs of a market, and the prices that show how good it is.
type pricedPlan struct {
	*market
	supplies []int32 // by ride
	prices   []int64 // by supply, in whole units of the ground
}

// plan returns the plan of a market in which each lot has a holder. It takes over a price
// for each supply, which must be a whole number of the ground's units.
func (m *market) plan(prices []int64) pricedPlan {
	m.giveLostRidesTheirOwnLots()
	p := pricedPlan{market: m, supplies: make([]int32, len(m.Requests)), prices: prices}
	for supply, at := range m.lotOf {
		p.prices[supply] >>= m.fraction
		if holder := m.lots[at].holder; holder != m.depot() {
			p.supplies[holder] = int32(supply)
		}
	}
	return p
}

// giveLostRidesTheirOwnLots has each lost ride that holds an earlier lot at its drop-off
// swap with whoever holds its own.
func (m *market) giveLostRidesTheirOwnLots() {
	if m.penalty == 0 {
		return
	}
	isLost := func(holder int32, at int) bool {
		return holder != nobody && holder != m.depot() && m.loses(m.cost(holder, int32(at)))
	}
	for at := range m.lots {
		l := &m.lots[at]
		for isLost(l.holder, at) && int(m.ownLot(l.holder)) != at {
			own := &m.lots[m.ownLot(l.holder)]
			l.holder, own.holder = own.holder, l.holder
		}
	}
}

// prove hands a plan to the checker. If rides may be lost, it overwrites the prices of the plan's market.
func (s *Solver) prove(ctx context.Context, p pricedPlan) (*problem.Solution, error) {
	if s.problem.MayLose {
		if err := p.raisePenalty(ctx, max(s.penalty, s.aboveAnyPlan())); err != nil {
			return nil, err
		}
	}
	return check.Plan(ctx, s.problem, s.ground, check.Claim{Supplies: p.supplies, Prices: p.prices, Penalty: p.penalty})
}
