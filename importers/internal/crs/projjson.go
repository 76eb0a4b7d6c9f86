package crs

import (
	"encoding/json"
	"maps"
	"slices"
)

// projjsonKeywords has WKT's keyword for each member of PROJJSON that matters, and for each type of system.
var projjsonKeywords = map[string]string{
	"ProjectedCRS": "projcrs", "GeographicCRS": "geogcrs", "base_crs": "basegeogcrs", "datum": "datum", "datum_ensemble": "ensemble",
	"ellipsoid": "ellipsoid", "prime_meridian": "primem", "method": "method", "parameters": "parameter", "axis": "axis", "coordinate_system": "axis",
}

// projjsonUnits has those that PROJJSON gives by name alone.
var projjsonUnits = map[string]float64{"metre": 1, "degree": radiansPerDegree}

// parsePROJJSON returns the elements of the WKT that says the same.
func parsePROJJSON(text string) *element {
	var system any
	if json.Unmarshal([]byte(text), &system) != nil {
		return &element{}
	}
	return &element{children: elementsOf("", system)}
}

// elementsOf converts the value of one member.
func elementsOf(member string, value any) (elements []*element) {
	list, _ := value.([]any)
	for _, item := range list {
		elements = append(elements, elementsOf(member, item)...)
	}
	object, isObject := value.(map[string]any)
	if !isObject || member == "target_crs" {
		return elements
	}
	e := &element{keyword: projjsonKeywords[member]}
	if kind, _ := object["type"].(string); e.keyword == "" {
		e.keyword = projjsonKeywords[kind]
	}
	e.name, _ = object["name"].(string)
	for _, name := range []string{"value", "longitude", "radius", "semi_major_axis", "inverse_flattening"} {
		e.addNumber(object[name])
	}
	if minor, ok := numberIn(object["semi_minor_axis"]); ok && minor != e.number(0) {
		e.addNumber(e.number(0) / (e.number(0) - minor))
	}
	e.addUnit(object["unit"])
	for _, name := range slices.Sorted(maps.Keys(object)) {
		e.children = append(e.children, elementsOf(name, object[name])...)
	}
	return []*element{e}
}

// numberIn reads a number, or the value of a number with a unit.
func numberIn(value any) (x float64, ok bool) {
	if measure, isMeasure := value.(map[string]any); isMeasure {
		value = measure["value"]
	}
	x, ok = value.(float64)
	return x, ok
}

func (e *element) addNumber(value any) {
	if x, ok := numberIn(value); ok {
		e.numbers = append(e.numbers, x)
	}
	if measure, isMeasure := value.(map[string]any); isMeasure {
		e.addUnit(measure["unit"])
	}
}

func (e *element) addUnit(unit any) {
	name, _ := unit.(string)
	size := projjsonUnits[name]
	if described, ok := unit.(map[string]any); ok {
		size, _ = described["conversion_factor"].(float64)
	}
	if size != 0 {
		e.children = append(e.children, &element{keyword: "unit", numbers: []float64{size}})
	}
}
