// Package export writes what programs read: CSV, JSON, GeoJSON, the paper's linear program, and
// the commands that repeat a run. It keeps every run and every digit.
//
// Programs depend on the names of fields and the positions of columns. Add to them, and change none.
package export

import (
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"

	"example.com/replay"
)

// Data is one message for programs, in both of its forms.
type Data struct {
	Records [][]string // for CSV, with a header
	Value   any        // for JSON
}

// CSV writes the records.
func (d Data) CSV(w io.Writer) error {
	out := NewCSVWriter(w)
	for _, record := range d.Records {
		out.Write(record...)
	}
	return out.Flush()
}

// JSON writes the value.
func (d Data) JSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(d.Value)
}

// Object is a JSON object that keeps its members in order.
type Object []Member

// Member is a name and its value. A nil pointer is null in JSON, and empty in CSV.
type Member struct {
	Name  string
	Value any
}

// MarshalJSON implements [json.Marshaler].
func (o Object) MarshalJSON() ([]byte, error) {
	members := make([]string, len(o))
	for i, m := range o {
		value, err := json.Marshal(m.Value)
		if err != nil {
			return nil, err
		}
		members[i] = fmt.Sprintf("%q:%s", m.Name, value)
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// One is the data of a single flat object.
func One(o Object) Data { return Data{Records: records([]Object{o}), Value: o} }

// List is the data of flat objects that have the same members. In JSON they are a list under a name.
func List(name string, objects []Object) Data {
	return Data{Records: records(objects), Value: Object{{name, append([]Object{}, objects...)}}}
}

// records returns a header and a record for each object, or nothing if there is none.
func records(objects []Object) (all [][]string) {
	if len(objects) > 0 {
		all = append(all, objects[0].names())
	}
	for _, o := range objects {
		all = append(all, o.record())
	}
	return all
}

func (o Object) names() (names []string) {
	for _, m := range o {
		names = append(names, m.Name)
	}
	return names
}

func (o Object) record() (cells []string) {
	for _, m := range o {
		cells = append(cells, cell(m.Value))
	}
	return cells
}

// cell writes a value for CSV, with every digit.
func cell(value any) string {
	if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer {
		if v.IsNil() {
			return ""
		}
		value = v.Elem().Interface()
	}
	if number, ok := value.(float64); ok {
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}

// OrNull turns the zero value into null.
func OrNull[T comparable](v T) *T {
	var zero T
	if v == zero {
		return nil
	}
	return &v
}

// timeOrNull writes a time that may be missing.
func timeOrNull(t *replay.Time) *string {
	if t == nil {
		return nil
	}
	return OrNull(t.String())
}
