package importers

import (
	"cmp"
	"context"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/table"
)

// A source makes rides out of the rows of a table, and yields them to the
// collector. How many rows make a ride is its own affair, but it yields one
// finding for each row, so that every row is accounted for. It yields nil for a
// row whose finding will come later.
type source func(ctx context.Context, yield func(*finding) error) error

// finding is a ride, or the reason why a row gave none. It is valid only while
// it is being yielded.
type finding struct {
	draft
	names     [2]string // of the ride's places or, beside positions, of its stations
	vehicleID string    // or "" if the row has none
	flaws     flaw
	cancelled string // the status, if it says so

	why reason
	row *table.Row
}

// draft is a ride that is not yet in order, and whose dates may be in doubt.
type draft struct {
	replay.Ride
	origin
	vehicle    int32
	offset     int16    // of the pickup time, in minutes
	swap       [2]int16 // days to add to each time if its date has the day first
	roundedEnd uint8    // minutes from the pickup to the logged drop-off, where a duration takes the place of that
	instant    [2]bool  // whether each time is in UTC, and not as a wall clock showed it
	vacant     bool     // the row says that no rider was on board
	joined     bool     // it is a leg that continues a ride, or one that is no ride at all
}

// compare orders the rides of one vehicle as [replay.Trace.AsDriven] does.
func (d *draft) compare(other *draft) int {
	return cmp.Or(cmp.Compare(d.PickupTime, other.PickupTime), cmp.Compare(d.roundedEnd, other.roundedEnd),
		cmp.Compare(d.DropoffTime, other.DropoffTime), d.origin.compare(other.origin))
}

// origin is a line of one of the tables read.
type origin struct{ table, line int32 }

func (a origin) compare(b origin) int { return int(cmp.Or(a.table-b.table, a.line-b.line)) }

// flaw is a set of things that are wrong with a ride, which is kept all the same.
type flaw uint8

const (
	noDropoffTime flaw = 1 << iota
	extraValues
	noDistance
	recodedName
	swallowedRows
)

// flawWarnings completes "N of the rides ..." for each flaw, in the order above.
var flawWarnings = [...]string{
	"{has|have} no readable drop-off time, and {was|were} kept",
	"{has|have} values beyond the last column, which were ignored",
	"{has|have} a distance that is no number, and {was|were} kept without it",
	"{names|name} a place in text that is not UTF-8, which was read as Windows-1252; if names look wrong, save the file as UTF-8",
	"{has|have} a quoted value of several lines that look like rows; if those are rides, remove the stray quote",
}

// reason says why a row is no ride. Programs read these words in JSON.
type reason string

const (
	unclosedQuote         reason = "unclosed quote"
	tooFewFields          reason = "too few fields"
	shiftedFields         reason = "shifted fields"
	repeatedHeader        reason = "repeated header"
	missingPlace          reason = "missing place"
	overlongPlace         reason = "overlong place name"
	unknownZone           reason = "unknown zone"
	missingCoordinates    reason = "missing coordinates"
	unreadableCoordinates reason = "unreadable coordinates"
	zeroCoordinates       reason = "zero coordinates"
	offTheGlobe           reason = "coordinates off the globe"
	farAway               reason = "far from the other rides"
	missingTime           reason = "missing pickup time"
	badJSON               reason = "malformed JSON"
	unknownPlace          reason = "unknown place"
	undated               reason = "dated 1970"
	tooLong               reason = "longer than the maximum duration"
	unreadableFlag        reason = "unreadable occupied flag"
	unreadableTime        reason = "unreadable pickup time"
)

// Nothing is wrong with a row that has one of these reasons. A ride that has many pings or legs is counted for the first.
const (
	vacantPing   reason = "vacant ping"
	laterPing    reason = "later ping of a ride"
	lonePing     reason = "lone occupied ping"
	repeatedPing reason = "repeated ping"
	emptyLeg     reason = "empty leg"
	laterLeg     reason = "later leg of a ride"
	excluded     reason = "excluded by --where"
)

func (r reason) isFault() bool {
	return !slices.Contains([]reason{vacantPing, laterPing, lonePing, repeatedPing, emptyLeg, laterLeg, excluded}, r)
}
