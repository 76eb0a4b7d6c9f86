package value

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"example.com/replay/importers/internal/table"
)

// Name reads the name of a place. A whole number that was written as 132.0 or
// 2,992 is 132 or 2992. The result may share memory with the cell.
func Name(c table.Cell) string {
	s := c.String()
	if strings.HasPrefix(s, "\xef\xbc") && digits(width.Fold.String(s)) { // full-width digits
		return width.Fold.String(s)
	}
	if s == "" || s[len(s)-1]-'0' > 9 || s[0] > '9' || digits(s) {
		return s
	}
	if node, ok := nodeAt(s); ok {
		return node
	}
	for _, mark := range []string{",", "\u00a0", "\u202f", "'"} {
		if strings.Contains(s, mark) && grouped(s, mark) {
			return strings.ReplaceAll(s, mark, "")
		}
	}
	if mark := strings.IndexAny(s, ".,"); mark > 0 && digits(strings.TrimPrefix(s[:mark], "-")) && strings.Trim(s[mark+1:], "0") == "" {
		return s[:mark]
	}
	return s
}

var roadPosition = regexp.MustCompile(`^(\d+);(?:-1;-1(?:\.0)?|(\d+);([01](?:\.\d+)?|\d(?:\.\d+)?e-\d+))$`)

// nodeAt reads a position as FleetPy writes it: "7;-1;-1" is node 7, and "7;8;0.25" lies a
// quarter of the way from there to node 8. It returns the nearer node.
func nodeAt(position string) (node string, ok bool) {
	if !strings.Contains(position, ";") {
		return "", false
	}
	fields := roadPosition.FindStringSubmatch(position)
	if fields == nil {
		return "", false
	}
	if share, _ := strconv.ParseFloat(fields[3], 64); share > 0.5 {
		return fields[2], true
	}
	return fields[1], true
}

// AsNumber returns a name that is a number without the zeros that a spreadsheet
// would drop, so that 05379.10 and 5379.1 are alike. Any other name gives "".
func AsNumber(name string) string {
	whole, fraction, hasMark := strings.Cut(strings.Replace(name, ",", ".", 1), ".")
	if !digits(whole) || hasMark && !digits(fraction) {
		return ""
	}
	return strings.TrimLeft(whole, "0") + "." + strings.TrimRight(fraction, "0")
}

// Loose returns the form that a name keeps if its case or its zeros are lost.
func Loose(name string) string { return cmp.Or(AsNumber(name), strings.ToLower(norm.NFC.String(name))) }

var unknownName = regexp.MustCompile(`(?i)^[(\[<]?((location|station|zone|place|address|lieu|lugar|local|ubicaci.n|estaci.n|esta..o|ort)[ _-])?` +
	`(unknown|unspecified|undefined|not[ _](available|known|specified)|desconocid[oa]|desconhecid[oa]|inconnue?|unbekannt(e[rs]?)?)` +
	`([ _-](location|station|zone|place|address|area|stop|ort|standort))?[)\]>]?$`)

// Unknown reports whether a name only says that the place is not known.
func Unknown(name string) bool { return len(name) > 6 && unknownName.MatchString(name) }
