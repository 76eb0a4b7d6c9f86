package table

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

const dayMillis = 24 * 60 * 60 * 1000

// parquet reads a Parquet file page by page, and only the columns in use.
func (u *unpacker) parquet(in stream) error {
	var tail [4]byte
	if _, err := in.whole.ReadAt(tail[:], in.whole.Size()-4); err != nil || string(tail[:]) != "PAR1" {
		return fmt.Errorf("%s: a Parquet file that is cut short: its footer is missing; download it again", in.name)
	}
	s := &parquetSource{name: in.name}
	err := s.guard(func() error {
		file, err := parquet.OpenFile(in.whole, in.whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
		if err == nil {
			s.rows = file.NumRows()
			s.addLeaves(file.Root())
		}
		return err
	})
	if err != nil {
		return err
	}
	defer s.keep(nil)
	return u.visitBinary(in, &Table{Name: in.name, Typed: true, source: s})
}

type parquetSource struct {
	name    string
	columns []*parquetColumn
	rows    int64
	header  bool // has been returned
	row     Row
}

type parquetColumn struct {
	index  int
	cell   func(parquet.Value) Cell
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
func (s *parquetSource) addLeaves(parent *parquet.Column) {
	for _, c := range parent.Columns() {
		if !c.Leaf() {
			s.addLeaves(c)
			continue
		}
		if cell := cellOf(c.Type()); cell != nil && c.MaxRepetitionLevel() == 0 {
			s.columns = append(s.columns, &parquetColumn{index: len(s.row.Cells), cell: cell, pages: c.Pages()})
		}
		s.row.Cells = append(s.row.Cells, Cell{Text: trim(strings.Join(c.Path(), "_"))})
	}
}

func (s *parquetSource) keep(columns []int) {
	s.columns = slices.DeleteFunc(s.columns, func(c *parquetColumn) bool {
		unused := !slices.Contains(columns, c.index)
		if unused {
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
		if len(c.values) == 0 {
			if err := s.guard(c.fill); err != nil {
				return nil, err
			}
		}
		if !c.values[0].IsNull() {
			s.row.Cells[c.index] = c.cell(c.values[0])
		}
		c.values = c.values[1:]
	}
	return &s.row, nil
}

func (c *parquetColumn) fill() (err error) {
	for {
		if c.reader != nil {
			n, err := c.reader.ReadValues(c.buffer[:])
			if c.values = c.buffer[:n]; n > 0 {
				return nil
			}
			if err != nil && !errors.Is(err, io.EOF) {
				return err
			}
			parquet.Release(c.page)
		}
		c.reader = nil
		if c.page, err = c.pages.ReadPage(); err != nil {
			return err
		}
		c.reader = c.page.Values()
	}
}

// cellOf returns how to read the values of a type, or nil if it has none of use.
func cellOf(t parquet.Type) func(parquet.Value) Cell {
	integer := func(v parquet.Value) int64 {
		if v.Kind() == parquet.Int32 {
			return int64(v.Int32())
		}
		return v.Int64()
	}
	inMillis := func(kind Kind, unit format.TimeUnit) func(parquet.Value) Cell {
		perMilli := int64(1)
		switch unit.Value.(type) {
		case *format.MicroSeconds:
			perMilli = 1e3
		case *format.NanoSeconds:
			perMilli = 1e6
		}
		return func(v parquet.Value) Cell { return Cell{Kind: kind, Number: float64(integer(v) / perMilli)} }
	}
	if logical := t.LogicalType(); logical != nil {
		switch l := logical.Value.(type) {
		case *format.NullType:
			return nil
		case *format.TimestampType:
			return inMillis(Moment, l.Unit)
		case *format.TimeType:
			return inMillis(Clock, l.Unit)
		case *format.DateType:
			return func(v parquet.Value) Cell { return Cell{Kind: Day, Number: float64(integer(v) * dayMillis)} }
		case *format.DecimalType:
			return func(v parquet.Value) Cell {
				if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
					return Cell{Kind: Number, Number: float64(integer(v)) / math.Pow10(int(l.Scale))}
				}
				return Cell{Kind: Number, Number: twosComplement(v.ByteArray()) / math.Pow10(int(l.Scale))}
			}
		}
	}
	switch t.Kind() {
	case parquet.Int32, parquet.Int64:
		return func(v parquet.Value) Cell {
			if n := integer(v); n > 1<<53 || n < -1<<53 { // an id that a float64 would round
				return Cell{Text: strconv.FormatInt(n, 10)}
			}
			return Cell{Kind: Number, Number: float64(integer(v))}
		}
	case parquet.Int96: // nanoseconds of the day, then the Julian day
		return func(v parquet.Value) Cell {
			const julian1970 = 2440588
			words := v.Int96()
			return Cell{Kind: Moment, Number: float64((int64(words[2])-julian1970)*dayMillis + (int64(words[1])<<32|int64(words[0]))/1e6)}
		}
	case parquet.Float:
		return func(v parquet.Value) Cell { return Cell{Kind: Number, Number: float64(v.Float())} }
	case parquet.Double:
		return func(v parquet.Value) Cell { return Cell{Kind: Number, Number: v.Double()} }
	case parquet.ByteArray, parquet.FixedLenByteArray:
		return func(v parquet.Value) Cell { return Cell{Text: trim(string(v.ByteArray()))} }
	}
	return nil
}

func twosComplement(bigEndian []byte) float64 {
	n := new(big.Int).SetBytes(bigEndian)
	if len(bigEndian) > 0 && bigEndian[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bigEndian))))
	}
	x, _ := n.Float64()
	return x
}
