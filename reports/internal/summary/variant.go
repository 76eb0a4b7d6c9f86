package summary

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/replay"
)

// Variant is one policy. Its name does not settle that, since a program may be edited between
// two runs. Results of different variants are never averaged.
type Variant struct {
	Policy string
	// Label is the name to show. If a report has several variants of one name, it adds
	// the first run of each, as in "mine@9".
	Label string

	version  string
	firstRun int64
	costs    map[experiment]costs
}

// IsOptimum reports whether the variant is the optimum, of which there is just one.
func (v *Variant) IsOptimum() bool { return v.Policy == replay.Optimum }

// IsLogged reports whether the variant is what the log's own vehicles did.
func (v *Variant) IsLogged() bool { return v.Policy == replay.Logged }

// IsPolicy reports whether a fleet could follow the variant, unlike the optimum and the log.
func (v *Variant) IsPolicy() bool { return !v.IsOptimum() && !v.IsLogged() }

// experiment is all that a policy is given in a run. One policy always has the same costs in it.
type experiment struct {
	study, trace string
	setting      Setting
	seed         int64
}

type costs struct {
	tree, ground int64
	lost         int
}

// tellVariants returns the variant of each result.
//
// The results of one policy in one sweep are of one variant. A later sweep continues an earlier
// variant, the latest that fits, if it has the same version and nowhere other costs.
func tellVariants(runs []*replay.Run) map[*replay.Result]*Variant {
	variantOf := map[*replay.Result]*Variant{}
	byPolicy := map[string][]*Variant{}
	for _, set := range resultSets(runs) {
		variant := set.Variant
		for _, earlier := range slices.Backward(byPolicy[set.Policy]) {
			if earlier.IsOptimum() || earlier.agreesWith(set.Variant) {
				maps.Copy(earlier.costs, set.costs)
				variant = earlier
				break
			}
		}
		if variant == set.Variant {
			byPolicy[set.Policy] = append(byPolicy[set.Policy], variant)
		}
		for _, result := range set.results {
			variantOf[result] = variant
		}
	}
	for _, variants := range byPolicy {
		for _, v := range variants {
			v.Label = v.Policy
			if len(variants) > 1 {
				v.Label = fmt.Sprintf("%s@%d", v.Policy, v.firstRun)
			}
		}
	}
	return variantOf
}

func (v *Variant) agreesWith(other *Variant) bool {
	for e, otherCosts := range other.costs {
		if own, known := v.costs[e]; known && own != otherCosts {
			return false
		}
	}
	return v.version == other.version
}

// resultSet is results that are surely of one variant: those of one policy in one sweep, or else a single one.
type resultSet struct {
	*Variant
	results []*replay.Result
}

// resultSets returns them in the order in which they were stored.
func resultSets(runs []*replay.Run) (all []*resultSet) {
	type key struct{ sweep, policy, version string }
	known := map[key]*resultSet{}
	byID := slices.SortedStableFunc(slices.Values(runs), func(a, b *replay.Run) int { return cmp.Compare(a.ID, b.ID) })
	for position, r := range byID {
		for i := range r.Results {
			result := &r.Results[i]
			k := key{r.Sweep(), result.Policy, cmp.Or(result.Version, Command(Outcome{r, result}))}
			set := known[k]
			if set == nil || k.sweep == "" {
				id := cmp.Or(r.ID, int64(position+1)) // a run that is not stored has none
				set = &resultSet{Variant: &Variant{Policy: k.policy, version: k.version, firstRun: id, costs: map[experiment]costs{}}}
				known[k] = set
				all = append(all, set)
			}
			set.results = append(set.results, result)
			set.costs[experiment{r.Study, r.Trace, settingOf(r), r.Params.Seed}] = costs{orZero(result.TreeCost), orZero(result.GroundCost), result.Lost}
		}
	}
	return all
}

func orZero(cost *int64) int64 { return *cmp.Or(cost, new(int64)) }

// Command returns the shell command that decided an outcome, guarded or not, or "" if none did.
func Command(o Outcome) string {
	name := strings.ReplaceAll(o.Policy, replay.GuardPrefix, "")
	for i := 1; i < len(o.Run.Inputs); i++ {
		if command, ok := strings.CutPrefix(o.Run.Inputs[i], name+"="); ok && o.Run.Inputs[i-1] == "--program" {
			return command
		}
	}
	return ""
}
