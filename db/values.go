package db

import (
	"database/sql/driver"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"example.com/replay"
)

// insertRows inserts n rows, many to a statement. into names the table and its
// columns, tuple is the SQL for one row, and bind appends its arguments.
func (t txn) insertRows(into, tuple string, n int, bind func(i int, args []any) []any) error {
	const batch = 100
	var args []any
	insert := func(first, end, size int) error {
		if first == end {
			return nil
		}
		statement, err := t.Prepare("INSERT OR FAIL INTO " + into + " VALUES " + tuple + strings.Repeat(","+tuple, size-1))
		if err != nil {
			return err
		}
		defer statement.Close()
		for ; first < end && t.ctx.Err() == nil; first += size {
			args = args[:0]
			for i := first; i < first+size; i++ {
				args = bind(i, args)
			}
			if _, err := statement.Exec(args...); err != nil {
				return err
			}
		}
		return t.ctx.Err()
	}
	if err := insert(0, n-n%batch, batch); err != nil {
		return err
	}
	return insert(n-n%batch, n, n%batch)
}

// eachRow scans each row of a query into the destinations, then calls visit.
func (t txn) eachRow(query string, args, into []any, visit func()) error {
	rows, err := t.Query(query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for n := 1; rows.Next(); n++ {
		if err := rows.Scan(into...); err != nil {
			return err
		}
		if visit(); n%4096 == 0 && t.ctx.Err() != nil {
			return t.ctx.Err()
		}
	}
	return rows.Err()
}

// field ties a column to a variable, for writing and for reading alike. value is
// a pointer, or a wrapper of one from this file.
type field struct {
	column string
	value  any
}

// fieldsOf returns the fields of a struct, and of the structs within it, that have
// a db tag. The tag names the column; ",nullzero" stores the zero value as NULL.
func fieldsOf(pointer any) (fields []field) {
	for described, v := range reflect.ValueOf(pointer).Elem().Fields() {
		column, option, _ := strings.Cut(described.Tag.Get("db"), ",")
		variable := v.Addr().Interface()
		wrapped := asJSON(variable)
		switch {
		case v.Kind() == reflect.Struct:
			fields = append(fields, fieldsOf(variable)...)
		case column == "":
		case wrapped != nil:
			fields = append(fields, field{column, wrapped})
		case option == "nullzero":
			fields = append(fields, field{column, nullIfZero(variable)})
		default:
			fields = append(fields, field{column, variable})
		}
	}
	return fields
}

// asJSON wraps a pointer to a variable that is stored as JSON. For any other it returns nil.
func asJSON(pointer any) any {
	switch variable := pointer.(type) {
	case *[]string:
		return jsonList[string]{variable}
	case *[]float64:
		return jsonList[float64]{variable}
	case *[]replay.TriedFleet:
		return jsonList[replay.TriedFleet]{variable}
	case **replay.TriedFleet:
		return jsonObject[replay.TriedFleet]{variable}
	}
	return nil
}

func split(fields []field) (columns string, values []any) {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.column
		values = append(values, f.value)
	}
	return strings.Join(names, ", "), values
}

// insert adds one row, and returns its id.
func (t txn) insert(table string, fields []field) (int64, error) {
	columns, values := split(fields)
	result, err := t.Exec("INSERT INTO "+table+" ("+columns+") VALUES (?"+strings.Repeat(", ?", len(values)-1)+")", values...)
	if err != nil {
		return 0, err
	}
	return result.LastInsertId()
}

// nullable stores one value of a number or a string as NULL.
type nullable struct{ variable, null reflect.Value }

func nullIf(pointer, null any) nullable {
	return nullable{reflect.ValueOf(pointer).Elem(), reflect.ValueOf(null)}
}

func nullIfZero(pointer any) nullable {
	return nullIf(pointer, reflect.Zero(reflect.TypeOf(pointer).Elem()).Interface())
}

func (n nullable) Value() (driver.Value, error) {
	if n.variable.Equal(n.null) {
		return nil, nil
	}
	return driver.DefaultParameterConverter.ConvertValue(n.variable.Interface())
}

// Scan relies on the tables being STRICT, so that the source is of the right kind.
func (n nullable) Scan(source any) error {
	if source == nil {
		n.variable.Set(n.null)
	} else {
		n.variable.Set(reflect.ValueOf(source).Convert(n.variable.Type()))
	}
	return nil
}

// jsonList stores a slice as a JSON array.
type jsonList[T any] struct{ list *[]T }

func (j jsonList[T]) Value() (driver.Value, error) {
	text, err := json.Marshal(append([]T{}, *j.list...))
	return string(text), err
}

func (j jsonList[T]) Scan(source any) error {
	text, _ := source.(string)
	*j.list = nil
	if text == "[]" {
		return nil
	}
	return json.Unmarshal([]byte(text), j.list)
}

// jsonObject stores a struct as a JSON object, and a nil pointer as NULL.
type jsonObject[T any] struct{ object **T }

func (j jsonObject[T]) Value() (driver.Value, error) {
	if *j.object == nil {
		return nil, nil
	}
	text, err := json.Marshal(*j.object)
	return string(text), err
}

func (j jsonObject[T]) Scan(source any) error {
	*j.object = nil
	if source == nil {
		return nil
	}
	text, _ := source.(string)
	return json.Unmarshal([]byte(text), j.object)
}

// packed stores non-negative integers as varints. Among int32s, -1 is stored as 2^32 - 1.
type packed[T ~int32 | ~int64] struct{ list *[]T }

func (p packed[T]) Value() (driver.Value, error) {
	blob := make([]byte, 0, 2*len(*p.list))
	for _, v := range *p.list {
		if v == -1 {
			blob = binary.AppendUvarint(blob, math.MaxUint32)
		} else {
			blob = binary.AppendUvarint(blob, uint64(v))
		}
	}
	return blob, nil
}

func (p packed[T]) Scan(source any) error {
	blob, _ := source.([]byte)
	for *p.list = nil; len(blob) > 0; {
		v, size := binary.Uvarint(blob)
		if size <= 0 || v != math.MaxUint32 && (T(v) < 0 || uint64(T(v)) != v) {
			return fmt.Errorf("%w: a packed list is malformed", errDamaged)
		}
		*p.list = append(*p.list, T(v))
		blob = blob[size:]
	}
	return nil
}

// within reports whether all indexes fit a list of length n.
func within(n int, indexes ...int32) bool {
	return !slices.ContainsFunc(indexes, func(i int32) bool { return i < 0 || int(i) >= n })
}
