package prose

import (
	"fmt"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// Traces lists traces, with how many of the runs each has.
func Traces(traces []replay.TraceInfo, runs []*replay.Run) doc.Document {
	if len(traces) == 0 {
		return doc.Document{doc.Paragraph("No traces. Add one with `replay import FILE` or `replay generate city`.")}
	}
	t := doc.Table{Columns: []doc.Column{
		{Header: "Trace"}, {Header: "Rides", Numeric: true}, {Header: "Skipped", Numeric: true}, {Header: "Places"},
		{Header: "Runs", Numeric: true}, {Header: "First pickup", Optional: true}, {Header: "Last pickup", Optional: true},
	}}
	for _, info := range traces {
		first, last := summary.ClockSpan(&info)
		t.Rows = append(t.Rows, []string{
			info.Name, Count(info.RideCount), Count(info.Rows - info.RideCount), summary.PlaceKind(&info),
			Count(len(summary.RunsOf(&info, runs))), first.String(), last.String(),
		})
	}
	return doc.Document{t.WithoutEmpty()}
}

// Trace says how a trace was read, and what became of every row.
func Trace(s summary.Trace) doc.Document {
	d := doc.Document{doc.Heading(s.Name + ": " + s.Status), traceFacts(s)}
	preview := doc.Table{Caption: "The first rides:", Columns: []doc.Column{{Header: "Pickup time"}, {Header: "Drop-off time"}, {Header: "Pickup"}, {Header: "Drop-off"}}}
	for _, r := range s.FirstRides() {
		preview.Rows = append(preview.Rows, []string{r.PickupTime.String(), r.DropoffTime.String(), r.Pickup, r.Dropoff})
	}
	if preview.Rows != nil {
		d = append(d, preview.WithoutEmpty())
	}
	return d
}

func traceFacts(s summary.Trace) doc.Table {
	facts := doc.Facts([]string{"Source", s.Source})
	add := func(label, text string) { facts.Rows = append(facts.Rows, []string{label, text}) }
	var columns []string
	for _, c := range s.Columns {
		columns = append(columns, c.Role+"="+c.Header)
	}
	if columns != nil {
		add("Columns", strings.Join(columns, ", "))
	}
	add("Rows", fmt.Sprintf("%s = %s + %s skipped", Count(s.Rows), Plural(s.RideCount, "ride"), Count(s.Rows-s.RideCount)))
	for _, skip := range s.Skipped {
		add("Skipped", skip.Reason+": "+Count(skip.Count)+OnlyIf(len(skip.First) > 0, " (first at line "+strings.Join(skip.First, ", ")+")"))
	}
	add("Places", describePlaces(s.Trace))
	if s.First != replay.NoTime {
		first, last := summary.ClockSpan(&s.TraceInfo)
		add("Pickups", first.String()+" to "+last.String()+OnlyIf(s.TimeZone != "", ", in "+s.TimeZone))
	} else if s.Columns != nil {
		add("Pickups", "no times were found, so the rides keep the order of the file")
	}
	if s.Stations != nil {
		add("Stations", Plural(len(s.Stations.Names), "name")+", for maps and --by place")
	}
	if vehicles, ok := s.VehicleCount(); ok {
		add("Vehicles", Count(vehicles)+", stored as numbers; --policy logged scores what they did")
	}
	if s.Speed > 0 || s.Speeds != nil {
		add("Least fleet", fmt.Sprintf(s.Noun().Reword("%s, if empty taxis drive at %s and all rides are known in advance"), Count(s.LeastFleet), speedText(s)))
	} else if s.LeastFleet > 0 {
		add("Least fleet", Count(s.LeastFleet)+", the most rides under way at once")
	}
	if len(s.Runs) > 0 {
		add("Runs", summary.IDRanges(s.Runs))
	}
	for _, warning := range s.Warnings {
		add("Warning", warning)
	}
	return facts
}

var spaceNames = map[replay.Space]string{
	replay.Degrees: "latitude and longitude", replay.Metres: "x and y in metres", replay.Plane: "x and y in an unknown unit",
}

func describePlaces(t *replay.Trace) string {
	if !t.Named {
		return spaceNames[t.Space]
	}
	located := 0
	for _, p := range t.Places {
		if p.Located {
			located++
		}
	}
	text := Plural(len(t.Places), "name")
	if located > 0 {
		text += fmt.Sprintf(", %s with %s", Count(located), spaceNames[t.Space])
	}
	if t.Tree != nil {
		text += ", on a tree of its own"
	}
	if t.Start != nil {
		text += ", with a start for " + Plural(len(t.Start), "taxi")
	}
	return text
}
