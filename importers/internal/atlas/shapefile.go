package atlas

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path"
	"regexp"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
)

var errCut = errors.New("is cut short or damaged")

// readZippedShapefile reads the shapefile in an archive, if there is one.
func (a *Atlas) readZippedShapefile(archive fs.FS) (found bool, err error) {
	err = fs.WalkDir(archive, ".", func(name string, _ fs.DirEntry, walkErr error) error {
		if walkErr == nil && strings.EqualFold(path.Ext(name), ".shp") && !strings.HasPrefix(path.Base(name), ".") {
			found = true
			return a.readShapefile(archive, name)
		}
		return nil // an entry with an odd name is no shapefile
	})
	return found, err
}

// readShapefile reads the shapes in a .shp file, their names from the .dbf file
// beside it, and their unit from the .prj file.
func (a *Atlas) readShapefile(files fs.FS, name string) error {
	if err := a.begin(); err != nil {
		return err
	}
	read := func(ext string) ([]byte, error) {
		stem := strings.TrimSuffix(name, path.Ext(name))
		file, err := files.Open(stem + ext)
		if err != nil {
			if file, err = files.Open(stem + strings.ToUpper(ext)); err != nil {
				return nil, fmt.Errorf("%s: the shapefile lacks %s", a.name, stem+ext)
			}
		}
		defer file.Close()
		return readAll(file)
	}
	shp, errShapes := read(".shp")
	dbf, errNames := read(".dbf")
	if err := cmp.Or(errShapes, errNames); err != nil {
		return err
	}
	if err := a.addShapes(shp, dbf); err != nil {
		return err
	}
	prj, _ := read(".prj") // without one, the values decide
	a.settle(a.frameOf(string(prj)))
	return nil
}

var unitOfProjection = regexp.MustCompile(`(?i)UNIT\[\s*"[^"]*"\s*,\s*([0-9.eE+-]+)`)

func (a *Atlas) frameOf(prj string) layout.Frame {
	units := unitOfProjection.FindAllStringSubmatch(prj, -1)
	switch lower := strings.ToLower(prj); {
	case strings.Contains(lower, "mercator_auxiliary_sphere"), strings.Contains(lower, "pseudo"):
		a.fromMercator()
	case strings.HasPrefix(strings.TrimSpace(lower), "proj") && len(units) > 1:
		if metres, err := strconv.ParseFloat(units[len(units)-1][1], 64); err == nil && metres > 0 && metres < 1e6 {
			return layout.Frame{Space: replay.Metres, Scale: cmp.Or(a.unit, metres)}
		}
	}
	return a.guessFrame()
}

func (a *Atlas) addShapes(shp, dbf []byte) error {
	const headerSize, fileCode = 100, 9994
	headers, records, err := parseDBF(dbf)
	if err != nil {
		return fmt.Errorf("%s: the .dbf file %w", a.name, err)
	}
	if len(shp) < headerSize || binary.BigEndian.Uint32(shp) != fileCode {
		return fmt.Errorf("%s: the .shp file %w", a.name, errCut)
	}
	a.headers, shp = headers, shp[headerSize:]
	for _, values := range records {
		if len(shp) < 8 || 2*int64(binary.BigEndian.Uint32(shp[4:])) > int64(len(shp)-8) {
			return fmt.Errorf("%s: the .shp file %w", a.name, errCut)
		}
		end := 8 + 2*int(binary.BigEndian.Uint32(shp[4:]))
		if f, ok := centroid(shp[8:end]); ok && values != nil {
			f.values = values
			if err := a.add(f); err != nil {
				return err
			}
		}
		shp = shp[end:]
	}
	return nil
}

// centroid reduces a point or a polygon to its centre of area. Holes wind the
// other way round, so their signed area takes them off.
func centroid(record []byte) (f feature, ok bool) {
	const point, polygon, countsAt = 1, 5, 36 // adding 10 or 20 to a type adds heights or measures
	number := func(at int) int64 { return int64(binary.LittleEndian.Uint32(record[at:])) }
	pointAt := func(at int64) replay.Point {
		return replay.Point{X: math.Float64frombits(binary.LittleEndian.Uint64(record[at:])), Y: math.Float64frombits(binary.LittleEndian.Uint64(record[at+8:]))}
	}
	if len(record) >= 20 && number(0)%10 == point && number(0) < 30 {
		return feature{at: pointAt(4)}, true
	}
	if len(record) < countsAt+8 || number(0)%10 != polygon {
		return f, false
	}
	rings, points := number(countsAt), number(countsAt+4)
	first := countsAt + 8 + 4*rings
	if points == 0 || first+16*points > int64(len(record)) {
		return f, false
	}
	origin := pointAt(first) // sums about a near point keep their precision
	var x, y float64
	for ring, i := int64(1), int64(1); i < points; i++ {
		if ring < rings && i == number(countsAt+8+4*int(ring)) {
			ring++
			continue
		}
		p, q := pointAt(first+16*i-16), pointAt(first+16*i)
		p.X, p.Y, q.X, q.Y = p.X-origin.X, p.Y-origin.Y, q.X-origin.X, q.Y-origin.Y
		cross := float64(p.X*q.Y) - float64(q.X*p.Y)
		f.area, x, y = f.area+cross, x+float64((p.X+q.X)*cross), y+float64((p.Y+q.Y)*cross)
	}
	if f.area == 0 {
		return feature{at: origin}, true
	}
	return feature{at: replay.Point{X: origin.X + x/(3*f.area), Y: origin.Y + y/(3*f.area)}, area: math.Abs(f.area) / 2}, true
}

// parseDBF reads a dBASE table. A deleted record is nil.
func parseDBF(dbf []byte) (headers []string, records [][]string, err error) {
	const fieldSize, endOfFields, deleted = 32, '\r', '*'
	if len(dbf) < fieldSize {
		return nil, nil, errCut
	}
	count := int64(binary.LittleEndian.Uint32(dbf[4:]))
	start, size := int(binary.LittleEndian.Uint16(dbf[8:])), int(binary.LittleEndian.Uint16(dbf[10:]))
	if size == 0 || count > maxFeatures || int64(start)+count*int64(size) > int64(len(dbf)) {
		return nil, nil, errCut
	}
	ends := []int{1} // each record begins with its deletion mark
	for at := fieldSize; at+fieldSize <= start && dbf[at] != endOfFields; at += fieldSize {
		name, _, _ := bytes.Cut(dbf[at:at+11], []byte{0})
		headers, ends = append(headers, table.Cell{Text: string(name)}.String()), append(ends, ends[len(ends)-1]+int(dbf[at+16]))
	}
	if len(headers) == 0 || len(headers) > size || ends[len(ends)-1] > size {
		return nil, nil, errCut
	}
	records = make([][]string, count)
	for i := range records {
		for record, column := dbf[start+i*size:], 0; column < len(headers) && record[0] != deleted; column++ {
			records[i] = append(records[i], nameOf(table.Cell{Text: string(bytes.Trim(record[ends[column]:ends[column+1]], " \x00"))}))
		}
	}
	return headers, records, nil
}
