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

// Demand returns the rides that the job's run will serve. The caller must not change them.
func (j *Job) Demand() *replay.Demand { return j.study.scene.Demand }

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
	sweep := rand.Text()
	var jobs []*Job
	for _, p := range all {
		j := &Job{study: s, params: p}
		if err := j.settlePolicies(); err != nil {
			return nil, err
		}
		if err := cmp.Or(j.settleFleet(), j.settleTree(aspect)); err != nil {
			return nil, err
		}
		if err := j.checkPolicies(); err != nil {
			return nil, err
		}
		j.key = j.digest(sweep)
		if planned[j.key] {
			continue
		}
		planned[j.key] = true
		p = j.params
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
	return proof.OnHSTLeaves(tree, j.study.scene.Demand.Requests) && !slices.ContainsFunc(j.start(), inner)
}

// checkOverflow makes sure that a drive across the tree for each ride and each
// taxi, several times over, fits an int64. That covers the loaded distance, the
// optimum and its prices; a policy's cost is checked as it grows.
func (j *Job) checkOverflow(e *embed.Embedding) error {
	const headroom = 32
	drives := int64(len(j.study.scene.Demand.Requests) + j.params.Taxis)
	if e.Tree.Radius() > math.MaxInt64/headroom/drives {
		return fmt.Errorf("%s: %w", embed.HeaviestEdge(e.Named), simulate.ErrOverflow)
	}
	return nil
}

// start returns each taxi's first place. Drawn starts of one seed extend each
// other, so a larger fleet is a smaller one plus more taxis.
func (j *Job) start() []int32 {
	s := j.study
	if j.usesLog() {
		return s.logged().start
	}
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
