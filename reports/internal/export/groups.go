package export

import (
	"cmp"
	"strings"

	"example.com/replay/reports/internal/summary"
)

// Parts returns an object for each part of some breakdowns.
func Parts(all []summary.Breakdown) (objects []Object) {
	for _, b := range all {
		for _, p := range inPromisedOrder(b) {
			var values []string
			var title string
			byKey := map[summary.Key]string{}
			for _, label := range p.Labels {
				values = append(values, label.Value)
				title = cmp.Or(title, label.Title)
				byKey[label.Key] = label.Value
			}
			objects = append(objects, Object{
				{"run", b.Run.ID}, {"policy", b.Policy}, {"key", strings.Join(values, " ")}, {"name", OrNull(title)},
				{"rides", p.Rides}, {"served", p.Rides - p.Lost}, {"lost", p.Lost},
				{"ground_cost", p.Cost}, {"ground_excess", p.Excess},
				{"lost_share", p.LostShare()}, {"mean_wait", p.MeanWait()},
				{"hour", OrNull(byKey[summary.Hour])}, {"weekday", OrNull(byKey[summary.Weekday])}, {"place", OrNull(byKey[summary.Place])},
			})
		}
	}
	return objects
}

// inPromisedOrder puts the worst part first, except where programs rely on another order: hours
// and days come as on the clock, and the places of a run without waits come by their waste.
func inPromisedOrder(b summary.Breakdown) []summary.Part {
	labels := b.Parts[0].Labels
	switch {
	case len(labels) > 1:
		return b.WorstFirst()
	case labels[0].Key != summary.Place:
		return b.Parts
	case b.Run.Scope.Wait == 0:
		return b.MostWastefulFirst()
	}
	return b.WorstFirst()
}
