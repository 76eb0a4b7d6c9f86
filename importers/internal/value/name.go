package value

import (
	"cmp"
	"regexp"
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

// Occupied reads whether a taxi has a rider: a flag, a count of riders or a word.
func Occupied(c table.Cell) (occupied, ok bool) {
	if x, ok := Number(c, NoThousands); ok {
		return x > 0, x >= 0
	}
	switch strings.ToLower(c.Text) {
	case "true", "t", "yes", "y", "occupied", "hired", "busy", "loaded", "pob", "wahr", "ja", "besetzt", "vrai", "oui", "verdadero", "verdadeiro", "si", "sí", "sim", "ocupado":
		return true, true
	case "false", "f", "no", "n", "vacant", "free", "empty", "available", "falsch", "nein", "frei", "faux", "non", "libre", "falso", "não", "livre":
		return false, true
	}
	return false, false
}

var cancelled = regexp.MustCompile(`(?i)cancel|annul|storn`)

// Cancelled reports whether a status says that an order did not become a ride.
func Cancelled(c table.Cell) bool { return cancelled.MatchString(c.Text) }
