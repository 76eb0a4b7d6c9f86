package reports

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"time"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// By says how to break a run down. A ride counts at the time and the place of its pickup.
type By string

// The ways to break a run down. Times are those of the log's own clock.
const (
	ByHour    By = "hour"
	ByWeekday By = "weekday"
	ByPlace   By = "place"
)

// group is some rides of a run under one policy.
type group struct {
	key, title  string
	rides, lost int
	cost        int64
	excess      *int64 // over the optimum's cost for the same rides
}

// grouping gives each ride of a run one of some groups, which come empty.
type grouping struct {
	groups []group
	of     func(ride int) int
}

// byPlace titles a grid cell by its latitude and longitude, as its own name says little.
func byPlace(in *replay.Instance) grouping {
	g := grouping{of: func(ride int) int { return int(in.Demand.Requests[ride].Pickup) }}
	for _, p := range in.Demand.Places {
		g.groups = append(g.groups, group{key: p.Name, title: cmp.Or(p.Detail, &replay.PlaceDetail{}).Title})
	}
	if in.Trace != nil && !in.Trace.Named {
		for i, p := range degrees(in.Demand, in.Trace) {
			if p != nil {
				g.groups[i].title = fmt.Sprintf("%.3f, %.3f", p.At.Y, p.At.X)
			}
		}
	}
	return g
}

func (by By) grouping(run *replay.Run) (g grouping, err error) {
	in := run.Instance
	if by == ByPlace {
		return byPlace(in), nil
	}
	if !hasTimes(in) {
		return g, fmt.Errorf("run %d has no times, as %s has none; use --by place, or name other runs", run.ID, run.Trace)
	}
	clock := func(ride int) time.Time { return time.UnixMilli(int64(in.Trace.Clock(int(in.Demand.Seq[ride])))).UTC() }
	if by == ByHour {
		for hour := range 24 {
			g.groups = append(g.groups, group{key: fmt.Sprintf("%02d", hour)})
		}
		g.of = func(ride int) int { return clock(ride).Hour() }
		return g, nil
	}
	for day := range 7 {
		g.groups = append(g.groups, group{key: time.Weekday((day + 1) % 7).String()[:3]})
	}
	g.of = func(ride int) int { return (int(clock(ride).Weekday()) + 6) % 7 }
	return g, nil
}

func hasTimes(in *replay.Instance) bool { return in.Trace != nil && in.Trace.First != replay.NoTime }

// sum fills the groups with a result that has an assignment on the ground.
func (g grouping) sum(o outcome) []group {
	groups, best := slices.Clone(g.groups), o.best()
	compared := best.Result != nil && best.OnGround != nil
	for i := 0; compared && i < len(groups); i++ {
		groups[i].excess = new(int64)
	}
	for ride, approach := range o.OnGround.Approaches {
		to := &groups[g.of(ride)]
		to.rides++
		to.cost += approach
		if o.OnGround.Taxis[ride] == replay.Lost {
			to.lost++
		}
		if compared {
			*to.excess += approach - best.OnGround.Approaches[ride]
		}
	}
	return groups
}

// waste is what a group costs beyond the optimum or, without one, in all.
func (g group) waste() int64 { return *cmp.Or(g.excess, &g.cost) }

func (g group) label() string {
	if g.title == "" {
		return g.key
	}
	return g.title + " (" + g.key + ")"
}

// Groups prints each policy's cost on the ground, broken down. load returns a run with its
// instance and that one's trace; it is called for one run at a time.
func Groups(w io.Writer, format Format, by By, runs []*replay.Run, load func(*replay.Run) (*replay.Run, error)) error {
	var document doc.Document
	values := []object{}
	for _, listed := range runs {
		run, err := load(listed)
		if err != nil {
			return err
		}
		g, err := by.grouping(run)
		if err != nil {
			return err
		}
		st := groupRuns([]*replay.Run{run})[0]
		t := doc.Table{Columns: []doc.Column{
			{Header: "Policy"}, {Header: map[By]string{ByHour: "Hour", ByWeekday: "Day", ByPlace: "Place"}[by]}, {Header: "Rides", Numeric: true}, {Header: "Lost", Numeric: true},
			{Header: st.scale.withUnits("Empty {long}"), Numeric: true}, {Header: st.scale.withUnits("{long} over opt"), Numeric: true},
		}}
		for i, r := range run.Results {
			if r.OnGround == nil {
				continue
			}
			groups := slices.DeleteFunc(g.sum(outcome{run, &run.Results[i]}), func(g group) bool { return g.rides == 0 })
			if by == ByPlace {
				slices.SortStableFunc(groups, worstFirst)
			}
			for _, x := range groups {
				excess := ""
				if x.excess != nil {
					excess = st.scale.total(*x.excess)
				}
				t.Rows = append(t.Rows, []string{r.Policy, x.label(), count(x.rides), field(when(st.losesRides(), count(x.lost))), st.scale.total(x.cost), excess})
				values = append(values, object{
					{"run", run.ID}, {"policy", r.Policy}, {"key", x.key}, {"name", orNil(x.title)}, {"rides", x.rides}, {"served", x.rides - x.lost}, {"lost", x.lost},
					{"ground_cost", x.cost}, {"ground_excess", x.excess},
				})
			}
		}
		document = append(document, doc.Heading(fmt.Sprintf("Run %d, by %s: %s, %s", run.ID, by, st.scene(), plural(run.Params.Taxis, "taxi"))), t.WithoutEmpty())
	}
	note := "A ride counts at its pickup, by the log's own clock."
	if slices.ContainsFunc(runs, func(r *replay.Run) bool { return r.Result(replay.Optimum) != nil }) {
		note += " A group can lie under the optimum, which may drive more there to save elsewhere, or to serve rides that the policy loses. A lost ride is no saving."
	}
	document = append(document, doc.Paragraph(note))
	return output{document, records(values), object{{"groups", values}}}.write(w, format)
}

func worstFirst(a, b group) int {
	return cmp.Or(cmp.Compare(b.waste(), a.waste()), cmp.Compare(b.cost, a.cost))
}
