package engine

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"math"
	"slices"
	"sync"

	"example.com/replay"
	"example.com/replay/engine/internal/embed"
	"example.com/replay/engine/internal/proof"
	"example.com/replay/engine/internal/simulate"
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

// Job is a run that has been checked, and waits to be computed.
type Job struct {
	study    *Study
	key      string
	params   replay.Params
	policies []entrant
	tree     *shared[*embed.Embedding]
	onGround *shared[solved] // set by Execute; it does not depend on the tree
}

// entrant is a policy of a job.
type entrant struct {
	policy.Definition
	builtIn bool // no part of it comes from Input.Policies
}

// Key returns the [replay.Run.Key] that the job's run will have.
func (j *Job) Key() string { return j.key }

// Scope returns the [replay.Run.Scope] that the job's run will have.
func (j *Job) Scope() replay.Scope { return j.study.in.Scope }

// Params returns the parameters of the job's run, with their defaults filled in. A fleet
// that is yet to be found has 0 taxis. The caller must not change them.
func (j *Job) Params() replay.Params { return j.params }

// Demand returns the rides that the job's run will serve. The caller must not change them.
func (j *Job) Demand() *replay.Demand { return j.study.scene.Demand }

// DefaultGap is [replay.Scope.DefaultGap] for the study's rides.
func (s *Study) DefaultGap() float64 { return s.in.Scope.DefaultGap(len(s.scene.Demand.Requests)) }

// Plan returns a job for each distinct set of parameters. A set with a Target gets a job for
// each of its policies. Bad input shows here, before anything costly has begun.
func (s *Study) Plan(ctx context.Context, all ...replay.Params) ([]*Job, error) {
	return Studies{s}.Plan(ctx, func(*Study) []replay.Params { return all })
}

// Plan is [Study.Plan] for each study, with the parameters that a function gives for it.
func (studies Studies) Plan(ctx context.Context, paramsFor func(*Study) []replay.Params) ([]*Job, error) {
	p := planner{sweep: rand.Text(), trees: map[treeKey]*shared[*embed.Embedding]{}, planned: map[string]bool{}}
	for _, s := range studies {
		aspect := sync.OnceValue(func() float64 { return embed.AspectRatio(s.scene.Ground, len(s.scene.Demand.Places)) })
		for _, params := range s.onePolicyForEachTarget(paramsFor(s)) {
			j := &Job{study: s, params: params}
			if err := j.settle(aspect); err != nil {
				return nil, err
			}
			if err := p.add(ctx, j); err != nil {
				return nil, err
			}
		}
	}
	return p.jobs, nil
}

// planner collects the jobs of one sweep.
type planner struct {
	jobs    []*Job
	sweep   string // see Job.digest
	trees   map[treeKey]*shared[*embed.Embedding]
	planned map[string]bool // by key
}

// treeKey is equal for jobs that have one tree.
type treeKey struct {
	scene  string
	metric replay.MetricKind
	depth  int
	alpha  float64
	seed   int64
}

// add takes a settled job, unless it has one of the same key.
func (p *planner) add(ctx context.Context, j *Job) error {
	j.key = j.digest(p.sweep)
	if p.planned[j.key] {
		return nil
	}
	p.planned[j.key] = true
	key := treeKey{scene: j.study.sceneDigest, metric: j.params.Metric, depth: j.params.Depth, alpha: j.params.Alpha}
	if key.metric == replay.HST { // any other tree serves all seeds
		key.seed = j.params.Seed
	}
	j.tree = share(p.trees, key)
	p.jobs = append(p.jobs, j)
	return j.checkTree(ctx)
}

// settle fills in the defaults of a job's parameters, and refuses those that cannot be.
func (j *Job) settle(aspect func() float64) error {
	if err := cmp.Or(j.settleOptima(), j.settlePolicies()); err != nil {
		return err
	}
	if err := cmp.Or(j.settleFleet(), j.settleTree(aspect)); err != nil {
		return err
	}
	return j.checkPolicies()
}

// checkPolicies refuses a policy that does not suit the model or the fleet.
func (j *Job) checkPolicies() error {
	for _, p := range j.policies {
		if p.Suits == nil {
			continue
		}
		if err := p.Suits(j.study.model, j.params.Taxis); err != nil {
			return fmt.Errorf("policy %s %w", p.Name, err)
		}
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
	return proof.OnHSTLeaves(tree, j.study.scene.Demand.Requests) && !slices.ContainsFunc(j.start(j.params.Taxis), inner)
}

// checkOverflow makes sure that a drive across the tree for each ride and each
// taxi, several times over, fits an int64. That covers the loaded distance, the
// optimum and its prices; a policy's cost is checked as it grows.
func (j *Job) checkOverflow(e *embed.Embedding) error {
	const headroom = 32
	drives := int64(len(j.study.scene.Demand.Requests) + j.mostTaxis())
	if e.Tree.Radius() > math.MaxInt64/headroom/drives {
		return fmt.Errorf("%s: %w", embed.HeaviestEdge(e.Named), simulate.ErrOverflow)
	}
	return nil
}

// start returns the first place of each of so many taxis. Drawn starts of one seed extend each
// other, so a larger fleet is a smaller one plus more taxis.
func (j *Job) start(taxis int) []int32 {
	s := j.study
	if j.usesLog() {
		return s.logged().start
	}
	if len(s.scene.Start) == taxis && j.params.Target == 0 {
		return s.scene.Start
	}
	rng := random(j.params.Seed, "start")
	start := make([]int32, taxis)
	for taxi := range start {
		start[taxi] = s.scene.Demand.Requests[rng.Int64N(int64(len(s.scene.Demand.Requests)))].Pickup
	}
	return start
}
