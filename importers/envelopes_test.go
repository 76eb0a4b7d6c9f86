package importers_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"example.com/replay"
	"example.com/replay/importers"
)

func TestTheRowsOfJSONAreFoundByWhatTheyHold(t *testing.T) {
	const ride = `{"start_time":"2023-04-19 08:00","end_time":"2023-04-19 08:09","from":"4","to":"9"`
	stations := `[` + strings.Repeat(`{"id":4,"lat":48.1,"lon":-1.7},`, 200_000) + `{"id":9,"lat":48.2,"lon":-1.6}]`
	for name, content := range map[string]string{
		"after a usual name":    `{"items":[{"name":"x","type":"y"}],"journeys":[` + ride + `}]}`,
		"after a long array":    `{"stations":` + stations + `,"log":[` + ride + `}]}`,
		"deep within":           `{"response":{"body":{"page":{"list":[` + ride + `}]}}},"links":[{"rel":"next"}]}`,
		"beside a query":        `{"from":"here","to":"there","data":[` + ride + `}]}`,
		"with an array of own":  ride + `,"items":[{"sku":1}]}`,
		"after an empty page":   `{"trips":[]}` + "\n" + `{"trips":[` + ride + `}]}`,
		"with positions in one": ride + `,"stops":[{"lat":48.1,"lon":-1.7}]}`,
	} {
		expect(t, name, content, plain, namedRide)
	}
	expect(t, "lines with empty arrays", ride+`,"items":[]}`+"\n"+ride+`,"items":[]}`, plain, namedRide, namedRide)
	warns(t, expect(t, "two arrays", `{"monday":[`+ride+`}],"later":{"tuesday":[`+ride+`}]}}`, plain, namedRide), `a second array of rows beside "monday"`)
	both := `{"trips":[` + ride + `}],"regions":[{"id":4}],"docks":[{"id":4,"lat":48.1,"lon":-1.7}]}`
	if at, _, _ := locate(t, "4", both); at != (replay.Point{X: -1.7, Y: 48.1}) {
		t.Errorf("as places: got %v", at)
	}
}

func TestNamesInSeveralLanguages(t *testing.T) {
	const feed = `{"data":{"stations":[{"station_id":"s","name":[{"text":"Quay","language":"en"},{"language":"fr","text":"Quai"}],"lat":48.1,"lon":-1.7}]}}`
	for _, name := range []string{"Quay", "Quai"} {
		if at, _, _ := locate(t, name, feed); at != (replay.Point{X: -1.7, Y: 48.1}) {
			t.Errorf("%s: got %v", name, at)
		}
	}
}

// linkedWorkbook has no part under its usual name. Its style 1 shows elapsed minutes.
func linkedWorkbook(texts, rows string) string {
	link := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id=%q Type="http://example.com/relationships/%s" Target=%q/>`, id, kind, target)
	}
	return zipped(
		"_rels/.rels", "<Relationships>"+link("1", "officeDocument", "/book/Main.xml")+"</Relationships>",
		"book/main.xml", `<workbook><sheets><sheet name="s" r:id="1"/></sheets></workbook>`,
		"book/_rels/main.xml.rels", "<Relationships>"+link("1", "worksheet", "../one.xml")+link("2", "sharedStrings", "Texts.xml")+link("3", "styles", "looks.xml")+"</Relationships>",
		"book/texts.xml", "<sst>"+texts+"</sst>",
		"book/looks.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[m]"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>`,
		"one.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
}

func TestWorkbookPartsAreFoundByTheirLinks(t *testing.T) {
	rows := row(`<c t="s"><v>0</v></c>`, "to", "time", "duration") + row("4", "9", "<c><v>0.25</v></c>", `<c s="1"><v>0.00625</v></c>`)
	expect(t, "a clock with no style, and minutes", linkedWorkbook("<si><t>from</t></si>", rows), plain, "1970-01-01 06:00:00 1970-01-01 06:09:00 4>9 0")
	refuse(t, linkedWorkbook("", rows), plain, "the text of a cell is missing")
}

func TestParquetMetadataMayLackAValue(t *testing.T) {
	type ride struct{ From, To string }
	var file bytes.Buffer
	if err := parquet.Write(&file, []ride{{"a", "b"}}, parquet.KeyValueMetadata("note", "gone")); err != nil {
		t.Fatal(err)
	}
	// The value's field is its type, its length and its text. The footer's length stands before the last four bytes.
	const field = "\x18\x04gone"
	content := bytes.Replace(file.Bytes(), []byte(field), nil, 1)
	length := content[len(content)-8:]
	binary.LittleEndian.PutUint32(length, binary.LittleEndian.Uint32(length)-uint32(file.Len()-len(content)))
	if len(content) != file.Len()-len(field) {
		t.Fatal("the value is still there")
	}
	expect(t, "a key alone", string(content), plain, "a>b 0")
}

func TestEndlessXMLIsRefused(t *testing.T) {
	nested, long := strings.Repeat("<a>", 100_000), "<a>"+strings.Repeat("x", 5<<20)
	for want, content := range map[string]string{"nested more than 64": nested, "longer than 4 MiB": long, "million XML tags": strings.Repeat("<si/>", 1_200_000)} {
		refuse(t, linkedWorkbook(content, ""), plain, want, "limit")
		refuse(t, linkedWorkbook("", content), plain, want, "limit")
		if _, err := importers.ReadRoads(t.Context(), save(t, "roads", gzipped(`<?xml version="1.0"?><graphml><graph>`+content))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("as GraphML: got %v, want %q", err, want)
		}
	}
}
