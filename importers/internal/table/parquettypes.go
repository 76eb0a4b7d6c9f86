package table

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// converter reads the values of one type.
type converter func(parquet.Value) Cell

// cellOf returns how to read the values of a type, or nil if it has none of use.
func cellOf(t parquet.Type) converter {
	if logical := t.LogicalType(); logical != nil {
		switch l := logical.Value.(type) {
		case *format.NullType, *format.Float16Type:
			return nil
		case *format.TimestampType:
			if l.IsAdjustedToUTC {
				return inMillis(Instant, l.Unit)
			}
			return inMillis(Moment, l.Unit)
		case *format.TimeType:
			return inMillis(Clock, l.Unit)
		case *format.DateType:
			return func(v parquet.Value) Cell { return Cell{Kind: Day, Number: float64(signed(v) * dayMillis)} }
		case *format.DecimalType:
			return func(v parquet.Value) Cell { return decimalCell(v, int(l.Scale)) }
		case *format.UUIDType:
			return uuidCell
		case *format.IntType:
			if !l.IsSigned {
				return unsignedCell
			}
		}
	}
	switch t.Kind() {
	case parquet.Boolean:
		return func(v parquet.Value) Cell { return flagCell(v.Boolean()) }
	case parquet.Int32, parquet.Int64:
		return func(v parquet.Value) Cell { return integerCell(signed(v)) }
	case parquet.Int96:
		return int96Cell
	case parquet.Float:
		return func(v parquet.Value) Cell { return Cell{Kind: Single, Number: float64(v.Float())} }
	case parquet.Double:
		return func(v parquet.Value) Cell { return Cell{Kind: Number, Number: v.Double()} }
	case parquet.ByteArray, parquet.FixedLenByteArray:
		return bytesCell
	}
	return nil
}

func signed(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

// maxExact is the end of the range in which a float64 holds every integer.
const maxExact = 1 << 53

func integerCell(n int64) Cell {
	if n > maxExact || n < -maxExact {
		return Cell{Text: strconv.FormatInt(n, 10)}
	}
	return Cell{Kind: Number, Number: float64(n)}
}

func unsignedCell(v parquet.Value) Cell {
	if v.Kind() == parquet.Int32 {
		return integerCell(int64(v.Uint32()))
	}
	if v.Uint64() > maxExact {
		return Cell{Text: strconv.FormatUint(v.Uint64(), 10)}
	}
	return integerCell(v.Int64())
}

// decimalCell keeps every digit of a whole number, which may be an id.
func decimalCell(v parquet.Value, scale int) Cell {
	var n big.Int
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		n.SetInt64(signed(v))
	} else if bytes := v.ByteArray(); len(bytes) > 0 {
		n.SetBytes(bytes)
		if bytes[0] >= 0x80 { // two's complement
			n.Sub(&n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes))))
		}
	}
	x, _ := n.Float64()
	x /= math.Pow10(scale)
	if math.Abs(x) >= maxExact && scale >= 0 {
		whole := n.Quo(&n, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil))
		return Cell{Text: whole.String()}
	}
	return Cell{Kind: Number, Number: x}
}

func uuidCell(v parquet.Value) Cell {
	b := v.ByteArray()
	if len(b) != 16 {
		return Cell{}
	}
	return Cell{Text: fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])}
}

// bytesCell leaves a geometry in WKB as it is. That begins with its byte order, 0 or 1.
func bytesCell(v parquet.Value) Cell {
	text := string(v.ByteArray())
	if text != "" && text[0] <= 1 {
		return Cell{Text: text}
	}
	return Cell{Text: trim(text)}
}

func inMillis(kind Kind, unit format.TimeUnit) converter {
	perMilli := int64(1)
	switch unit.Value.(type) {
	case *format.MicroSeconds:
		perMilli = 1e3
	case *format.NanoSeconds:
		perMilli = 1e6
	}
	return func(v parquet.Value) Cell { return Cell{Kind: kind, Number: float64(signed(v) / perMilli)} }
}

// int96Cell reads the nanoseconds of the day, and then the Julian day.
func int96Cell(v parquet.Value) Cell {
	const julian1970 = 2440588
	words := v.Int96()
	nanos := int64(words[1])<<32 | int64(words[0])
	return Cell{Kind: Moment, Number: float64((int64(words[2])-julian1970)*dayMillis + nanos/1e6)}
}
