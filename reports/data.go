package reports

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
)

// object is a JSON object that keeps its members in order.
type object []member

type member struct {
	name  string
	value any
}

// with adds a member. A name such as "metric.depth" adds it to an object within.
func (o object) with(name string, value any) object {
	outer, inner, nested := strings.Cut(name, ".")
	if !nested {
		return append(o, member{name, value})
	}
	at := slices.IndexFunc(o, func(m member) bool { return m.name == outer })
	if at < 0 {
		return append(o, member{outer, object{{inner, value}}})
	}
	o[at].value = o[at].value.(object).with(inner, value)
	return o
}

func (o object) MarshalJSON() ([]byte, error) {
	members := make([]string, len(o))
	for i, m := range o {
		value, err := json.Marshal(m.value)
		if err != nil {
			return nil, err
		}
		members[i] = fmt.Sprintf("%q:%s", m.name, value)
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

func runsJSON(runs []*replay.Run) object {
	all := make([]object, len(runs))
	for i, r := range runs {
		for _, s := range settings {
			if s.name != "" {
				all[i] = all[i].with(s.name, s.value(r))
			}
		}
		results := make([]object, len(r.Results))
		for j := range results {
			for _, f := range figures {
				if f.name != "" {
					results[j] = results[j].with(f.name, f.value(outcome{r, &r.Results[j]}))
				}
			}
		}
		all[i] = all[i].with("results", results)
	}
	return object{{"runs", all}}
}

// csvColumns returns the settings and figures that CSV has, in its order.
func csvColumns() []figure {
	columns := slices.Clone(figures)
	for _, s := range settings {
		columns = append(columns, figure{name: s.header(), csv: s.csv, value: func(o outcome) any { return s.value(o.run) }})
	}
	columns = slices.DeleteFunc(columns, func(f figure) bool { return f.csv == 0 })
	slices.SortFunc(columns, func(a, b figure) int { return a.csv - b.csv })
	return columns
}

// runsCSV returns a header, and a record for each result.
func runsCSV(runs []*replay.Run) [][]string {
	columns := csvColumns()
	record := func(text func(figure) string) []string {
		cells := make([]string, len(columns))
		for i, column := range columns {
			cells[i] = text(column)
		}
		return cells
	}
	records := [][]string{record(func(f figure) string { return f.name })}
	for _, r := range runs {
		for i := range r.Results {
			records = append(records, record(func(f figure) string { return field(f.value(outcome{r, &r.Results[i]})) }))
		}
	}
	return records
}

// records returns flat objects that have the same members as a header and a record for each.
func records(objects []object) (all [][]string) {
	for i, o := range objects {
		var names, values []string
		for _, m := range o {
			names, values = append(names, m.name), append(values, field(m.value))
		}
		if i == 0 {
			all = append(all, names)
		}
		all = append(all, values)
	}
	return all
}
