package table

import (
	"bytes"
	"regexp"
)

// foreignKinds lists the kinds of file that are known and not read: how one
// begins, and what to say of it.
var foreignKinds = []struct{ magic, message string }{
	{"\xfd7zXZ", "is packed with xz, which is not read; unpack it first, or pipe it in: xz -dc FILE | replay import -"},
	{"7z\xbc\xaf", "is a 7z archive, which is not read; unpack it first"},
	{"Rar!\x1a", "is a rar archive, which is not read; unpack it first"},
	{"\x04\x22\x4d\x18", "is packed with LZ4, which is not read; unpack it first"},
	{"\xd0\xcf\x11\xe0", "is an old or encrypted Excel file; save it as xlsx or CSV"},
	{"SQLite format 3\x00", "is an SQLite database or a GeoPackage; export one table, as with: sqlite3 -csv -header FILE 'SELECT * FROM trips'"},
	{"ARROW1", "is an Arrow or Feather file; save it as Parquet or CSV"},
	{"Obj\x01", "is an Avro file; save it as Parquet or CSV"},
	{"ORC\x00", "is an ORC file; save it as Parquet or CSV"},
	{"\x89HDF", "is an HDF5 file; save it as Parquet or CSV"},
	{"PARE", "is an encrypted Parquet file; save it without encryption"},
	{"%PDF-", "is a PDF document, not a table"},
	{"version https://git-lfs", "is a Git LFS pointer; fetch the file itself with git lfs pull"},
}

// foreign says what is wrong with a file that begins with head, or returns "".
func foreign(head []byte) string {
	for _, kind := range foreignKinds {
		if bytes.HasPrefix(head, []byte(kind.magic)) && (kind.magic != "PARE" || looksBinary(string(head))) {
			return kind.message
		}
	}
	return ""
}

var (
	webPage = regexp.MustCompile(`(?is)^\s*(<\?xml.*?>\s*)?(<!--.*?-->\s*)*<(!doctype html|html|head|body|error>)`)
	tntp    = regexp.MustCompile(`(?i)^\s*<(number of|first thru|end of metadata|total od)`)
	xmlText = regexp.MustCompile(`^\s*<(\?xml|!--|!DOCTYPE|[A-Za-z][\w:.-]*(\s+[\w:.-]+=|>\s*<))`)
	// Comments and the fence of a Markdown block may come first. An array of arrays counts too, so that it gets the message for JSON.
	jsonText = regexp.MustCompile(`^(\s*(//|#|\x60{3}).*[\r\n])*[\s\x1e]*(\{\s*"|\[\s*(\{|\]\s*$|\[\s*"))`)
)

// foreignText is foreign for text.
func foreignText(head []byte) string {
	switch {
	case webPage.Match(head):
		return "holds a web page, not a table; the download may have failed"
	case tntp.Match(head):
		return "is in TNTP format, which is not read; save its rows as CSV, with a header such as from,to,distance and the distance in metres"
	case xmlText.Match(head) && bytes.Contains(head, []byte("<graphml")):
		return "holds a GraphML network; pass it as --roads"
	case xmlText.Match(head):
		return "holds XML, which is not read; convert it to CSV, as SUMO's xml2csv.py does"
	}
	return ""
}

// foreignZips has the members that show a zip archive to be a document.
var foreignZips = map[string]string{
	"content.xml":       "is an OpenDocument file; save it as xlsx or CSV",
	"xl/workbook.bin":   "is a binary Excel file; save it as xlsx or CSV",
	"word/document.xml": "is a Word document, not a table",
}

// zipMethods names the ways of packing that are not read.
var zipMethods = map[uint16]string{9: "Deflate64", 14: "LZMA", 95: "xz", 98: "PPMd"}
