package engine

import "slices"

// Shard returns part i of n of some jobs, counting from 1. It depends on the jobs alone.
//
// Jobs that differ only in their tree share an optimum. If there are at least n such
// groups, they are dealt out in turn, so that each part gets some of each fleet size.
// Otherwise the jobs are cut into n runs that differ in length by at most one.
func Shard(jobs []*Job, i, n int) []*Job {
	groups := map[fleetKey]int{}
	for _, j := range jobs {
		if _, known := groups[j.fleetKey()]; !known {
			groups[j.fleetKey()] = len(groups)
		}
	}
	if len(groups) < n {
		return jobs[len(jobs)*(i-1)/n : len(jobs)*i/n]
	}
	return slices.DeleteFunc(slices.Clone(jobs), func(j *Job) bool { return groups[j.fleetKey()]%n != i-1 })
}

// fleetKey is equal for jobs that have one optimum on the ground.
type fleetKey struct {
	study  *Study
	taxis  int
	seed   int64
	logged bool
}

func (j *Job) fleetKey() fleetKey {
	return fleetKey{j.study, j.params.Taxis, j.params.Seed, j.usesLog()}
}
