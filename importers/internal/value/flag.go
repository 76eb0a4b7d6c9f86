package value

import (
	"regexp"
	"strings"

	"example.com/replay/importers/internal/table"
)

// Truth reads yes or no, as a word or a number.
func Truth(c table.Cell) (truth, ok bool) {
	if x, ok := Number(c, NoThousands); ok {
		return x > 0, x >= 0
	}
	switch strings.ToLower(c.Text) {
	case "true", "t", "yes", "y", "wahr", "ja", "vrai", "oui", "verdadero", "verdadeiro", "si", "sí", "sim":
		return true, true
	case "false", "f", "no", "n", "falsch", "nein", "faux", "non", "falso", "não":
		return false, true
	}
	return false, false
}

// Occupied reads whether a taxi has a rider: a flag, a count of riders or a word.
func Occupied(c table.Cell) (occupied, ok bool) {
	if occupied, ok = Truth(c); ok {
		return occupied, true
	}
	switch strings.ToLower(c.Text) {
	case "occupied", "hired", "busy", "loaded", "pob", "passenger", "with_passenger", "with passenger", "besetzt", "ocupado":
		return true, true
	case "vacant", "free", "empty", "available", "unoccupied", "deadhead", "frei", "leer", "libre", "livre":
		return false, true
	}
	return false, false
}

var cancelled = regexp.MustCompile(`(?i)cancel|annul|storn|no[ _-]?show|rejected|declined|expired|unfulfilled|no[ _-]?(driver|car)`)

var denied = regexp.MustCompile(`(?i)^(not?|non|un|nicht)[ _-]?(cancel|annul|storn)`)

// Cancelled reports whether a status says that an order did not become a ride.
func Cancelled(c table.Cell) bool {
	return cancelled.MatchString(c.Text) && !denied.MatchString(c.Text)
}
