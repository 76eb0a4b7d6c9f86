package db

import (
	"database/sql"
	"database/sql/driver"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"strings"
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

func split(fields []field) (columns string, values []any) {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i], values = f.column, append(values, f.value)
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

// nullable stores one value of a variable as NULL.
type nullable[T comparable] struct {
	variable *T
	null     T
}

func nullIfZero[T comparable](variable *T) nullable[T] { return nullable[T]{variable: variable} }

func (n nullable[T]) Value() (driver.Value, error) {
	return sql.Null[T]{V: *n.variable, Valid: *n.variable != n.null}.Value()
}

func (n nullable[T]) Scan(source any) error {
	var scanned sql.Null[T]
	err := scanned.Scan(source)
	if *n.variable = scanned.V; !scanned.Valid {
		*n.variable = n.null
	}
	return err
}

// jsonList stores a slice as a JSON array.
type jsonList[T any] struct{ list *[]T }

func (j jsonList[T]) Value() (driver.Value, error) {
	text, err := json.Marshal(append([]T{}, *j.list...))
	return string(text), err
}

func (j jsonList[T]) Scan(source any) error {
	text, _ := source.(string)
	if *j.list = nil; text == "[]" {
		return nil
	}
	return json.Unmarshal([]byte(text), j.list)
}

// packed stores non-negative integers as varints.
type packed[T int32 | int64] struct{ list *[]T }

func (p packed[T]) Value() (driver.Value, error) {
	blob := make([]byte, 0, 2*len(*p.list))
	for _, v := range *p.list {
		blob = binary.AppendUvarint(blob, uint64(v))
	}
	return blob, nil
}

func (p packed[T]) Scan(source any) error {
	blob, _ := source.([]byte)
	for *p.list = nil; len(blob) > 0; {
		v, size := binary.Uvarint(blob)
		if size <= 0 || T(v) < 0 || uint64(T(v)) != v {
			return fmt.Errorf("%w: a packed list is malformed", errDamaged)
		}
		*p.list, blob = append(*p.list, T(v)), blob[size:]
	}
	return nil
}
