package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/embed"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/internal/snap"
	"example.com/replay/engine/policy"
)

// defaultTaxis is the size of the fleet when nothing else gives one. Outside the
// paper's model, a run gets 1.2 times its least fleet instead.
const defaultTaxis = 10

// maxTaxis is well above any real fleet.
const maxTaxis = 1_000_000

func (j *Job) settleFleet() error {
	s, p := j.study, &j.params
	if j.usesLog() {
		return j.settleLoggedFleet()
	}
	if p.Target != 0 {
		return j.checkTarget()
	}
	usual := defaultTaxis
	if !s.model.IsPaper() {
		usual = (6*s.leastFleet + 4) / 5
	}
	p.Taxis = cmp.Or(p.Taxis, len(s.scene.Start), usual)
	switch {
	case p.Taxis < 1 || p.Taxis > maxTaxis:
		return fmt.Errorf("the fleet must have between 1 and %d taxis, not %d", maxTaxis, p.Taxis)
	case s.in.Start != nil && p.Taxis != len(s.scene.Start):
		return fmt.Errorf("the start places %d taxis, not %d; leave out --taxis or --start", len(s.scene.Start), p.Taxis)
	case p.Taxis < s.leastFleet && !s.model.IsStreet():
		return fmt.Errorf("%s: with --timed the least fleet is %d, as that many rides are under way at once, and %d taxis are too few; try --taxis %[2]d or --taxis 1.2x",
			s.in.Trace.Name, s.leastFleet, p.Taxis)
	}
	return nil
}

func (j *Job) settleTree(aspect func() float64) (err error) {
	s, p := j.study, &j.params
	shaped := p.Depth != 0 || p.Alpha != 0
	if p.Metric == "" {
		p.Metric = replay.HST
		if s.scene.Given != nil && !shaped {
			p.Metric = replay.GivenTree
		}
	}
	_, planar := s.scene.Ground.(*ground.Plane)
	switch {
	case !slices.Contains([]replay.MetricKind{replay.HST, replay.MST, replay.GivenTree}, p.Metric):
		return fmt.Errorf("unknown metric %q; choose hst or mst", p.Metric)
	case p.Metric == replay.GivenTree && s.scene.Given == nil:
		return errors.New("there is no given tree to run on; pass --tree FILE")
	case p.Metric != replay.GivenTree && !planar && len(s.scene.Demand.Places) > snap.MaxDensePlaces:
		return fmt.Errorf("%d places are too many to embed from this ground; the limit is %d", len(s.scene.Demand.Places), snap.MaxDensePlaces)
	case p.Metric != replay.HST && shaped:
		return errors.New("--depth and --alpha shape an HST; use them with --metric hst")
	case p.Metric != replay.HST:
		return nil
	case p.Alpha != 0 && (p.Depth != 0 || !(p.Alpha > 1) || math.IsInf(p.Alpha, 0)):
		return errors.New("--alpha must be above 1, and takes the place of --depth")
	case p.Alpha != 0:
		p.Depth, err = embed.DepthFor(aspect(), p.Alpha)
		return err
	case p.Depth == replay.TheoryDepth:
		p.Depth = embed.TheoryDepth(aspect(), cmp.Or(p.Taxis, s.leastFleet))
	}
	p.Depth = cmp.Or(p.Depth, replay.DefaultDepth)
	if p.Depth < 1 || p.Depth > embed.MaxDepth {
		return fmt.Errorf("the depth of an HST must be between 1 and %d, not %d", embed.MaxDepth, p.Depth)
	}
	return nil
}

// ahead names the built-in policy that moves idle taxis toward demand.
const ahead = "ahead"

// DefaultPolicies returns those of a run that names none.
func DefaultPolicies(ridersWait bool) []string {
	if ridersWait {
		return []string{replay.DoubleCoverage, "soonest", ahead}
	}
	return []string{replay.DoubleCoverage, "nearest"}
}

func (j *Job) settleOptima() error {
	p := &j.params
	p.Optima = cmp.Or(p.Optima, replay.BothOptima)
	if !slices.Contains([]replay.Optima{replay.BothOptima, replay.TreeOptimum, replay.GroundOptimum, replay.NoOptimum}, p.Optima) {
		return fmt.Errorf("unknown optimum %q; choose both, tree, ground or none", p.Optima)
	}
	street := j.study.model.IsStreet()
	switch {
	case street && p.Optima == replay.TreeOptimum:
		return errors.New("the street model has no costs on the tree; use --optimum ground, or leave out --speed and --wait")
	case street && p.Optima == replay.BothOptima:
		p.Optima = replay.GroundOptimum
	}
	if !(p.Gap >= 0 && p.Gap <= 100) {
		return fmt.Errorf("the gap must be between 0%% and 100%%, not %v%%", p.Gap)
	}
	if p.Optima == replay.NoOptimum {
		p.Gap = 0
	}
	return nil
}

func (j *Job) settlePolicies() error {
	p := &j.params
	names := p.Policies
	if names == nil {
		names = DefaultPolicies(j.study.model.Wait() > 0)
	}
	outside := policy.Registry(slices.Clone(j.study.in.Policies))
	if j.usesLog() {
		for i := range outside {
			outside[i] = hideTaxiOrder(outside[i])
		}
	}
	p.Policies = []string{}
	for _, name := range names {
		definition, err := outside.Lookup(name)
		if err != nil {
			return err
		}
		if j.study.model.IsStreet() && definition.Lookahead > 0 {
			return fmt.Errorf("policy %s sees a number of rides ahead, and in the street model --notice says when a ride is known; drop the policy, or use --timed in place of --speed and --wait", definition.Name)
		}
		if !slices.Contains(p.Policies, definition.Name) {
			p.Policies = append(p.Policies, definition.Name)
			j.policies = append(j.policies, entrant{Definition: definition, builtIn: !outside.Has(name)})
		}
	}
	if len(p.Policies) == 0 && p.Optima == replay.NoOptimum {
		return errors.New("nothing to compute: name a policy or an optimum")
	}
	return nil
}
