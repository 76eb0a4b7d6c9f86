package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"example.com/replay"
	"example.com/replay/engine/internal/embed"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/internal/proof"
	"example.com/replay/engine/internal/score"
	"example.com/replay/engine/internal/snap"
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

// defaultTaxis is the size of the fleet when nothing else gives one. A timed
// run gets 1.2 times its least fleet instead.
const defaultTaxis = 10

// maxTaxis is well above any real fleet.
const maxTaxis = 1_000_000

// Job is a run that has been checked, and waits to be computed.
type Job struct {
	study    *Study
	key      string
	params   replay.Params
	policies []policy.Definition
	tree     *shared[*embed.Embedding]
	onGround *shared[solved] // set by Execute; it does not depend on the tree
}

// Key returns the [replay.Run.Key] that the job's run will have.
func (j *Job) Key() string { return j.key }

// shared is a value that several jobs need, and the first of them computes.
// A failure ends the whole sweep, so it is not remembered.
type shared[T any] struct {
	mu    sync.Mutex
	value T
	known bool
}

func (s *shared[T]) get(compute func() (T, error)) (T, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var err error
	if !s.known {
		s.value, err = compute()
		s.known = err == nil
	}
	return s.value, err
}

func share[K comparable, T any](all map[K]*shared[T], key K) *shared[T] {
	if all[key] == nil {
		all[key] = &shared[T]{}
	}
	return all[key]
}

// Plan returns a job for each distinct set of parameters. Bad input shows here,
// before anything costly has begun.
func (s *Study) Plan(ctx context.Context, all ...replay.Params) ([]*Job, error) {
	type treeKey struct {
		metric replay.MetricKind
		depth  int
		alpha  float64
		seed   int64
	}
	trees := map[treeKey]*shared[*embed.Embedding]{}
	planned := map[string]bool{}
	aspect := sync.OnceValue(func() float64 { return embed.AspectRatio(s.scene.Ground, len(s.scene.Demand.Places)) })
	var jobs []*Job
	for _, p := range all {
		j := &Job{study: s, params: p}
		if err := cmp.Or(j.settleFleet(), j.settleTree(aspect), j.settlePolicies()); err != nil {
			return nil, err
		}
		p = j.params
		d := newDigester()
		d.add(s.digest, p.Taxis, p.Seed, p.Metric, p.Depth, p.Alpha, p.Policies, p.Optima)
		if j.key = d.String(); planned[j.key] {
			continue
		}
		planned[j.key] = true
		if p.Metric != replay.HST {
			p.Seed = 0 // one tree serves all seeds
		}
		j.tree = share(trees, treeKey{p.Metric, p.Depth, p.Alpha, p.Seed})
		if err := j.checkTree(ctx); err != nil {
			return nil, err
		}
		jobs = append(jobs, j)
	}
	return jobs, nil
}

func (j *Job) settleFleet() error {
	s, p := j.study, &j.params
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
	case p.Taxis < s.leastFleet:
		return fmt.Errorf("%s: with --timed the least fleet is %d, as that many rides are under way at once, and %d taxis are too few; try --taxis %[2]d or --taxis 1.2x",
			s.in.Trace.Name, s.leastFleet, p.Taxis)
	}
	return nil
}

func (j *Job) settleTree(aspect func() float64) (err error) {
	s, p := j.study, &j.params
	shaped := p.Depth != 0 || p.Alpha != 0
	if p.Metric == "" {
		if p.Metric = replay.HST; s.scene.Given != nil && !shaped {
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
		p.Depth = embed.TheoryDepth(aspect(), p.Taxis)
	}
	if p.Depth = cmp.Or(p.Depth, defaultDepth); p.Depth < 1 || p.Depth > embed.MaxDepth {
		return fmt.Errorf("the depth of an HST must be between 1 and %d, not %d", embed.MaxDepth, p.Depth)
	}
	return nil
}

func (j *Job) settlePolicies() error {
	p := &j.params
	p.Optima = cmp.Or(p.Optima, replay.BothOptima)
	if !slices.Contains([]replay.Optima{replay.BothOptima, replay.TreeOptimum, replay.GroundOptimum, replay.NoOptimum}, p.Optima) {
		return fmt.Errorf("unknown optimum %q; choose both, tree, ground or none", p.Optima)
	}
	names := p.Policies
	if names == nil {
		names = []string{replay.DoubleCoverage, "nearest"}
	}
	p.Policies = []string{}
	for _, name := range names {
		definition, err := policy.Registry(j.study.in.Policies).Lookup(name)
		if err != nil {
			return err
		}
		if !slices.Contains(p.Policies, definition.Name) {
			p.Policies, j.policies = append(p.Policies, definition.Name), append(j.policies, definition)
		}
	}
	if len(p.Policies) == 0 && p.Optima == replay.NoOptimum {
		return errors.New("nothing to compute: name a policy or an optimum")
	}
	return nil
}

func (j *Job) embedding(ctx context.Context) (*embed.Embedding, error) {
	return j.tree.get(func() (*embed.Embedding, error) { return j.study.embed(ctx, j.params) })
}

// checkTree refuses a tree on which the job cannot run. An HST that is embedded
// from a map suits every job, so it is left to be built when it is needed.
func (j *Job) checkTree(ctx context.Context) error {
	s := j.study
	if s.scene.Given != nil {
		if err := j.checkOverflow(s.scene.Given); err != nil {
			return err
		}
	}
	if j.params.Metric == replay.HST && s.scene.Given == nil {
		return nil
	}
	e, err := j.embedding(ctx)
	if err != nil {
		return err
	}
	for _, d := range j.policies {
		if d.NeedsHST && !j.staysOnLeaves(e.Tree) {
			return fmt.Errorf("policy %s needs an HST with all rides and starts at its leaves, and this tree is none; embed into one with --metric hst, or drop the policy", d.Name)
		}
	}
	return j.checkOverflow(e)
}

func (j *Job) staysOnLeaves(tree *metric.Tree) bool {
	inner := func(v int32) bool { return !tree.IsLeaf(v) }
	return proof.OnHSTLeaves(tree, j.study.scene.Demand.Requests) && !slices.ContainsFunc(j.start(), inner)
}

// checkOverflow makes sure that a drive across the tree for each ride and each
// taxi, several times over, fits an int64. That covers the loaded distance, the
// optimum and its prices; a policy's cost is checked as it grows.
func (j *Job) checkOverflow(e *embed.Embedding) error {
	const headroom = 32
	drives := int64(len(j.study.scene.Demand.Requests) + j.params.Taxis)
	if e.Tree.Radius() > math.MaxInt64/headroom/drives {
		return fmt.Errorf("%s: %w", embed.HeaviestEdge(e.Named), score.ErrOverflow)
	}
	return nil
}

// start returns each taxi's first place. Drawn starts of one seed extend each
// other, so a larger fleet is a smaller one plus more taxis.
func (j *Job) start() []int32 {
	s := j.study
	if len(s.scene.Start) == j.params.Taxis {
		return s.scene.Start
	}
	rng := random(j.params.Seed, "start")
	start := make([]int32, j.params.Taxis)
	for taxi := range start {
		start[taxi] = s.scene.Demand.Requests[rng.Int64N(int64(len(s.scene.Demand.Requests)))].Pickup
	}
	return start
}
