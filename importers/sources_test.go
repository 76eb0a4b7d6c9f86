package importers_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/uncompressed"
	"github.com/parquet-go/parquet-go/format"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"example.com/replay"
	"example.com/replay/importers"
)

// folder takes pairs of a path and a content.
func folder(t *testing.T, files ...string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "rides")
	for i := 0; i < len(files); i += 2 {
		path := filepath.Join(dir, files[i])
		must(0, os.MkdirAll(filepath.Dir(path), 0o755))
		must(0, os.WriteFile(path, []byte(files[i+1]), 0o600))
	}
	return dir
}

func TestFolders(t *testing.T) {
	const clock = "pickup_time,from,to\n08:00,a,b\n"
	files := []string{
		"_SUCCESS", "", "_committed_1", `{"added":["x"]}`, "pickup_date=2024-03-05/.part-0.csv.crc", "\x00\x01", "_temporary/part-9.csv", clock,
		"pickup_date=2024-03-05/part-0.csv", clock, "pickup_date=2024-03-05/part-1.csv", "", "pickup_date=2024-03-04/part-0.csv", "pickup_time,from,to\n",
		"pickup_date=2024-03-04/part-1.parquet", parquetLog(parquet.Time(parquet.Millisecond), int32(3_600_000), parquet.String(), "c", "d"),
	}
	dir := folder(t, files...)
	byWildcard := slices.DeleteFunc(must(filepath.Glob(dir+"/*")), func(p string) bool { return strings.HasSuffix(p, "_temporary") })
	for _, paths := range [][]string{{dir}, byWildcard, {save(t, "rides.zip", zipped(files...))}} {
		trace, err := importers.Import(t.Context(), paths, plain)
		if err != nil || !slices.Equal(listed(trace), []string{"2024-03-04 01:00:00 c>d 0", "2024-03-05 08:00:00 a>b 0"}) {
			t.Fatalf("%v: got %+v, %v", paths, trace, err)
		}
		warns(t, trace)
	}
	for want, files := range map[string][]string{"no rows below": {"a.csv", "from,to\n"}, "holds no table": {"_SUCCESS", ""}, "Delta": {"_delta_log/0.json", "{}", "a.csv", clock}} {
		if _, err := importers.Import(t.Context(), []string{folder(t, files...)}, plain); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestArchivesWithMoreThanRides(t *testing.T) {
	const trips, stations = "start_station,end_station\n4,9\n", "code,name,status,latitude,longitude\n4,Mill,1,48.1,-1.7\n9,Quay,1,48.2,-1.6\n"
	for _, name := range []string{"a.csv", "z.csv"} {
		trace := expect(t, name, zipped("m.csv", trips, name, stations, "w.csv", "date,rain\n2023-04-19,1\n"), plain, "4>9 0")
		if warns(t, trace, "were taken from", "w.csv was not read"); trace.Space != replay.Degrees || trace.Places[1].At.Y != 48.2 {
			t.Errorf("the places are %+v", trace.Places)
		}
	}
	refuse(t, zipped("a.csv", trips, "b.csv", "start_station,fare\n4,1\n"), plain, "b.csv", "no drop-off column")

	dated := func(dates ...string) string {
		return "time,from,to\n" + strings.Join(dates, " 08:00,a,b\n") + " 08:00,a,b\n"
	}
	dayFirst, monthFirst := dated("3/2/2017", "25/2/2017"), dated("8/3/2017", "8/25/2017")
	warns(t, expect(t, "an order each", zipped("1.csv", dayFirst, "2.csv", monthFirst), plain,
		"2017-02-03 08:00:00 a>b 0", "2017-02-25 08:00:00 a>b 0", "2017-08-03 08:00:00 a>b 0", "2017-08-25 08:00:00 a>b 0"), "its own order")
	expect(t, "one order for all", zipped("1.csv", dated("25/2/2017"), "2.csv", dated("1/3/2017")), plain, "2017-02-25 08:00:00 a>b 0", "2017-03-01 08:00:00 a>b 0")
	refuse(t, zipped("1.csv", dayFirst, "2.csv", monthFirst, "3.csv", dated("1/3/2017")), plain, "3.csv:2", "--date-order")
	expect(t, "padding", gzipped("from,to\na,b\n")+strings.Repeat("\x00", 700), plain, "a>b 0")
}

// labelled is a codec that claims to be another.
type labelled struct {
	uncompressed.Codec
	as format.CompressionCodec
}

func (l *labelled) CompressionCodec() format.CompressionCodec { return l.as }

func TestUnusedColumnsNeverStopAnImport(t *testing.T) {
	withBroken := func(name string, codec format.CompressionCodec) string {
		columns := parquet.Group{"a_from": parquet.String(), "b_to": parquet.String(), name: parquet.Compressed(parquet.String(), &labelled{as: codec})}
		row := parquet.Row{parquet.ValueOf("a").Level(0, 0, 0), parquet.ValueOf("b").Level(0, 0, 1), parquet.ValueOf("c").Level(0, 0, 2)}
		return packed(func(w io.Writer) *parquet.GenericWriter[any] {
			return parquet.NewGenericWriter[any](w, parquet.NewSchema("log", columns))
		},
			func(w *parquet.GenericWriter[any]) { must(w.WriteRows([]parquet.Row{row})) })
	}
	expect(t, "a codec", withBroken("note", format.LZO), plain, "a>b 0")
	expect(t, "a bad page", withBroken("note", format.Gzip), plain, "a>b 0")
	refuse(t, withBroken("pickup_time", format.Lz4), plain, "codec LZ4", "snappy")
	refuse(t, withBroken("pickup_time", format.Gzip), plain, "damaged")
}

func TestJSON(t *testing.T) {
	const flat = `{"started_at": "2023-04-19T08:00:00Z", "ended_at": 1681891740000, "note": "a \"}\" b", "tip": NaN, "tags": [{"a": 1}],
		"start_location": {"lat": 48.1, "lng": -1.7}, "end_location": {"lng": "-1.625", "lat": 48.135}}`
	const fix = `{"type": "Feature", "properties": {"timestamp": %d}, "geometry": {"type": "Point", "coordinates": [%g, %g]}}`
	routed := `{"start_time": 1681891200000, "end_time": 1681891740000, "route": {"type": "FeatureCollection", "features": [` +
		fmt.Sprintf(fix+","+fix+","+fix, 9, -1.625, 48.135, 1, -1.7, 48.1, 5, 0.0, 0.0) + `]}}`
	line := strings.ReplaceAll(flat, "\n", "")
	for name, content := range map[string]string{
		"an array": "[" + flat + ",\n" + flat + "]", "lines": line + "\n\n" + line + "\n", "objects": flat + flat,
		"MDS 2":             `{"version": "2.0", "trips": [` + flat + "," + flat + `], "links": {"next": null}}`,
		"MDS 0.4, in pages": strings.Repeat(`{"data": {"trips": [`+routed+`]}, "version": "0.4"}`+"\n", 2),
		"routes in lines":   routed + "\n" + routed, "any envelope": `{"count": 2, "Fahrten": [` + flat + "," + flat + `]}`,
	} {
		for form, saved := range map[string]string{
			"": content, ", CRLF": strings.ReplaceAll(content, "\n", "\r\n"), ", gzip": gzipped("\ufeff" + content),
			", UTF-16":   must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(content)),
			", pasted":   "// rides\n```json\n" + content + "\n```\n",
			", capitals": strings.NewReplacer("start", "START", "trips", "Trips", "lng", "LNG").Replace(content),
		} {
			expect(t, name+form, saved, plain, wholeRide, wholeRide)
		}
	}
	trace := expect(t, "gaps and breaks", `{"from": "a"}
{"to": 900719925474099301, "from": "caf\u00e9"}
{"from": "a", "to
oops
{"from": "b", "to": "a", "km": 2}
{"from": "a", "t`, plain, "café>900719925474099301 0", "b>a 2")
	if skips(t, trace, "3 malformed JSON, 1 missing place"); !slices.Equal(trace.Skipped[0].First, []string{"3", "4", "6"}) {
		t.Errorf("skipped %v", trace.Skipped)
	}
	refuse(t, "["+flat+","+flat, plain, "cut short")
	refuse(t, `{"from": {"0": "a", "1": "b"}, "to": {"0": "b", "1": "a"}}`, plain, `orient="records"`)
	warns(t, must(load(t, strings.Repeat(`{"from":1,"to":2}`+"\n", 50_001)+`{"from":1,"to":2,"km":3}`, plain)), `"km", which first appears at`)
}

func TestPings(t *testing.T) {
	flags := map[string]string{"A": "0111001011", "B": "1100000000"}
	var rows []string
	for cab, states := range flags {
		for i, state := range states {
			rows = append(rows, fmt.Sprintf("%s,2023-04-19 08:0%d,48.%d%d,-1.5,%c", cab, i, cab[0]-'@', i+1, state))
		}
	}
	rows = append(rows, "B,2023-04-19 08:01,48.22,-1.5,1", "A,2023-04-19 08:02:30,0,0,1")
	want := []string{
		"2023-04-19 08:00:00 2023-04-19 08:01:00 48.21 -1.5 48.22 -1.5",
		"2023-04-19 08:01:00 2023-04-19 08:03:00 48.12 -1.5 48.14 -1.5",
		"2023-04-19 08:08:00 2023-04-19 08:09:00 48.19 -1.5 48.11 -1.5",
	}
	slices.Sort(rows)
	for seed, form := range []struct{ header, yes, no string }{
		{"taxi_id,time,lat,lon,occupied", "1", "0"}, {"PLATE,GPS_TIME,LATITUDE,LONGITUDE,HIRED", "True", "False"},
		{"cab,time,lat,lon,vacant", "0", "1"}, {"id,timestamp,lat,lng,status", "busy", "free"},
	} {
		rand.New(rand.NewPCG(uint64(seed), 0)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		body := strings.NewReplacer(",1\n", ","+form.yes+"\r\n", ",0\n", ","+form.no+"\r\n").Replace(strings.Join(rows, "\n") + "\n")
		skips(t, expect(t, form.header, form.header+"\n"+body, plain, want...),
			"12 vacant ping, 4 later ping of a ride, 1 lone occupied ping, 1 repeated ping, 1 zero coordinates")
	}
	refuse(t, "who,time,lat,lon,occupied\n"+strings.Join(rows, "\n"), plain, "two places at once", "--column vehicle")
	refuse(t, "time,lat,lon\n2023-04-19 08:00,48.1,-1.7\n", plain, "--column occupied")

	const track = "48.135 -1.625 1 1681891740\n48.1 -1.7 1 1681891200\n0 0 0 1681891100\n48.2 -1.6 1 1681891000\n"
	options := columns("lat=1", "lon=2", "occupied=3", "time=4")
	options.Strict = true
	expect(t, "a file for each cab", zipped("a.txt", track, "b.txt", track), options, wholeRide, wholeRide)
}

func TestRefusalsNameTheCause(t *testing.T) {
	lzma := []byte(zipped("a.csv", mapLog))
	lzma[bytes.Index(lzma, []byte("PK\x01\x02"))+10] = 14
	for content, want := range map[string]string{
		`<?xml version="1.0"?><routes/>`: "holds XML", "<routes>\n<trip/>": "holds XML", "<NUMBER OF ZONES> 4\n": "TNTP",
		"SQLite format 3\x00\x10\x00": "SQLite", "\xfd7zXZ\x00": "xz -dc", "ARROW1\x00\x00": "Feather", string(lzma): "LZMA",
		zipped("content.xml", ""): "OpenDocument", "version https://git-lfs.github.com/spec/v1\n": "git lfs pull",
		must(japanese.ShiftJIS.NewEncoder().String("乗車地,降車地\n1,2\n")): "save the file as UTF-8",
	} {
		if _, err := load(t, content, plain); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "damaged") || strings.Contains(err.Error(), "download") {
			t.Errorf("%.30q: got %v, want %q", content, err, want)
		}
	}
}
