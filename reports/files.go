package reports

import (
	"io"
	"strconv"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/export"
	"example.com/replay/reports/internal/summary"
)

// File is a file that can be written.
type File struct {
	Name  string
	Write func(io.Writer) error
}

// Export returns a run, which must have its instance, as CSV files that replay to the same
// tree costs, and files of who served each ride and of each taxi's legs. trace supplies the
// times of a timed run, and the degrees of grid cells; it may be nil otherwise.
func Export(run *replay.Run, trace *replay.Trace) (files []File) {
	instance := *run.Instance
	instance.Trace = trace
	withTrace := *run
	withTrace.Instance = &instance
	for _, f := range export.Run(&withTrace) {
		files = append(files, File(f))
	}
	return files
}

// GeoJSONWarning says if the places.geojson of [Export] is not on WGS 84, or is missing because
// the file of places is projected. Otherwise it returns "".
func GeoJSONWarning(run *replay.Run) string {
	places := summary.InDegrees(run.Instance)
	areas, _ := run.Instance.Demand.Areas()
	if detail := areas[0].Detail; places == nil && detail != nil && detail.Space == replay.Metres {
		return "it is not written, as the projection of the places cannot be taken to WGS 84; save them in EPSG:4326"
	}
	return export.DatumWarning(places)
}

// Log returns the rides of a trace with times as a CSV file that imports to the
// same rides.
func Log(name string, trace *replay.Trace) File { return File(export.Log(name, trace)) }

// LP returns the primal linear program of the paper's section 3 for a run, in
// CPLEX LP format, with edge weights and a free final position. Its optimum is
// the run's optimum on the tree.
func LP(run *replay.Run) (File, error) {
	f, err := export.LP(run)
	return File(f), err
}

// chartFiles returns an SVG and a PDF file for each chart, whose names begin with a prefix.
func chartFiles(prefix string, charts doc.Charts) (files []File) {
	for _, c := range charts {
		files = append(files, File{prefix + c.Name + ".svg", c.Drawing.SVG}, File{prefix + c.Name + ".pdf", c.Drawing.PDF})
	}
	return files
}

// Rejects writes the rows that an import skips, as CSV.
type Rejects struct{ csv *export.CSVWriter }

// NewRejects starts the file.
func NewRejects(w io.Writer) *Rejects {
	r := &Rejects{export.NewCSVWriter(w)}
	r.csv.Write("file", "line", "reason", "row")
	return r
}

// Add writes one row.
func (r *Rejects) Add(file string, line int, reason, row string) error {
	r.csv.Write(file, strconv.Itoa(line), reason, row)
	return r.csv.Err()
}

// Flush ends the file.
func (r *Rejects) Flush() error { return r.csv.Flush() }
