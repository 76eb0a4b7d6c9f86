package reports

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// File is a file that can be written.
type File struct {
	Name  string
	Write func(io.Writer) error
}

// csvFile has a header and n records.
func csvFile(name string, header []string, n int, record func(i int) []string) File {
	return File{name, func(w io.Writer) error {
		return writeCSV(w, n+1, func(i int) []string {
			if i == 0 {
				return header
			}
			return record(i - 1)
		})
	}}
}

// Export returns a run, which must have its instance, as CSV files that replay
// to the same tree costs, and a file of who served each ride. trace supplies the
// times of a timed run, and the degrees of grid cells; it may be nil otherwise.
func Export(run *replay.Run, trace *replay.Trace) []File {
	in := run.Instance
	tree, demand := in.Tree, in.Demand
	withTimes := !run.Scope.Model().IsPaper()
	rideHeader := []string{"pickup", "dropoff"}
	if withTimes {
		rideHeader = append(rideHeader, "pickup_time", "dropoff_time")
	}
	files := []File{
		csvFile("tree.csv", []string{"node", "parent", "weight"}, len(tree.Names), func(v int) []string {
			if tree.Parents[v] < 0 {
				return []string{tree.Names[v], "", "0"}
			}
			return []string{tree.Names[v], tree.Names[tree.Parents[v]], strconv.FormatInt(tree.Weights[v], 10)}
		}),
		csvFile("start.csv", []string{"node"}, len(in.Start), func(taxi int) []string { return []string{tree.Names[in.Start[taxi]]} }),
		csvFile("rides.csv", rideHeader, len(demand.Requests), func(i int) []string {
			record := []string{tree.Names[demand.Requests[i].Pickup], tree.Names[demand.Requests[i].Dropoff]}
			if withTimes {
				ride := &trace.Rides[demand.Seq[i]]
				record = append(record, ride.PickupTime.String(), ride.DropoffTime.String())
			}
			return record
		}),
		assignmentsFile(run),
	}
	if demand.Places[0].Located {
		header := []string{"id", "x", "y"}
		if run.Metric.Unit == replay.UnitMetre && (run.Scope.Ground == replay.GroundStraight || run.Scope.Ground == replay.GroundL1) {
			header = []string{"id", "x_m", "y_m"}
		}
		files = append(files, csvFile("places.csv", header, len(demand.Places), func(i int) []string {
			p := &demand.Places[i]
			return []string{p.Name, field(&p.At.X), field(&p.At.Y)}
		}))
	}
	if places := degrees(demand, trace); places != nil {
		files = append(files, geoJSONFile(run, places))
	}
	return files
}

// assignmentsFile has a row for each ride, and a column with the taxi for each
// policy and optimum. Taxi i starts at row i of start.csv, counting from 0. A lost
// ride has none. Then come the approaches, in the same order.
func assignmentsFile(run *replay.Run) File {
	header := []string{"ride", "pickup", "dropoff"}
	var columns []*replay.Assignment
	for _, r := range run.Results {
		if r.OnGround != nil {
			header, columns = append(header, r.Policy), append(columns, r.OnGround)
		}
		if r.OnTree != nil {
			header, columns = append(header, r.Policy+"_tree"), append(columns, r.OnTree)
		}
	}
	for _, name := range header[len(header)-len(columns):] {
		header = append(header, name+"_approach")
	}
	demand := run.Instance.Demand
	return csvFile("assignments.csv", header, len(demand.Requests), func(i int) []string {
		record := []string{strconv.Itoa(i + 1), demand.Places[demand.Requests[i].Pickup].Name, demand.Places[demand.Requests[i].Dropoff].Name}
		for _, a := range columns {
			record = append(record, field(when(a.Taxis[i] != replay.Lost, int(a.Taxis[i]))))
		}
		for _, a := range columns {
			record = append(record, strconv.FormatInt(a.Approaches[i], 10))
		}
		return record
	})
}

// Log returns the rides of a trace with times as a CSV file that imports to the
// same rides.
func Log(name string, trace *replay.Trace) File {
	header := []string{"pickup", "dropoff"}
	if trace.Space == replay.Degrees && !trace.Named {
		header = []string{"pickup_lat", "pickup_lon", "dropoff_lat", "dropoff_lon"}
	} else if !trace.Named {
		header = []string{"pickup_y", "pickup_x", "dropoff_y", "dropoff_x"}
	}
	if trace.First != replay.NoTime {
		header = append(header, "pickup_time", "dropoff_time")
	}
	return csvFile(name, header, len(trace.Rides), func(i int) []string {
		r := &trace.Rides[i]
		var record []string
		if trace.Named {
			record = []string{trace.Places[r.Pickup].Name, trace.Places[r.Dropoff].Name}
		} else {
			record = []string{field(&r.From.Y), field(&r.From.X), field(&r.To.Y), field(&r.To.X)}
		}
		return append(record, r.PickupTime.String(), r.DropoffTime.String())[:len(header)]
	})
}

// Written reports which files a command wrote.
func Written(w io.Writer, format Format, paths []string) error {
	records := [][]string{{"file"}}
	for _, path := range paths {
		records = append(records, []string{path})
	}
	message := doc.Paragraph("Wrote " + strings.Join(paths, ", "))
	return output{doc.Document{message}, records, map[string][]string{"files": paths}}.write(w, format)
}

// Rejects writes the rows that an import skips, as CSV.
type Rejects struct{ csv csvWriter }

// NewRejects starts the file.
func NewRejects(w io.Writer) *Rejects {
	r := &Rejects{csvWriter{out: csv.NewWriter(w)}}
	_ = r.csv.write("file", "line", "reason", "row") // buffered, so Flush has any error
	return r
}

// Add writes one row.
func (r *Rejects) Add(file string, line int, reason, row string) error {
	return r.csv.write(file, strconv.Itoa(line), reason, row)
}

// Flush ends the file.
func (r *Rejects) Flush() error { return r.csv.flush() }
