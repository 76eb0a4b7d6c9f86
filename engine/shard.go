package engine

import "slices"

// Shard returns part i of n of some jobs, counting from 1. It depends on the jobs alone.
//
// Jobs that differ only in their tree, wait or notice share an optimum. If there are at least n such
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
	timetable *timetable
	taxis     int
	seed      int64
	gap       float64
	logged    bool
	search    string // the key of a job whose fleet is yet to be found
}

func (j *Job) fleetKey() fleetKey {
	key := fleetKey{timetable: j.study.timetable, taxis: j.params.Taxis, seed: j.params.Seed, gap: j.params.Gap, logged: j.usesLog()}
	if j.params.Target != 0 {
		key.search = j.key
	}
	return key
}
