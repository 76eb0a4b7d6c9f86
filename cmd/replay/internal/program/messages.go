package program

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"

	"example.com/replay"
	"example.com/replay/engine/policy"
)

// writer makes the lines that a program reads. It writes all but the first by hand, as
// encoding/json would take longer than most programs.
type writer struct {
	setup policy.Setup
	line  []byte

	// Where and when each taxi will be free, as far as the program has been told.
	places []int32
	free   []replay.Time
}

type place struct {
	Name string   `json:"name"`
	X    *float64 `json:"x"`
	Y    *float64 `json:"y"`
}

// opening adds the first line. start has each taxi's place.
func (w *writer) opening(start []int32) error {
	s := w.setup
	var places []place
	for _, site := range *s.Sites {
		places = append(places, place{Name: site.Name})
		if site.Located {
			places[len(places)-1] = place{site.Name, &site.At.X, &site.At.Y}
		}
	}
	var parents []int32
	var weights []int64
	for v := range int32(s.Tree.Len()) {
		parents = append(parents, s.Tree.Parent(v))
		weights = append(weights, s.Tree.Weight(v))
	}
	fields := map[string]any{
		"taxis": s.Taxis, "seed": s.Seed, "model": s.Model.String(), "places": places, "start": start,
		"tree": map[string]any{"parents": parents, "weights": weights},
	}
	if s.Model.IsStreet() {
		fields["wait"] = s.Model.Wait()
		fields["notice"] = s.Model.Notice()
	}
	line, err := json.Marshal(fields)
	w.line = append(append(w.line, line...), '\n')
	w.places = start
	w.free = slices.Repeat([]replay.Time{replay.Always}, s.Taxis)
	return err
}

// ride adds the line that asks for a ride's taxi.
func (w *writer) ride(ride replay.Request, fleet policy.Fleet, approaches []int64) {
	pickup, dropoff := policy.Times(fleet)
	w.text("{")
	w.ends(ride, pickup, dropoff)
	if street := policy.StreetOf(fleet); street != nil {
		waiting := street.Waiting()
		w.number(`,"ride":`, int64(waiting[len(waiting)-1].Ride))
		w.speed(pickup)
		w.text(",")
		w.news(street)
	}
	w.distances(approaches)
	w.text("}\n")
}

// wake adds the line for a moment that the program asked for.
func (w *writer) wake(street policy.Street) {
	w.text("{")
	w.news(street)
	w.speed(street.Now())
	w.text(`,"held":[`)
	for i, hail := range street.Waiting() {
		w.beginObject(i)
		w.hail(hail)
		w.speed(hail.Wanted)
		w.distances(w.approachesTo(hail, street))
		w.text("}")
	}
	w.text("]}\n")
}

// news adds the time, and what has happened since the last line.
func (w *writer) news(street policy.Street) {
	w.number(`"now":`, int64(street.Now()))
	w.text(`,"sent":[`)
	changed := 0
	for taxi := range w.places {
		place, free := street.Place(taxi), street.Free(taxi)
		if place == w.places[taxi] && free == w.free[taxi] {
			continue
		}
		w.places[taxi] = place
		w.free[taxi] = free
		w.beginObject(changed)
		w.number(`"taxi":`, int64(taxi))
		w.number(`,"place":`, int64(place))
		w.number(`,"free":`, int64(free))
		w.text("}")
		changed++
	}
	w.text(`],"lost":[`)
	for i, hail := range street.Lost() {
		w.beginObject(i)
		w.hail(hail)
		w.text("}")
	}
	w.text("]")
}

// approachesTo is policy.Fleet's Approaches for a ride that is held.
func (w *writer) approachesTo(hail policy.Hail, street policy.Street) []int64 {
	approaches := slices.Repeat([]int64{policy.Busy}, w.setup.Taxis)
	for _, offer := range street.Offers(hail, w.setup.Taxis) {
		approaches[offer.Taxi] = offer.Approach
	}
	return approaches
}

func (w *writer) hail(h policy.Hail) {
	w.ends(h.Request, h.Wanted, h.Wanted+h.Duration)
	w.number(`,"ride":`, int64(h.Ride))
}

func (w *writer) ends(ride replay.Request, pickup, dropoff replay.Time) {
	w.number(`"pickup":`, int64(ride.Pickup))
	w.number(`,"dropoff":`, int64(ride.Dropoff))
	w.numberOrNull(`,"pickup_time":`, int64(pickup), int64(replay.NoTime))
	w.numberOrNull(`,"dropoff_time":`, int64(dropoff), int64(replay.NoTime))
}

func (w *writer) speed(at replay.Time) {
	w.text(`,"speed":`)
	w.line = strconv.AppendFloat(w.line, w.setup.Model.Pace().Speed(at), 'f', -1, 64)
}

func (w *writer) distances(approaches []int64) {
	before := `,"approaches":[`
	for _, approach := range approaches {
		w.numberOrNull(before, approach, policy.Busy)
		before = ","
	}
	w.text("]")
}

// beginObject opens the object at some position of a list.
func (w *writer) beginObject(position int) {
	if position > 0 {
		w.text(",")
	}
	w.text("{")
}

func (w *writer) text(text string) { w.line = append(w.line, text...) }

func (w *writer) number(before string, n int64) {
	w.line = strconv.AppendInt(append(w.line, before...), n, 10)
}

func (w *writer) numberOrNull(before string, n, null int64) {
	if n == null {
		w.text(before)
		w.text("null")
		return
	}
	w.number(before, n)
}

// reply is a line that a program prints.
type reply struct {
	Taxi   *int
	Moves  []policy.Move
	Hold   bool
	Serve  []struct{ Ride, Taxi *int }
	Drive  []struct{ Taxi, To *int32 }
	WakeIn *float64 `json:"wake_in"`
}

// orders refuses one that lacks a number, which would otherwise pass for 0.
func (r *reply) orders() (orders policy.Orders, err error) {
	const ages = 1 << 60 // any number up to this can be converted
	for _, o := range r.Serve {
		if o.Ride == nil || o.Taxi == nil {
			return orders, errors.New(`each of "serve" needs "ride" and "taxi"`)
		}
		orders.Serve = append(orders.Serve, policy.Pairing{Ride: *o.Ride, Taxi: *o.Taxi})
	}
	for _, o := range r.Drive {
		if o.Taxi == nil || o.To == nil {
			return orders, errors.New(`each of "drive" needs "taxi" and "to"`)
		}
		orders.Drive = append(orders.Drive, policy.Drive{Taxi: int(*o.Taxi), To: *o.To})
	}
	if r.WakeIn == nil {
		return orders, nil
	}
	if *r.WakeIn <= 0 {
		return orders, errors.New(`"wake_in" must be above 0`)
	}
	orders.WakeIn = replay.Time(math.Ceil(min(*r.WakeIn, ages)))
	return orders, nil
}
