package reports

import "example.com/replay"

// side is one of the two metrics that a result is measured in.
type side bool

const (
	onTree   side = false
	onGround side = true
)

func (s side) String() string {
	if s == onGround {
		return "ground"
	}
	return "tree"
}

// figure returns the side's own figure of a kind, such as "cost".
func (s side) figure(kind string) figure { return figureNamed(s.String() + "_" + kind) }

// outcome is one result within its run. Its figures are nil where they were not
// computed, or would divide by zero.
type outcome struct {
	run *replay.Run
	*replay.Result
}

func (o outcome) cost(s side) *int64 {
	switch {
	case o.Result == nil:
		return nil
	case s == onGround:
		return o.GroundCost
	}
	return o.TreeCost
}

func (o outcome) best() outcome { return outcome{o.run, o.run.Result(replay.Optimum)} }

func (o outcome) optimum(s side) *int64 { return o.best().cost(s) }

func (o outcome) loaded(s side) int64 {
	if s == onGround {
		return o.run.GroundLoaded - o.LostDistance
	}
	return o.run.TreeLoaded
}

// quotient returns (a + addToA) / (b + addToB).
func quotient(a *int64, addToA int64, b *int64, addToB int64) *float64 {
	if a == nil || b == nil || *b == 0 && addToB == 0 {
		return nil
	}
	return new((float64(*a) + float64(addToA)) / (float64(*b) + float64(addToB)))
}

func (o outcome) served() int { return o.run.Rides - o.Lost }

func (o outcome) perRide(s side) *float64 { return quotient(o.cost(s), 0, new(int64(o.served())), 0) }

// ratio compares the empty distance for each ride served.
func (o outcome) ratio(s side) *float64 {
	ratio := quotient(o.cost(s), 0, o.optimum(s), 0)
	if ratio == nil || o.served() == 0 {
		return nil
	}
	return new(*ratio * (float64(o.best().served()) / float64(o.served())))
}

// minutes returns how long an approach takes in the street model.
func (o outcome) minutes(metres *int64) *float64 {
	if metres == nil || !onStreet(o.run) {
		return nil
	}
	return new(float64(o.run.Scope.Model().Drive(*metres)) / 60_000)
}

func (o outcome) idleShare() *float64 {
	if o.LoadedShare == nil {
		return nil
	}
	return new(max(0, 1-*o.LoadedShare-*o.ApproachShare))
}

// easyRatio counts the loaded distance on both sides: the paper's "easy" problem.
func (o outcome) easyRatio(s side) *float64 {
	if o.optimum(s) == nil || o.Lost > 0 || o.best().Lost > 0 {
		return nil
	}
	return quotient(o.cost(s), o.loaded(s), o.optimum(s), o.loaded(s))
}

// share returns the part of all driving that is empty.
func (o outcome) share(s side) *float64 { return quotient(o.cost(s), 0, o.cost(s), o.loaded(s)) }

func (o outcome) excess(s side) *int64 {
	if o.cost(s) == nil || o.optimum(s) == nil {
		return nil
	}
	return new(*o.cost(s) - *o.optimum(s))
}
