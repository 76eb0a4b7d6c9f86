package export

import (
	"strconv"

	"example.com/replay"
	"example.com/replay/reports/internal/summary"
)

// Run returns the files of a run, which must have its instance. Outside the paper's model, that must have its trace.
func Run(run *replay.Run) []File {
	in := run.Instance
	files := []File{treeFile(in.Tree), startFile(in), ridesFile(run), assignmentsFile(run), legsFile(run)}
	if in.Demand.Places[0].Located {
		files = append(files, placesFile(run))
	}
	if places := summary.InDegrees(in); places != nil {
		files = append(files, geoJSONFile(run, places))
	}
	return files
}

func treeFile(tree *replay.Tree) File {
	return csvFile("tree.csv", []string{"node", "parent", "weight"}, func(out *CSVWriter) {
		for v, name := range tree.Names {
			if parent := tree.Parents[v]; parent < 0 {
				out.Write(name, "", "0")
			} else {
				out.Write(name, tree.Names[parent], strconv.FormatInt(tree.Weights[v], 10))
			}
		}
	})
}

func startFile(in *replay.Instance) File {
	return csvFile("start.csv", []string{"node"}, func(out *CSVWriter) {
		for _, place := range in.Start {
			out.Write(in.Tree.Names[place])
		}
	})
}

func ridesFile(run *replay.Run) File {
	in := run.Instance
	withTimes := !run.Scope.Model().IsPaper()
	header := []string{"pickup", "dropoff"}
	if withTimes {
		header = append(header, "pickup_time", "dropoff_time")
	}
	return csvFile("rides.csv", header, func(out *CSVWriter) {
		for i, request := range in.Demand.Requests {
			record := []string{in.Tree.Names[request.Pickup], in.Tree.Names[request.Dropoff]}
			if withTimes {
				record = append(record, in.Ride(i).PickupTime.String(), in.Ride(i).DropoffTime.String())
			}
			out.Write(record...)
		}
	})
}

// placesFile names the unit in its header where the positions are the ground's, in metres.
func placesFile(run *replay.Run) File {
	header := []string{"id", "x", "y"}
	if run.Metric.Unit == replay.UnitMetre && run.Scope.Ground.IsPlane() {
		header = []string{"id", "x_m", "y_m"}
	}
	return csvFile("places.csv", header, func(out *CSVWriter) {
		for _, p := range run.Instance.Demand.Places {
			out.Write(p.Name, cell(p.At.X), cell(p.At.Y))
		}
	})
}

// Log returns the rides of a trace as a file that imports to the same rides.
func Log(name string, trace *replay.Trace) File {
	header := []string{"pickup_y", "pickup_x", "dropoff_y", "dropoff_x"}
	switch {
	case trace.Named:
		header = []string{"pickup", "dropoff"}
	case trace.Space == replay.Degrees:
		header = []string{"pickup_lat", "pickup_lon", "dropoff_lat", "dropoff_lon"}
	}
	withTimes := trace.First != replay.NoTime
	if withTimes {
		header = append(header, "pickup_time", "dropoff_time")
	}
	return csvFile(name, header, func(out *CSVWriter) {
		for _, r := range trace.Rides {
			var record []string
			if trace.Named {
				record = []string{trace.Places[r.Pickup].Name, trace.Places[r.Dropoff].Name}
			} else {
				record = []string{cell(r.From.Y), cell(r.From.X), cell(r.To.Y), cell(r.To.X)}
			}
			if withTimes {
				record = append(record, r.PickupTime.String(), r.DropoffTime.String())
			}
			out.Write(record...)
		}
	})
}
