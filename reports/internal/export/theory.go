package export

import (
	"math/big"

	"example.com/replay"
	"example.com/replay/reports/internal/summary"
)

// digits writes a number that may outgrow 64 bits as a string, which every reader of JSON keeps whole.
func digits(n *big.Int) *string {
	if n == nil {
		return nil
	}
	return new(n.String())
}

// Certificate has the chain from the cost of Double Coverage to the optimum.
func Certificate(c *replay.Certificate) Data {
	return Data{Records: records([]Object{certificateRow(c)}), Value: certificateObject(c)}
}

// Certificates has several. In JSON they are a list, also if there is just one.
func Certificates(all []*replay.Certificate) Data {
	var rows, objects []Object
	for _, c := range all {
		rows = append(rows, certificateRow(c))
		objects = append(objects, certificateObject(c))
	}
	return Data{Records: records(rows), Value: Object{{"certificates", objects}}}
}

func certificateRow(c *replay.Certificate) Object {
	return Object{
		{"run", c.Run.ID}, {"proof", c.Proof}, {"bound", digits(c.Bound)}, {"dual", digits(c.Dual)}, {"holds", c.Holds},
		{"tree_cost", digits(c.Cost)}, {"optimum", digits(c.Optimum)}, {"potential_change", digits(c.Potential)}, {"additive", digits(c.Additive)},
	}
}

func certificateObject(c *replay.Certificate) Object {
	links := []Object{}
	for _, l := range c.Links {
		links = append(links, Object{{"claim", l.Claim}, {"left", digits(l.Left)}, {"right", digits(l.Right)}, {"holds", l.Holds}})
	}
	object := Object{
		{"run", c.Run.ID}, {"proof", c.Proof}, {"bound", digits(c.Bound)}, {"dual", digits(c.Dual)}, {"holds", c.Holds}, {"fault", OrNull(c.Fault)},
		{"tree_cost", c.Cost}, {"tree_upward_cost", c.Upward}, {"optimum", c.Optimum},
		{"potential_change", digits(c.Potential)}, {"additive", digits(c.Additive)},
		{"links", links}, {"step_count", c.StepCount}, {"seconds", c.Seconds},
	}
	if len(c.Steps) == 0 {
		return object
	}
	var steps []Object
	for _, s := range c.Steps {
		var moves []Object
		for _, m := range s.Moves {
			moves = append(moves, Object{{"taxi", m.Taxi}, {"from", m.From}, {"to", m.To}})
		}
		steps = append(steps, Object{
			{"ride", s.Ride}, {"length", s.Length}, {"moves", moves}, {"raised", append([]string{}, s.Raised...)}, {"rise", digits(s.Rise)}, {"gain", digits(s.Gain)},
		})
	}
	return append(object, Member{"steps", steps})
}

// Bounds has the paper's bounds.
func Bounds(all []replay.Bounds) Data {
	objectOf := func(b replay.Bounds) Object {
		return Object{
			{"taxis", b.Taxis}, {"depth", b.Depth}, {"hst", digits(b.HST)}, {"any_hst", digits(b.AnyHST)},
			{"tree_lower", digits(b.TreeLower)}, {"tree_upper", digits(b.TreeUpper)},
		}
	}
	var objects []Object
	for _, b := range all {
		objects = append(objects, objectOf(b))
	}
	data := List("bounds", objects)
	if len(all) == 0 {
		data.Records = [][]string{objectOf(replay.Bounds{}).names()}
	}
	return data
}

// Ratio has an exact competitive ratio.
func Ratio(r *replay.ExactRatio) Data {
	return One(Object{
		{"ratio", r.Ratio.RatString()}, {"bound", digits(r.Bound)}, {"states", r.States}, {"taxis", r.Bounds.Taxis}, {"depth", r.Bounds.Depth},
		{"at", summary.RatioPlaces(r)}, {"proof", r.Proof}, {"cycle_rides", len(r.Cycle)}, {"cycle_cost", r.CycleCost},
	})
}
