package importers_test

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"example.com/replay/importers"
)

func TestParquetLogicalTypes(t *testing.T) {
	wall, when := parquet.TimestampAdjusted(parquet.Millisecond, false), at("2023-04-02 00:10:00").UnixMilli()
	wide := func(digits string) []byte {
		n, _ := new(big.Int).SetString(digits, 10)
		return n.FillBytes(make([]byte, 16))
	}
	for want, content := range map[string]string{
		"4294967295>7":                          parquetLog(wall, when, parquet.Uint(32), int32(-1), int32(7)),
		"18446744073709551615>7":                parquetLog(wall, when, parquet.Uint(64), int64(-1), int64(7)),
		"900719925474099301>900719925474099302": parquetLog(wall, when, parquet.Decimal(0, 18, parquet.Int64Type), int64(900719925474099301), int64(900719925474099302)),
		"900719925474099301>5":                  parquetLog(wall, when, parquet.Decimal(2, 38, parquet.FixedLenByteArrayType(16)), wide("90071992547409930100"), wide("500")),
		"00000000-0000-0000-0000-000000000020>00000000-0000-0000-0000-000000000009": parquetLog(wall, when, parquet.UUID(), wide("32"), wide("9")),
	} {
		expect(t, want, content, plain, "2023-04-02 00:10:00 "+want+" 0")
	}
	utc := parquetLog(parquet.Timestamp(parquet.Millisecond), when, parquet.String(), "a", "b")
	paths := []string{save(t, "a", utc), save(t, "b", parquetLog(wall, when+1, parquet.String(), "a", "b"))}
	warns(t, must(importers.Import(t.Context(), paths, plain)), "is in UTC")
}

func wkb(order binary.ByteOrder, kind uint32, rest ...any) string {
	out := []byte{0}
	if order == binary.LittleEndian {
		out[0] = 1
	}
	for _, v := range append([]any{kind}, rest...) {
		out = must(binary.Append(out, order, v))
	}
	return string(out)
}

func TestPointsInEveryNotation(t *testing.T) {
	const want = "2023-04-02 00:10:00 48.1 -1.7 48.135 -1.625"
	hexed := func(s string) string { return hex.EncodeToString([]byte(s)) }
	for name, write := range map[string]func(x, y float64) string{
		"hex WKB":     func(x, y float64) string { return hexed(wkb(binary.LittleEndian, 1, x, y)) },
		"big, with Z": func(x, y float64) string { return strings.ToUpper(hexed(wkb(binary.BigEndian, 1001, x, y, 3.0))) },
		"PostGIS":     func(x, y float64) string { return `\x` + hexed(wkb(binary.LittleEndian, 1|1<<29, uint32(4326), x, y)) },
		"EWKT":        func(x, y float64) string { return fmt.Sprintf("SRID=4326;POINT Z (%g %g 12)", x, y) },
		"GeoJSON":     func(x, y float64) string { return fmt.Sprintf(`{"coordinates":[%g,%g,5.5],"type":"Point"}`, x, y) },
		"Python":      func(x, y float64) string { return fmt.Sprintf(`{'type': 'Point', 'coordinates': (%g, %g)}`, x, y) },
	} {
		log := "time\tfrom_name\tto_name\tfrom\tto\n2023-04-02 00:10\ta\tb\t" + write(-1.7, 48.1) + "\t" + write(-1.625, 48.135)
		warns(t, expect(t, name, log, plain, want))
	}
	point := func(x, y float64) []byte { return []byte(wkb(binary.LittleEndian, 1, x, y)) }
	expect(t, "GeoParquet", parquetLog(parquet.String(), "2023-04-02 00:10", parquet.Leaf(parquet.ByteArrayType), point(-1.7, 48.1), point(-1.625, 48.135)), plain, want)
	line := hexed(wkb(binary.LittleEndian, 2, uint32(2), -1.7, 48.1, -1.625, 48.135))
	expect(t, "a line in WKB", "time,geom\n2023-04-02 00:10,"+line, plain, want)
}

// sheets builds a workbook from the XML of its rows. Styles 1 to 3 are a date with
// its time, a clock, and elapsed hours. Every sheet after the first is hidden.
func sheets(rows ...string) string {
	members := []string{"xl/styles.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/><numFmt numFmtId="165" formatCode="0.0&quot; days&quot;"/></numFmts>
		<cellXfs><xf numFmtId="165"/><xf numFmtId="22"/><xf numFmtId="20"/><xf numFmtId="164"/></cellXfs></styleSheet>`}
	var list, links string
	for i, data := range rows {
		list += fmt.Sprintf(`<sheet name="s%d" state="%s" r:id="r%[1]d"/>`, i, map[bool]string{true: "visible", false: "hidden"}[i == 0])
		links += fmt.Sprintf(`<Relationship Id="r%d" Target="worksheets/%[1]d.xml"/>`, i)
		members = append(members, fmt.Sprintf("xl/worksheets/%d.xml", i), "<worksheet><sheetData>"+data+"</sheetData></worksheet>")
	}
	return zipped(append(members, "xl/workbook.xml", "<workbook><sheets>"+list+"</sheets></workbook>", "xl/_rels/workbook.xml.rels", "<Relationships>"+links+"</Relationships>")...)
}

// row writes a cell that begins with < as it is, and any other as text.
func row(cells ...string) string {
	for i, cell := range cells {
		if !strings.HasPrefix(cell, "<") {
			cells[i] = `<c t="inlineStr"><is><t>` + cell + "</t></is></c>"
		}
	}
	return "<row>" + strings.Join(cells, "") + "</row>"
}

func TestWorkbookTypes(t *testing.T) {
	number := func(style int, v string) string { return fmt.Sprintf(`<c s="%d"><v>%s</v></c>`, style, v) }
	expect(t, "no decimal comma", sheets(row("from", "to", "km", "fare")+row("a", "b", number(0, "1.234"), "12,50")), plain, "a>b 1.234")
	expect(t, "ids", sheets(row("pickup", "dropoff")+row(number(0, "5329.0299999999997"), number(0, "900719925474099301"))), plain, "5329.03>900719925474099301 0")
	skips(t, expect(t, "errors", sheets(row("from", "to")+row("a", "b")+row(`<c t="e"><v>#SPILL!</v></c>`, "b")), plain, "a>b 0"), "1 missing place")
	skips(t, expect(t, "errors saved as CSV", "from,to\n#7,b\n#REF!,b\n#DIV/0!,b\n#NV,b\n", plain, "#7>b 0"), "3 missing place")
	warns(t, expect(t, "hidden", sheets(row("from", "to")+row("a", "b"), row("from", "to")+row("c", "d")+row("e", "f")), plain, "a>b 0"), `sheet "s1"`)
	start := number(1, "45035.333333333336")
	warns(t, expect(t, "a duration", sheets(row("start_time", "duration", "from", "to")+row(start, number(3, "0.00625"), "4", "9")), plain, namedRide))
	warns(t, expect(t, "a bare duration", sheets(row("start_time", "duration", "from", "to")+row(start, number(0, "0.00625"), "4", "9")), plain, namedRide), "fractions of a day")
	expect(t, "round clock times", sheets(row("date", "start_time", "end_time", "from", "to")+row("2023-04-19", number(2, "0.5"), number(2, "0.75"), "a", "b")), plain,
		"2023-04-19 12:00:00 2023-04-19 18:00:00 a>b 0")
	expect(t, "gaps", sheets(row("from", "note", "to")+row("a", `<c r="C2" t="str"><f>X</f><v>b</v></c>`)), plain, "a>b 0")
}

func TestQuotedLineBreaksAreKept(t *testing.T) {
	for _, end := range []string{"\n", "\r\n"} {
		log := strings.ReplaceAll("from,to\n\"1 Mill St,\nOld Town\",b\nb,\nb,c\n", "\n", end)
		trace := expect(t, "an address", log, plain, "1 Mill St, Old Town>b 0", "b>c 0")
		if trace.Rows != 3 || trace.Skipped[0].First[0] != "4" {
			t.Errorf("got %d rows, and skipped %v", trace.Rows, trace.Skipped)
		}
	}
	warns(t, expect(t, "two stray quotes", "from,to,note\na,b,\"x\nb,c,y\nc,d,z\"\nd,e,\n", plain, "a>b 0", "d>e 0"), "look like rows")
	skips(t, expect(t, "rows of the wrong width", "from,to,note\na,b,\"x\nb,c,y\nc\",d,z\n", plain, "b>c 0", `c">d 0`), "1 unclosed quote")
}
