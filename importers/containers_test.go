package importers_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/xuri/excelize/v2"

	"example.com/replay/importers"
)

func packed[W io.Closer](wrap func(io.Writer) W, fill func(W)) string {
	var out bytes.Buffer
	w := wrap(&out)
	fill(w)
	w.Close()
	return out.String()
}

func gzipped(s string) string {
	return packed(gzip.NewWriter, func(w *gzip.Writer) { must(io.WriteString(w, s)) })
}

func zstded(s string) string { return string(must(zstd.NewWriter(nil)).EncodeAll([]byte(s), nil)) }

// zipped takes pairs of a name and a content.
func zipped(members ...string) string {
	return packed(zip.NewWriter, func(w *zip.Writer) {
		for i := 0; i < len(members); i += 2 {
			must(io.WriteString(must(w.Create(members[i])), members[i+1]))
		}
	})
}

func tarred(name, content string) string {
	return packed(tar.NewWriter, func(w *tar.Writer) {
		must(0, w.WriteHeader(&tar.Header{Name: name, Size: int64(len(content))}))
		must(io.WriteString(w, content))
	})
}

func at(text string) time.Time { return must(time.Parse(time.DateTime, text)) }

func workbook(from1904 bool) string {
	book := excelize.NewFile()
	must(0, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	must(0, book.SetCellValue("Sheet1", "A1", "A cover sheet"))
	must(book.NewSheet("Rides"))
	for cell, row := range map[string][]any{
		"A1": {"Our rides"},
		"A3": {"Pickup time", "Pickup lat", "Pickup lon", "Dropoff lat", "Dropoff lon"},
		"A4": {at("2023-04-19 13:05:00"), 48.125, -1.675, 48.2, -1.5},
		"A5": {at("2023-04-02 00:10:00"), 48.1, -1.7, 48.135, -1.625},
	} {
		must(0, book.SetSheetRow("Rides", cell, &row))
	}
	return must(book.WriteToBuffer()).String()
}

// parquetLog has one ride, with its time and its zones stored as given.
func parquetLog(timeType parquet.Node, when any, zoneType parquet.Node, from, to any) string {
	schema := parquet.NewSchema("log", parquet.Group{
		"a_pickup_time": timeType, "b_pickup": zoneType, "c_dropoff": zoneType, "d_pickup_lat": parquet.Optional(parquet.Leaf(parquet.DoubleType)),
	})
	row := parquet.Row{parquet.ValueOf(when).Level(0, 0, 0), parquet.ValueOf(from).Level(0, 0, 1), parquet.ValueOf(to).Level(0, 0, 2), parquet.NullValue().Level(0, 0, 3)}
	return packed(func(w io.Writer) *parquet.GenericWriter[any] { return parquet.NewGenericWriter[any](w, schema) },
		func(w *parquet.GenericWriter[any]) { must(w.WriteRows([]parquet.Row{row})) })
}

func TestContainersAreToldByContent(t *testing.T) {
	header, rows, _ := strings.Cut(mapLog, "\n")
	first, second, _ := strings.Cut(rows, "\n")
	for name, content := range map[string]string{
		"gzip":            gzipped(mapLog),
		"gzip in parts":   gzipped(header+"\n") + gzipped(rows),
		"zstd":            zstded(mapLog),
		"zip":             zipped("README.txt", "Hello", "__MACOSX/._a.csv", "\x00\x00", "data/a.csv", mapLog),
		"zip of two":      zipped("a.csv", header+"\n"+first, "b.csv.gz", gzipped(header+"\n"+second)),
		"tar.gz":          gzipped(tarred("a.csv", mapLog)),
		"xlsx":            workbook(false),
		"xlsx from 1904":  workbook(true),
		"xlsx inside zip": zipped("a.xlsx", workbook(false)),
	} {
		expect(t, name, content, importers.Options{}, mapRides...)
		piped := must(importers.Import(t.Context(), []string{"-"}, importers.Options{Stdin: strings.NewReader(content)}))
		if !reflect.DeepEqual(listed(piped), mapRides) || piped.Name != "stdin" {
			t.Errorf("%s on standard input gave %q", name, listed(piped))
		}
	}
	// Go has no bzip2 writer. This is "from,to\na,b\n".
	expect(t, "bzip2", string(must(hex.DecodeString("425a68393141592653594ff2b6ba00000351800010000431029400200031064c410d189a32594149178bb9229c284827f95b5d00"))), importers.Options{}, "a>b 0")

	digest := func(content string) string { return must(load(t, content, importers.Options{})).Digest }
	if plain := digest(mapLog); plain != digest(zstded(mapLog)) || plain == digest(header+"\n"+first) {
		t.Error("want one digest for one content, however it is packed, and another for other rides")
	}
}

func TestParquetTypes(t *testing.T) {
	when := at("2023-04-02 00:10:00")
	int32s := parquet.Leaf(parquet.Int32Type)
	nanosOfDay := uint64(10 * time.Minute)
	files := map[string]string{
		"milliseconds": parquetLog(parquet.Timestamp(parquet.Millisecond), when.UnixMilli(), int32s, int32(7), int32(132)),
		"microseconds": parquetLog(parquet.Timestamp(parquet.Microsecond), when.UnixMicro(), parquet.Leaf(parquet.Int64Type), int64(7), int64(132)),
		"nanoseconds":  parquetLog(parquet.Timestamp(parquet.Nanosecond), when.UnixNano(), parquet.Leaf(parquet.DoubleType), 7.0, 132.0),
		"bare seconds": parquetLog(parquet.Leaf(parquet.Int64Type), when.Unix(), parquet.Decimal(1, 5, parquet.Int32Type), int32(70), int32(1320)),
		"text":         parquetLog(parquet.String(), "2023-04-02 00:10:00", parquet.String(), "7", "132"),
		"INT96":        parquetLog(parquet.Leaf(parquet.Int96Type), deprecated.Int96{uint32(nanosOfDay), uint32(nanosOfDay >> 32), 2460037}, int32s, int32(7), int32(132)),
	}
	var paths []string
	for name, content := range files {
		expect(t, name, content, importers.Options{}, "2023-04-02 00:10:00 7>132 0")
		paths = append(paths, save(t, "month.parquet.gz", gzipped(content)))
	}
	if all := must(importers.Import(t.Context(), paths, importers.Options{})); all.RideCount != len(files) || len(all.Places) != 2 || all.Name != "month+5" {
		t.Errorf("together they are %q, with %d rides among %d places", all.Name, all.RideCount, len(all.Places))
	}
}

func TestSeveralFilesMustAgree(t *testing.T) {
	join := func(a, b string) ([]string, error) {
		trace, err := importers.Import(t.Context(), []string{save(t, "a.csv", a), save(t, "b.csv", b)}, importers.Options{})
		if err != nil {
			return nil, err
		}
		return listed(trace), nil
	}
	if rides := must(join("from,to,km\na,b,2\n", "to,from,distance_m\nc,b,500\n")); !reflect.DeepEqual(rides, []string{"a>b 2", "b>c 0.5"}) {
		t.Errorf("got %q", rides)
	}
	for _, other := range []string{mapLog, "from,to\na,b\n"} {
		if _, err := join(zoneLog, other); err == nil || !strings.Contains(err.Error(), "cannot be one trace") {
			t.Errorf("got %v", err)
		}
	}
}

func TestDamagedFilesAreRefused(t *testing.T) {
	long := mapLog + strings.Repeat("2023-04-02 00:10:00,48.1,-1.7,48.135,-1.625\n", 5000)
	for _, content := range []string{gzipped(long), zstded(long), zipped("a.csv", long), workbook(false), parquetLog(parquet.String(), "", parquet.String(), "a", "b")} {
		refuse(t, content[:len(content)-9], importers.Options{}, "log.csv", "cut short")
	}
	refuse(t, zipped("notes.pdf", "x"), importers.Options{}, "no table")
	refuse(t, "<!DOCTYPE html><p>Not found", importers.Options{}, "web page")
	refuse(t, "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00", importers.Options{}, "binary")
}

func TestLimits(t *testing.T) {
	refuse(t, "from,to\na,"+strings.Repeat("b", 2<<20), importers.Options{}, "log.csv:2", "1 MiB")
	refuse(t, "from,to"+strings.Repeat(",x", 5000)+"\n", importers.Options{}, "log.csv:1", "4096 columns")
	refuse(t, gzipped(gzipped(gzipped(gzipped(gzipped(mapLog))))), importers.Options{}, "4 times over")
	refuse(t, zstded("from,to\na,b\n")+strings.Repeat(zstded(strings.Repeat("\n", 1<<24)), 40), importers.Options{}, "500 times its size")
}
