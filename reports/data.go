package reports

import (
	"strconv"

	"example.com/replay"
)

// The JSON and CSV forms of a run. Programs depend on these names: add to them,
// and change none.

type runData struct {
	ID           int64             `json:"id"`
	Trace        string            `json:"trace"`
	Rides        int               `json:"rides"`
	LeftOut      int               `json:"left_out"`
	Taxis        int               `json:"taxis"`
	Seed         int64             `json:"seed"`
	Ground       replay.GroundKind `json:"ground"`
	Timed        bool              `json:"timed"`
	From         *string           `json:"from"`
	Until        *string           `json:"until"`
	Limit        *int              `json:"limit"`
	Cell         *int64            `json:"cell"`
	Metric       metricData        `json:"metric"`
	Proof        *replay.Proof     `json:"proof"`
	TreeLoaded   int64             `json:"tree_loaded"`
	GroundLoaded int64             `json:"ground_loaded"`
	Notes        []string          `json:"notes"`
	Results      []resultData      `json:"results"`
}

type metricData struct {
	Kind        replay.MetricKind `json:"kind"`
	Depth       int               `json:"depth"`
	Alpha       *float64          `json:"alpha"`
	Unit        replay.Unit       `json:"unit"`
	Places      int               `json:"places"`
	SnapMean    *float64          `json:"snap_mean"`
	SnapMax     *float64          `json:"snap_max"`
	StretchMean *float64          `json:"stretch_mean"`
	StretchMax  *float64          `json:"stretch_max"`
}

type resultData struct {
	Policy           string   `json:"policy"`
	TreeCost         *int64   `json:"tree_cost"`
	TreeRatio        *float64 `json:"tree_ratio"`
	Bound            *string  `json:"bound"`
	TreeUpwardCost   *int64   `json:"tree_upward_cost"`
	TreeEmptyShare   *float64 `json:"tree_empty_share"`
	TreeEasyRatio    *float64 `json:"tree_easy_ratio"`
	GroundCost       *int64   `json:"ground_cost"`
	GroundRatio      *float64 `json:"ground_ratio"`
	GroundExcess     *int64   `json:"ground_excess"`
	GroundEmptyShare *float64 `json:"ground_empty_share"`
	GroundEasyRatio  *float64 `json:"ground_easy_ratio"`
	MedianApproach   *int64   `json:"median_approach"`
	P95Approach      *int64   `json:"p95_approach"`
	Seconds          float64  `json:"seconds"`
}

func timeText(t *replay.Time) *string {
	if t == nil {
		return nil
	}
	return orNil(t.String())
}

func dataOf(r *replay.Run) runData {
	m := r.Metric
	data := runData{
		ID: r.ID, Trace: r.Trace, Rides: r.Rides, LeftOut: r.LeftOut, Taxis: r.Params.Taxis, Seed: r.Params.Seed,
		Ground: r.Scope.Ground, Timed: r.Scope.Timed, From: timeText(r.Scope.From), Until: timeText(r.Scope.Until),
		Limit: orNil(r.Scope.Limit), Cell: orNil(r.Scope.Cell),
		Metric: metricData{m.Kind, m.Depth, orNil(r.Params.Alpha), m.Unit, m.Places, m.SnapMean, m.SnapMax, m.StretchMean, m.StretchMax},
		Proof:  orNil(r.Proof), TreeLoaded: r.TreeLoaded, GroundLoaded: r.GroundLoaded, Notes: append([]string{}, r.Notes...),
	}
	for i := range r.Results {
		o := outcome{r, &r.Results[i]}
		data.Results = append(data.Results, resultData{
			Policy: o.Policy, Bound: orNil(o.Bound), Seconds: o.Seconds,
			TreeCost: o.TreeCost, TreeRatio: o.ratio(onTree), TreeUpwardCost: o.UpwardCost,
			TreeEmptyShare: o.share(onTree), TreeEasyRatio: o.easyRatio(onTree),
			GroundCost: o.GroundCost, GroundRatio: o.ratio(onGround), GroundExcess: o.excess(onGround),
			GroundEmptyShare: o.share(onGround), GroundEasyRatio: o.easyRatio(onGround),
			MedianApproach: o.Median, P95Approach: o.P95,
		})
	}
	return data
}

// namedCells lists a result as pairs of a CSV header and its cell.
func (r *runData) namedCells(x *resultData) [][2]string {
	m := &r.Metric
	return [][2]string{
		{"id", field(&r.ID)}, {"trace", r.Trace}, {"rides", strconv.Itoa(r.Rides)}, {"taxis", strconv.Itoa(r.Taxis)},
		{"seed", field(&r.Seed)}, {"metric", string(m.Kind)}, {"depth", strconv.Itoa(m.Depth)}, {"unit", string(m.Unit)},
		{"policy", x.Policy}, {"tree_cost", field(x.TreeCost)}, {"tree_ratio", field(x.TreeRatio)}, {"bound", field(x.Bound)},
		{"ground_cost", field(x.GroundCost)}, {"ground_ratio", field(x.GroundRatio)}, {"seconds", field(&x.Seconds)},
		{"ground", string(r.Ground)}, {"timed", strconv.FormatBool(r.Timed)}, {"left_out", strconv.Itoa(r.LeftOut)},
		{"ground_loaded", field(&r.GroundLoaded)}, {"ground_excess", field(x.GroundExcess)},
		{"ground_empty_share", field(x.GroundEmptyShare)}, {"ground_easy_ratio", field(x.GroundEasyRatio)},
		{"median_approach", field(x.MedianApproach)}, {"p95_approach", field(x.P95Approach)},
		{"tree_loaded", field(&r.TreeLoaded)}, {"tree_upward_cost", field(x.TreeUpwardCost)},
		{"tree_empty_share", field(x.TreeEmptyShare)}, {"tree_easy_ratio", field(x.TreeEasyRatio)},
		{"places", strconv.Itoa(m.Places)}, {"snap_mean", field(m.SnapMean)}, {"snap_max", field(m.SnapMax)},
		{"stretch_mean", field(m.StretchMean)}, {"stretch_max", field(m.StretchMax)},
	}
}

// runsData returns runs as CSV records, a result each, and as JSON.
func runsData(runs []*replay.Run) (records [][]string, value any) {
	pick := func(pairs [][2]string, part int) (record []string) {
		for _, pair := range pairs {
			record = append(record, pair[part])
		}
		return record
	}
	records = [][]string{pick(new(runData).namedCells(new(resultData)), 0)}
	all := make([]runData, len(runs))
	for i, r := range runs {
		all[i] = dataOf(r)
		for _, result := range all[i].Results {
			records = append(records, pick(all[i].namedCells(&result), 1))
		}
	}
	return records, map[string][]runData{"runs": all}
}
