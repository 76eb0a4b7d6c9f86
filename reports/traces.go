package reports

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// TraceSummary is a trace, and what a command has to say about it.
type TraceSummary struct {
	*replay.Trace
	// Status says what became of it, such as "imported".
	Status string
	// Preview is how many of the first rides to show.
	Preview    int
	LeastFleet int     // 0 if unknown
	Speed      float64 // in km/h, if LeastFleet is that of the street model
	Runs       []*replay.Run
}

type traceData struct {
	Trace       string         `json:"trace"`
	Rows        int            `json:"rows"`
	Rides       int            `json:"rides"`
	Skipped     map[string]int `json:"skipped"`
	Source      string         `json:"source"`
	PlaceKind   string         `json:"place_kind"`
	FirstPickup *string        `json:"first_pickup"`
	LastPickup  *string        `json:"last_pickup"`
	Runs        []int64        `json:"runs"`
}

type summaryData struct {
	traceData
	Status       string              `json:"status"`
	SkippedLines map[string][]string `json:"skipped_lines"`
	Columns      map[string]string   `json:"columns"`
	Warnings     []string            `json:"warnings"`
	LeastFleet   *int                `json:"least_fleet"`
	FirstRides   []rideData          `json:"first_rides"`
	Speed        *float64            `json:"speed"`
	Vehicles     *int                `json:"vehicles"`
}

type rideData struct {
	PickupTime  *string `json:"pickup_time"`
	DropoffTime *string `json:"dropoff_time"`
	Pickup      string  `json:"pickup"`
	Dropoff     string  `json:"dropoff"`
}

var traceHeader = []string{"trace", "rows", "rides", "skipped", "place_kind", "first_pickup", "last_pickup", "runs", "source"}

func describeTrace(info *replay.TraceInfo, runs []*replay.Run) traceData {
	data := traceData{
		Trace: info.Name, Rows: info.Rows, Rides: info.RideCount, Skipped: map[string]int{}, Source: info.Source,
		PlaceKind: "coordinates", FirstPickup: timeText(&info.First), LastPickup: timeText(&info.Last), Runs: []int64{},
	}
	if info.Named {
		data.PlaceKind = "names"
	}
	for _, s := range info.Skipped {
		data.Skipped[s.Reason] = s.Count
	}
	for _, r := range runs {
		if r.Trace == info.Name {
			data.Runs = append(data.Runs, r.ID)
		}
	}
	return data
}

func (t *traceData) record() []string {
	return []string{
		t.Trace, strconv.Itoa(t.Rows), strconv.Itoa(t.Rides), strconv.Itoa(t.Rows - t.Rides), t.PlaceKind,
		field(t.FirstPickup), field(t.LastPickup), strconv.Itoa(len(t.Runs)), t.Source,
	}
}

// Traces lists traces, with how many of the runs each has.
func Traces(w io.Writer, format Format, traces []replay.TraceInfo, runs []*replay.Run) error {
	t := doc.Table{Columns: []doc.Column{
		{Header: "Trace"}, {Header: "Rides", Numeric: true}, {Header: "Skipped", Numeric: true}, {Header: "Places"},
		{Header: "Runs", Numeric: true}, {Header: "First pickup", Optional: true}, {Header: "Last pickup", Optional: true},
	}}
	o := output{records: [][]string{traceHeader}}
	all := []traceData{}
	for i := range traces {
		d := describeTrace(&traces[i], runs)
		all, o.records = append(all, d), append(o.records, d.record())
		t.Rows = append(t.Rows, []string{d.Trace, count(d.Rides), count(d.Rows - d.Rides), d.PlaceKind, count(len(d.Runs)), field(d.FirstPickup), field(d.LastPickup)})
	}
	if o.document, o.value = (doc.Document{t.WithoutEmpty()}), map[string][]traceData{"traces": all}; len(all) == 0 {
		o.document = doc.Document{doc.Paragraph("No traces. Add one with `replay import FILE` or `replay generate city`.")}
	}
	return o.write(w, format)
}

// Trace prints one trace: how it was read, and what became of every row.
func Trace(w io.Writer, format Format, s TraceSummary) error {
	data := summaryData{
		traceData: describeTrace(&s.TraceInfo, s.Runs), Status: s.Status, LeastFleet: orNil(s.LeastFleet), Speed: orNil(s.Speed),
		SkippedLines: map[string][]string{}, Columns: map[string]string{}, Warnings: append([]string{}, s.Warnings...), FirstRides: []rideData{},
	}
	facts := doc.Facts([]string{"Source", s.Source})
	add := func(label, text string) { facts.Rows = append(facts.Rows, []string{label, text}) }
	var mapping []string
	for _, c := range s.Columns {
		if mapping = append(mapping, c.Role+"="+c.Header); data.Columns[c.Role] == "" {
			data.Columns[c.Role] = c.Header
		}
	}
	if mapping != nil {
		add("Columns", strings.Join(mapping, ", "))
	}
	add("Rows", fmt.Sprintf("%s = %s + %s skipped", count(s.Rows), plural(s.RideCount, "ride"), count(s.Rows-s.RideCount)))
	for _, skip := range s.Skipped {
		data.SkippedLines[skip.Reason] = skip.First
		add("Skipped", fmt.Sprintf("%s: %s (first at line %s)", skip.Reason, count(skip.Count), strings.Join(skip.First, ", ")))
	}
	add("Places", s.placesText())
	if s.First != replay.NoTime {
		add("Pickups", s.First.String()+" to "+s.Last.String())
	} else if s.Columns != nil {
		add("Pickups", "no times were found, so the rides keep the order of the file")
	}
	if len(s.Vehicles) > 0 {
		data.Vehicles = new(int(slices.Max(s.Vehicles)) + 1)
		add("Vehicles", count(*data.Vehicles)+", stored as numbers; --policy logged scores what they did")
	}
	if s.Speed > 0 {
		add("Least fleet", fmt.Sprintf("%s, if empty taxis drive at %v km/h and all rides are known in advance", count(s.LeastFleet), s.Speed))
	} else if s.LeastFleet > 0 {
		add("Least fleet", count(s.LeastFleet)+", the most rides under way at once")
	}
	if len(s.Runs) > 0 {
		add("Runs", idRanges(s.Runs))
	}
	for _, warning := range s.Warnings {
		add("Warning", warning)
	}
	document := doc.Document{doc.Heading(s.Name + ": " + s.Status), facts}
	preview := doc.Table{Caption: "The first rides:", Columns: []doc.Column{{Header: "Pickup time"}, {Header: "Drop-off time"}, {Header: "Pickup"}, {Header: "Drop-off"}}}
	for _, r := range s.Rides[:min(len(s.Rides), s.Preview)] {
		ride := rideData{timeText(&r.PickupTime), timeText(&r.DropoffTime), s.placeText(r.Pickup, r.From), s.placeText(r.Dropoff, r.To)}
		data.FirstRides = append(data.FirstRides, ride)
		preview.Rows = append(preview.Rows, []string{field(ride.PickupTime), field(ride.DropoffTime), ride.Pickup, ride.Dropoff})
	}
	if preview.Rows != nil {
		document = append(document, preview.WithoutEmpty())
	}
	return output{document, [][]string{traceHeader, data.record()}, data}.write(w, format)
}

var spaceNames = map[replay.Space]string{
	replay.Degrees: "latitude and longitude", replay.Metres: "x and y in metres", replay.Plane: "x and y in an unknown unit",
}

func (s *TraceSummary) placesText() string {
	if !s.Named {
		return spaceNames[s.Space]
	}
	text, located := plural(len(s.Places), "name"), 0
	for _, p := range s.Places {
		if p.Located {
			located++
		}
	}
	if located > 0 {
		text += fmt.Sprintf(", %s with %s", count(located), spaceNames[s.Space])
	}
	if s.Tree != nil {
		text += ", on a tree of its own"
	}
	if s.Start != nil {
		text += ", with a start for " + plural(len(s.Start), "taxi")
	}
	return text
}

func (s *TraceSummary) placeText(place int32, at replay.Point) string {
	if s.Named {
		return s.Places[place].Name
	}
	if s.Space == replay.Degrees {
		return fmt.Sprintf("%.6f, %.6f", at.Y, at.X)
	}
	return field(&at.X) + ", " + field(&at.Y)
}

// Removed reports that so many runs are gone, and their trace unless that is "".
func Removed(w io.Writer, format Format, trace string, runs int) error {
	what := plural(runs, "run")
	if trace != "" {
		what = trace + " and its " + what
	}
	return output{
		doc.Document{doc.Paragraph("Removed " + what + ".")},
		[][]string{{"trace", "runs"}, {trace, strconv.Itoa(runs)}},
		map[string]any{"trace": orNil(trace), "runs": runs},
	}.write(w, format)
}
