package atlas

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/replay/importers/internal/crs"
)

var errCut = errors.New("is cut short or damaged")

// readShapefileIn reads the shapefile in an archive or a folder, if there is one.
func (a *Atlas) readShapefileIn(archive fs.FS) (found bool, err error) {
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
// beside it, the encoding of those from the .cpg file, and their unit from the .prj file.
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
	cpg, _ := read(".cpg")
	if err := a.addShapes(shp, dbf, string(cpg)); err != nil {
		return err
	}
	prj, _ := read(".prj") // without one, the values decide
	a.settle(a.guessFrame().In(crs.Parse(string(prj)), a.unit))
	return nil
}

func (a *Atlas) addShapes(shp, dbf []byte, cpg string) error {
	const headerSize, fileCode = 100, 9994
	headers, records, err := parseDBF(dbf, cpg)
	if err != nil {
		return fmt.Errorf("%s: the .dbf file %w", a.name, err)
	}
	if len(shp) < headerSize || binary.BigEndian.Uint32(shp) != fileCode {
		return fmt.Errorf("%s: the .shp file %w", a.name, errCut)
	}
	a.headers = headers
	shp = shp[headerSize:]
	for _, values := range records {
		if len(shp) < 8 || 2*int64(binary.BigEndian.Uint32(shp[4:])) > int64(len(shp)-8) {
			return fmt.Errorf("%s: the .shp file %w", a.name, errCut)
		}
		end := 8 + 2*int(binary.BigEndian.Uint32(shp[4:]))
		if f := (feature{values: values}); values != nil && f.setShape(shapeIn(shp[8:end])) {
			if err := a.add(f); err != nil {
				return err
			}
		}
		shp = shp[end:]
	}
	return nil
}

// shapeIn reads one record of a .shp file, or returns nil.
func shapeIn(record []byte) orb.Geometry {
	const point, line, polygon, multiPoint = 1, 3, 5, 8 // adding 10 or 20 adds heights or measures
	const countsAt = 36
	number := func(at int64) int64 { return int64(binary.LittleEndian.Uint32(record[at:])) }
	pointsAt := func(at, count int64) (points []orb.Point) {
		for ; count > 0 && at+16 <= int64(len(record)); at, count = at+16, count-1 {
			x, y := binary.LittleEndian.Uint64(record[at:]), binary.LittleEndian.Uint64(record[at+8:])
			points = append(points, orb.Point{math.Float64frombits(x), math.Float64frombits(y)})
		}
		return points
	}
	if len(record) < 20 || number(0) >= 30 {
		return nil
	}
	switch kind := number(0) % 10; {
	case kind == point:
		return pointsAt(4, 1)[0]
	case len(record) < countsAt+8:
	case kind == multiPoint:
		return orb.MultiPoint(pointsAt(countsAt+4, number(countsAt)))
	case kind == line || kind == polygon:
		parts := number(countsAt)
		points := pointsAt(countsAt+8+4*parts, number(countsAt+4))
		var rings []orb.Ring
		for part := parts - 1; part >= 0 && len(points) > 0; part-- {
			first := min(number(countsAt+8+4*part), int64(len(points)))
			rings = append(rings, points[first:])
			points = points[:first]
		}
		slices.Reverse(rings)
		return assemble(rings, kind == polygon)
	}
	return nil
}

// assemble makes polygons of rings, of which holes wind the other way round than
// the first. Rings that enclose nothing, and lines, count by their length.
func assemble(rings []orb.Ring, closed bool) orb.Geometry {
	var polygons orb.MultiPolygon
	var lines orb.MultiLineString
	for _, ring := range rings {
		switch {
		case len(ring) == 0:
		case !closed || len(ring) < 4 || ring.Orientation() == 0:
			lines = append(lines, orb.LineString(ring))
		case polygons == nil || ring.Orientation() == polygons[0][0].Orientation():
			polygons = append(polygons, orb.Polygon{ring})
		default:
			polygons[len(polygons)-1] = append(polygons[len(polygons)-1], ring)
		}
	}
	if polygons != nil {
		return polygons
	}
	return lines
}

// readAll reads one file of a shapefile, which must fit into memory.
func readAll(r io.Reader) ([]byte, error) {
	const most = 1 << 30
	content, err := io.ReadAll(io.LimitReader(r, most+1))
	if len(content) > most {
		return nil, fmt.Errorf("a shapefile is larger than %d MiB, which is the limit", most>>20)
	}
	return content, err
}
