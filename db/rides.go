package db

import (
	"bytes"
	"cmp"
	"database/sql"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/replay"
)

// ridesInABlock is how many rides share a row of ride_blocks.
const ridesInABlock = 4096

// insertRides writes the blocks of a trace. While one is stored, the next ones are made on other cores.
func (t txn) insertRides(traceID int64, trace *replay.Trace, progress func(done, total int64)) error {
	const ahead = 8
	var coming []chan []byte
	encodeNext := func(first int, buffer []byte) {
		if first < len(trace.Rides) {
			block := make(chan []byte, 1)
			coming = append(coming, block)
			go func() {
				block <- encodeRides(buffer, trace.Rides[first:min(first+ridesInABlock, len(trace.Rides))], trace.Named)
			}()
		}
	}
	for i := range ahead {
		encodeNext(i*ridesInABlock, nil)
	}
	for stored := 0; stored < len(trace.Rides); stored += ridesInABlock {
		if progress != nil {
			progress(int64(stored), int64(len(trace.Rides)))
		}
		block := <-coming[0]
		coming = coming[1:]
		_, err := t.Exec("INSERT OR FAIL INTO ride_blocks VALUES (?, ?, CAST(? AS TEXT))", traceID, stored, block)
		if err := cmp.Or(err, t.ctx.Err()); err != nil {
			return err
		}
		encodeNext(stored+ahead*ridesInABlock, block)
	}
	return nil
}

const null = "null"

// encodeRides writes a block over a buffer, as schema.sql describes it. Package encoding/json would take several times as long.
func encodeRides(buffer []byte, rides []replay.Ride, named bool) []byte {
	const usualSize = 112
	text := slices.Grow(buffer[:0], usualSize*len(rides))
	text = append(text, '[')
	for i := range rides {
		r := &rides[i]
		if i > 0 {
			text = append(text, ',')
		}
		text = appendTime(append(text, '['), r.PickupTime)
		text = appendTime(append(text, ','), r.DropoffTime)
		if named {
			text = strconv.AppendInt(append(text, ','), int64(r.Pickup), 10)
			text = strconv.AppendInt(append(text, ','), int64(r.Dropoff), 10)
			text = appendNumber(append(text, ','), cmp.Or(r.Distance, math.NaN()))
		} else {
			for _, x := range [...]float64{r.From.X, r.From.Y, r.To.X, r.To.Y} {
				text = appendNumber(append(text, ','), x)
			}
		}
		text = append(text, ']')
	}
	return append(text, ']')
}

func appendTime(text []byte, t replay.Time) []byte {
	if t == replay.NoTime {
		return append(text, null...)
	}
	return strconv.AppendInt(text, int64(t), 10)
}

// appendNumber writes the fewest digits that give back x, or null for what JSON has no number for.
func appendNumber(text []byte, x float64) []byte {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return append(text, null...)
	}
	return strconv.AppendFloat(text, x, 'g', -1, 64)
}

func (t txn) loadRides(trace *replay.Trace) error {
	var block sql.RawBytes
	var malformed error
	err := t.eachRow("SELECT rides FROM ride_blocks WHERE trace_id = ? ORDER BY first_seq", []any{trace.ID}, []any{&block}, func() {
		if trace.Rides == nil {
			trace.Rides = make([]replay.Ride, 0, trace.RideCount)
		}
		if malformed == nil && t.ctx.Err() == nil {
			trace.Rides, malformed = decodeRides(trace.Rides, block, trace.Named)
		}
	})
	if err := cmp.Or(err, malformed, t.ctx.Err()); err != nil {
		return err
	}
	astray := func(r replay.Ride) bool { return !within(len(trace.Places), r.Pickup, r.Dropoff) }
	if len(trace.Rides) != trace.RideCount || trace.Named && slices.ContainsFunc(trace.Rides, astray) {
		return lacking("rides or places")
	}
	return nil
}

// decodeRides appends the rides of a block.
func decodeRides(rides []replay.Ride, block []byte, named bool) ([]replay.Ride, error) {
	for text := range bytes.SplitSeq(bytes.Trim(block, "[]"), []byte("],[")) {
		in := rideText{rest: text}
		r := replay.Ride{PickupTime: in.time(), DropoffTime: in.time()}
		if named {
			r.Pickup = int32(in.number())
			r.Dropoff = int32(in.number())
			r.Distance = in.number()
		} else {
			r.From = replay.Point{X: in.number(), Y: in.number()}
			r.To = replay.Point{X: in.number(), Y: in.number()}
		}
		if in.err != nil || len(in.rest) > 0 {
			return nil, fmt.Errorf("%w: a block of rides is malformed", errDamaged)
		}
		rides = append(rides, r)
	}
	return rides, nil
}

// rideText is the fields of one ride that remain to be read.
type rideText struct {
	rest []byte
	err  error
}

func (in *rideText) field() (field []byte) {
	field, in.rest, _ = bytes.Cut(in.rest, []byte(","))
	return field
}

func (in *rideText) time() replay.Time {
	field := in.field()
	if string(field) == null {
		return replay.NoTime
	}
	millis, err := strconv.ParseInt(string(field), 10, 64)
	in.err = cmp.Or(in.err, err)
	return replay.Time(millis)
}

func (in *rideText) number() float64 {
	field := in.field()
	if string(field) == null {
		return 0
	}
	x, err := strconv.ParseFloat(string(field), 64)
	in.err = cmp.Or(in.err, err)
	return x
}
