package table

import (
	"cmp"
	"encoding/json"
	"regexp"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// The first standard of GeoJSON allowed other systems than degrees, and Esri's JSON does.
var crsInJSON = regexp.MustCompile(`(?is)(?:"crs".*?(?:EPSG|ESRI|OSGEO)[:/0]+|"(?:latest)?wkid"\s*:\s*)(\d+)`)

// CRS returns what the file says of the reference system of its geometries, or "". In JSON,
// that may stand after the rows.
func (t *Table) CRS() string {
	if match := crsInJSON.FindStringSubmatch(t.envelope); match != nil {
		return match[1]
	}
	return t.crs
}

// crsOfParquet returns the system of the main geometry, from GeoParquet's metadata or from the column's own type.
func crsOfParquet(file *parquet.File) string {
	var geo struct {
		Primary string `json:"primary_column"`
		Columns map[string]struct{ CRS json.RawMessage }
	}
	if text, ok := file.Lookup("geo"); ok && json.Unmarshal([]byte(text), &geo) == nil {
		written := geo.Columns[geo.Primary].CRS
		var wkt string // which early versions have in place of PROJJSON
		_ = json.Unmarshal(written, &wkt)
		return cmp.Or(wkt, string(written))
	}
	for _, column := range file.Metadata().Schema {
		if geometry, ok := column.LogicalType.Value.(*format.GeometryType); ok {
			elsewhere, _ := file.Lookup(strings.TrimPrefix(geometry.CRS, "projjson:"))
			return cmp.Or(elsewhere, geometry.CRS)
		}
	}
	return ""
}
