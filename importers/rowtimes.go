package importers

import (
	"math"

	"example.com/replay"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// times reads a ride's times. It needs its pickup time, if the log has those,
// but is kept without its drop-off time.
// Only a row that is sound in all else gives evidence of how the log writes its dates.
func (r *rowReader) times(row *table.Row, ride *finding, sound bool) reason {
	from, to := &r.Ends[0], &r.Ends[1]
	if from.Time == nil {
		return ""
	}
	pickup, ok := from.Stamp(row, r.dates.given)
	if !ok {
		return fault(false, value.Missing(row.Cell(from.Time.Index)), missingTime, unreadableTime)
	}
	if r.Wait != nil {
		wait, ok := r.Waited(row)
		if !ok {
			return fault(false, value.Missing(row.Cell(r.Wait.Index)), missingTime, unreadableTime)
		}
		pickup.Millis += wait
	}
	ride.PickupTime = replay.Time(pickup.Millis)
	ride.swap[0] = pickup.Swap
	ride.instant[0] = pickup.Zoned
	ride.offset = pickup.Offset
	dropoff, hasDropoff := r.dropoff(row, pickup)
	if hasDropoff {
		ride.DropoffTime = replay.Time(dropoff.Millis)
		ride.swap[1] = dropoff.Swap
		ride.instant[1] = dropoff.Zoned
	} else if to.Time != nil || r.Duration != nil {
		ride.flaws |= noDropoffTime
	}
	if r.Duration != nil && to.Time != nil && r.Vehicle != nil {
		if end, ok := to.Stamp(row, r.dates.given); ok {
			minutes := replay.Time(end.Millis-pickup.Millis).TimeOfDay() / replay.Minute // whatever their dates
			ride.roundedEnd = uint8(min(minutes, math.MaxUint8))
		}
	}
	if sound {
		r.dates.see(&pickup, ride.origin, row, from)
	}
	if sound && hasDropoff {
		r.dates.see(&dropoff, ride.origin, row, to)
	}
	return ""
}

func (r *rowReader) dropoff(row *table.Row, pickup value.Stamp) (value.Stamp, bool) {
	after := func(millis int64) value.Stamp {
		return value.Stamp{Millis: pickup.Millis + millis, Swap: pickup.Swap, Zoned: pickup.Zoned}
	}
	if r.Duration != nil {
		if millis, ok := r.Lasted(row); ok {
			return after(millis), true
		}
	}
	if r.Ends[1].Time == nil {
		return value.Stamp{}, false
	}
	dropoff, ok := r.Ends[1].Stamp(row, r.dates.given)
	if !ok || dropoff.HasDate {
		return dropoff, ok
	}
	// The ride ends at the first such time of day from the pickup on.
	wait := ((dropoff.Millis-pickup.Millis)%value.DayMillis + value.DayMillis) % value.DayMillis
	if wait > 23*value.DayMillis/24 { // the clocks went back
		wait -= value.DayMillis
	}
	return after(wait), true
}
