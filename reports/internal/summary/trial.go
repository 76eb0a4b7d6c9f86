package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/replay"
)

// Trial is the runs of a study that differ in their seed or policies alone. With a target,
// they have one policy, and each seed may have found another fleet.
type Trial struct {
	Setting
	Taxis int // with a target, the mean over the runs, rounded
	Runs  []*replay.Run

	variants []*Variant // in order of appearance, with the optimum last
	outcomes map[*Variant][]Outcome
}

// Setting is what the runs of a trial have in common.
type Setting struct {
	Rules
	Fleet
	Kind  replay.MetricKind
	Depth int
	Alpha float64
}

// Rules are the settings of the street model, in which the runs of a study may differ.
type Rules struct {
	Speed        float64 // 0 for the log's
	Wait, Notice replay.Time
	Reposition   replay.Reposition
}

// Fleet is how a run's fleet was asked for.
type Fleet struct {
	Size   int     // 0 with a target
	Logged bool    // the fleet is the log's, and so is its start
	Target float64 // the percentage of rides to serve
	For    string  // the policy that is to serve those
}

// rulesOf returns those of a run.
func rulesOf(r *replay.Run) Rules {
	return Rules{Speed: r.Scope.Speed, Wait: r.Scope.Wait, Notice: r.Scope.Notice, Reposition: r.Scope.Reposition}
}

func settingOf(r *replay.Run) Setting {
	fleet := Fleet{Size: r.Params.Taxis, Logged: slices.Contains(r.Params.Policies, replay.Logged)}
	if r.Params.Target != 0 {
		fleet = Fleet{Target: r.Params.Target, For: strings.Join(r.Params.Policies, ",")}
	}
	return Setting{Rules: rulesOf(r), Fleet: fleet, Kind: r.Metric.Kind, Depth: r.Metric.Depth, Alpha: r.Params.Alpha}
}

// Tree names the setting's tree, as in "hst 8".
func (s Setting) Tree() string {
	if s.Alpha != 0 {
		return fmt.Sprintf("%s %d α=%g", s.Kind, s.Depth, s.Alpha)
	}
	return fmt.Sprintf("%s %d", s.Kind, s.Depth)
}

func (tr *Trial) meanFleet() int {
	sum := 0
	for _, r := range tr.Runs {
		sum += r.Params.Taxis
	}
	return int(math.Round(float64(sum) / float64(len(tr.Runs))))
}

// compareTrials gives the order of a table's rows.
func compareTrials(a, b *Trial) int {
	return cmp.Or(
		cmp.Compare(a.Speed, b.Speed), cmp.Compare(a.Wait, b.Wait), cmp.Compare(a.Notice, b.Notice), cmp.Compare(a.Reposition, b.Reposition),
		cmp.Compare(a.Kind, b.Kind), a.Depth-b.Depth, cmp.Compare(a.Alpha, b.Alpha),
		cmp.Compare(a.Target, b.Target), a.Taxis-b.Taxis,
	)
}
