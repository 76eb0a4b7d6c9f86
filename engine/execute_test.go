package engine_test

import (
	"context"
	"reflect"
	"runtime"
	"sync"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/policy"
	"example.com/replay/importers"
)

// crowd is a policy that records the most of its kind that were ever deciding at once.
type crowd struct {
	sync.Mutex
	now, most int
}

func (c *crowd) Choose(_ context.Context, ride replay.Request, fleet policy.Fleet) (policy.Decision, error) {
	c.Lock()
	c.now++
	c.most = max(c.most, c.now)
	c.Unlock()
	runtime.Gosched()
	c.Lock()
	defer c.Unlock()
	c.now--
	return policy.Decision{Taxi: policy.Nearest(fleet, ride.Pickup)}, nil
}

func TestResultsDoNotDependOnJobs(t *testing.T) {
	trace, err := importers.City(1500, 1)
	if err != nil {
		t.Fatal(err)
	}
	sweep := func(cores int) map[string][]replay.Result {
		shared := &crowd{}
		mine := policy.Definition{Name: "mine", New: func(policy.Setup) policy.Policy { return shared }}
		study, err := engine.Prepare(t.Context(), engine.Input{Trace: trace, Jobs: cores, Policies: []policy.Definition{mine}})
		if err != nil {
			t.Fatal(err)
		}
		var params []replay.Params
		for _, taxis := range []int{40, 2, 9} {
			for _, depth := range []int{3, 6} {
				params = append(params, replay.Params{Taxis: taxis, Depth: depth, Policies: []string{"dc", "flow", "mine"}})
			}
		}
		jobs, err := study.Plan(t.Context(), params...)
		if err != nil {
			t.Fatal(err)
		}
		results := map[string][]replay.Result{}
		err = engine.Execute(t.Context(), jobs, engine.Options{Jobs: cores, Progress: func(int64, int64) {}, Phase: func(string) {}}, func(r *replay.Run) error {
			for i := range r.Results {
				r.Results[i].Seconds = 0
			}
			results[r.Key] = r.Results
			return nil
		})
		if err != nil || shared.most > cores {
			t.Fatalf("%d policies decided at once on %d cores; %v", shared.most, cores, err)
		}
		return results
	}
	if one, four := sweep(1), sweep(4); len(one) != 6 || !reflect.DeepEqual(one, four) {
		t.Errorf("one job gave %+v\nfour gave %+v", one, four)
	}
}
