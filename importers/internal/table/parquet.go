package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// parquet reads a Parquet file page by page, and only the columns in use.
func (u *unpacker) parquet(in stream) error {
	var tail [4]byte
	if _, err := in.whole.ReadAt(tail[:], in.whole.Size()-4); err != nil || string(tail[:]) != "PAR1" {
		return fmt.Errorf("%s: a Parquet file that is cut short: its footer is missing; download it again", in.name)
	}
	s := &parquetSource{name: in.name, unread: map[int]error{}}
	t := &Table{Name: in.name, Typed: true, Unread: s.unread, source: s}
	err := s.guard(func() error {
		file, err := parquet.OpenFile(in.whole, in.whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
		if err == nil {
			s.rows = file.NumRows()
			s.addLeaves(file, file.Root())
			t.crs = crsOfParquet(file)
		}
		return err
	})
	if err != nil {
		return err
	}
	defer s.keep(nil)
	return u.visitBinary(in, t)
}

type parquetSource struct {
	name    string
	columns []*parquetColumn
	rows    int64
	header  bool // has been returned
	chosen  bool // only the columns in use are left
	unread  map[int]error
	row     Row
}

type parquetColumn struct {
	index  int
	cell   converter
	chunks []*parquet.FileColumnChunk // those still to be read
	nulls  int64                      // to yield before them
	pages  parquet.Pages
	page   parquet.Page
	reader parquet.ValueReader
	buffer [512]parquet.Value
	values []parquet.Value
}

// guard explains an error or a panic from the library.
func (s *parquetSource) guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if err != nil {
			err = fmt.Errorf("%s: cannot read the Parquet data: %w", s.name, damaged(err))
		}
	}()
	return work()
}

// addLeaves adds a header for each column. Lists, and columns that can hold
// nothing but nulls, stay empty.
func (s *parquetSource) addLeaves(file *parquet.File, parent *parquet.Column) {
	for _, c := range parent.Columns() {
		if !c.Leaf() {
			s.addLeaves(file, c)
			continue
		}
		column := &parquetColumn{index: len(s.row.Cells), cell: cellOf(c.Type())}
		s.row.Cells = append(s.row.Cells, Cell{Text: trim(strings.Join(c.Path(), "_"))})
		if column.cell == nil || c.MaxRepetitionLevel() > 0 {
			continue
		}
		for i, group := range file.RowGroups() {
			column.chunks = append(column.chunks, group.ColumnChunks()[c.Index()].(*parquet.FileColumnChunk))
			if codec := file.Metadata().RowGroups[i].Columns[c.Index()].MetaData.Codec; !slices.Contains(parquetCodecs, codec) {
				s.unread[column.index] = fmt.Errorf("%s: is packed with the Parquet codec %s, which is not read; save it with snappy, zstd or gzip", s.name, codecName(codec))
			}
		}
		if s.unread[column.index] == nil {
			s.columns = append(s.columns, column)
		}
	}
}

var parquetCodecs = []format.CompressionCodec{format.Uncompressed, format.Snappy, format.Gzip, format.Brotli, format.Zstd, format.Lz4Raw}

func codecName(codec format.CompressionCodec) string {
	if codec == format.Lz4 {
		return "LZ4, in Hadoop's framing"
	}
	return fmt.Sprintf("%s (number %d)", codec, codec)
}

func (s *parquetSource) keep(columns []int) {
	s.chosen = true
	s.columns = slices.DeleteFunc(s.columns, func(c *parquetColumn) bool {
		unused := !slices.Contains(columns, c.index)
		if unused && c.pages != nil {
			c.pages.Close()
		}
		return unused
	})
}

func (s *parquetSource) next() (*Row, error) {
	if !s.header {
		s.header = true
		return &s.row, nil
	}
	if int64(s.row.Line) >= s.rows {
		return nil, io.EOF
	}
	s.row.Line++
	clear(s.row.Cells)
	for _, c := range s.columns {
		if len(c.values) == 0 && s.unread[c.index] == nil {
			if err := s.guard(c.fill); err != nil {
				s.unread[c.index] = err
			}
		}
		if len(c.values) == 0 {
			if s.chosen {
				return nil, s.unread[c.index]
			}
			continue // it may turn out not to be needed
		}
		if !c.values[0].IsNull() {
			s.row.Cells[c.index] = c.cell(c.values[0])
		}
		c.values = c.values[1:]
	}
	return &s.row, nil
}

// fill reads the column's next values.
func (c *parquetColumn) fill() error {
	for len(c.values) == 0 {
		var err error
		switch {
		case c.nulls > 0:
			c.values = c.buffer[:min(c.nulls, int64(len(c.buffer)))]
			clear(c.values)
			c.nulls -= int64(len(c.values))
		case c.reader != nil:
			err = c.readValues()
		case c.pages != nil:
			err = c.readPage()
		case len(c.chunks) == 0:
			err = io.ErrUnexpectedEOF
		default:
			c.openChunk()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// openChunk does not read a chunk of nothing but nulls. Some writers leave its
// pages empty, which the library takes for damage.
func (c *parquetColumn) openChunk() {
	chunk := c.chunks[0]
	c.chunks = c.chunks[1:]
	if chunk.NullCount() == chunk.NumValues() {
		c.nulls = chunk.NumValues()
	} else {
		c.pages = chunk.Pages()
	}
}

func (c *parquetColumn) readPage() (err error) {
	c.page, err = c.pages.ReadPage()
	if errors.Is(err, io.EOF) {
		err = c.pages.Close()
		c.pages = nil
	} else if err == nil {
		c.reader = c.page.Values()
	}
	return err
}

func (c *parquetColumn) readValues() error {
	n, err := c.reader.ReadValues(c.buffer[:])
	c.values = c.buffer[:n]
	if n > 0 {
		return nil
	}
	parquet.Release(c.page)
	c.reader = nil
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
