package atlas

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"example.com/replay/importers/internal/table"
)

// languageDrivers has the code pages that a .dbf file can name in its header.
// Writers set that for Windows-1252 whatever they write, so it is left out.
var languageDrivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x64: "852", 0x65: "866", 0x13: "932", 0x4d: "936", 0x4e: "949", 0x4f: "950",
	0x7d: "1255", 0x7e: "1256", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253",
}

var windowsNames = map[string]string{"65001": "utf-8", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}

// decoderFor returns the decoder for a code page as a .cpg file names it. Without
// a name, the text is left as it is, for a cell to guess.
func decoderFor(cpg string) (*encoding.Decoder, error) {
	name := strings.ToLower(strings.Trim(cpg, "\ufeff \r\n\x00"))
	number := strings.TrimLeft(name, "ansioemcp -")
	if name == "" || name == "system" || name == "utf-8" || strings.HasPrefix(name, "ldid") {
		return encoding.Nop.NewDecoder(), nil
	}
	for _, guess := range []string{name, windowsNames[number], "windows-" + number, "ibm" + number, "iso-8859-" + strings.TrimLeft(strings.TrimPrefix(number, "8859"), "-_")} {
		if e, err := htmlindex.Get(guess); err == nil {
			return e.NewDecoder(), nil
		}
		if e, err := ianaindex.IANA.Encoding(guess); err == nil && e != nil {
			return e.NewDecoder(), nil
		}
	}
	return nil, fmt.Errorf("is in the encoding %.40q, which is not read; save the shapefile with UTF-8", name)
}

// parseDBF reads a dBASE table. A deleted record is nil.
func parseDBF(dbf []byte, cpg string) (headers []string, records [][]string, err error) {
	const fieldSize, endOfFields, deleted, driverAt = 32, '\r', '*', 29
	if len(dbf) < fieldSize {
		return nil, nil, errCut
	}
	decoder, err := decoderFor(cmp.Or(cpg, languageDrivers[dbf[driverAt]]))
	if err != nil {
		return nil, nil, err
	}
	cell := func(raw []byte) table.Cell {
		text, _ := decoder.Bytes(bytes.Trim(raw, " \x00")) // what it cannot decode, it marks
		return table.Cell{Text: string(text)}
	}
	count := int64(binary.LittleEndian.Uint32(dbf[4:]))
	start, size := int(binary.LittleEndian.Uint16(dbf[8:])), int(binary.LittleEndian.Uint16(dbf[10:]))
	if size == 0 || count > maxFeatures || int64(start)+count*int64(size) > int64(len(dbf)) {
		return nil, nil, errCut
	}
	ends := []int{1} // each record begins with its deletion mark
	for at := fieldSize; at+fieldSize <= start && dbf[at] != endOfFields; at += fieldSize {
		name, _, _ := bytes.Cut(dbf[at:at+11], []byte{0})
		headers = append(headers, cell(name).String())
		ends = append(ends, ends[len(ends)-1]+int(dbf[at+16]))
	}
	if len(headers) == 0 || len(headers) > size || ends[len(ends)-1] > size {
		return nil, nil, errCut
	}
	records = make([][]string, count)
	for i := range records {
		record := dbf[start+i*size:]
		for column := 0; column < len(headers) && record[0] != deleted; column++ {
			records[i] = append(records[i], nameOf(cell(record[ends[column]:ends[column+1]])))
		}
	}
	return headers, records, nil
}
