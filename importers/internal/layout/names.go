package layout

import (
	"cmp"
	"math"
	"slices"

	"example.com/replay/importers/internal/value"
)

// couldBePlace reports whether neither the header nor the values rule it out.
func (f *finder) couldBePlace(c *Column) bool {
	if len(f.Columns) == 2 && c.topic() == "" { // in a bare pickup,dropoff, even 1.2 or 1.2.10 can only be a name
		return !c.mostly(c.stamps - c.dates + c.points + c.paths)
	}
	notPlace := AnyAxis | SaysTime | SaysDate | SaysDistance | SaysDuration | SaysAmount
	fractions := when(!c.Meaning.Has(SaysID|SaysPlace), c.fractions)                                  // Citi Bike has stations such as 5379.10
	person := c.Meaning.Has(SaysPerson) && (!c.Meaning.Has(SaysVehicle) || !c.Meaning.Has(SaysPlace)) // a taxi zone is no taxi
	return !c.Meaning.Has(notPlace) && !person && !c.mostly(c.stamps+c.points+c.paths+fractions) && !c.isEpoch()
}

// placeCandidates returns the columns that could name one end of a ride.
func (f *finder) placeCandidates(side int) (candidates []*Column) {
	const most = 16
	if c, ok := f.given[sideNames[side]]; ok {
		return only(c != nil, []*Column{c})
	}
	for _, c := range f.Columns {
		if c.Side() == side && f.couldBePlace(c) && !f.taken(c) && len(candidates) < most {
			candidates = append(candidates, c)
		}
	}
	return candidates
}

// places finds the best pair of columns that name places.
func (f *finder) places() option {
	const narrow = 0.5
	candidates := [2][]*Column{f.placeCandidates(0), f.placeCandidates(1)}
	o := option{shape: Names}
	var rival option
	best, next := math.Inf(-1), math.Inf(-1)
	for _, a := range candidates[0] {
		for _, b := range candidates[1] {
			pair := option{Names, [2]End{{Place: a}, {Place: b}}}
			switch score := f.scorePlaces(pair); {
			case score > best:
				rival, next = o, best
				o, best = pair, score
			case score > next:
				rival, next = pair, score
			}
		}
	}
	for side, name := range sideNames {
		switch chosen, other := o.ends[side].Place, rival.ends[side].Place; {
		case chosen == nil && len(candidates[side]) > 0: // so that the error names the other end
			o.ends[side].Place = candidates[side][0]
		case next > best-narrow && other != chosen:
			f.doubt(chosen, other, name)
		}
	}
	return o
}

// scorePlaces wants, in this order: names that the file of places has; cells that
// are filled in; one topic on both sides; a fine grain; and ids before names.
func (f *finder) scorePlaces(pair option) float64 {
	a, b := pair.ends[0].Place, pair.ends[1].Place
	m, rows := a.Meaning|b.Meaning, float64(len(f.rows))
	byHeader := when(a.topic() == b.topic(), 6) + when(m.Has(SaysPlace), 2) + when(m.Has(SaysID), 1) - when(m.Has(SaysRegion), 4) -
		when(a.isIntended() || b.isIntended(), 4)
	byValues := 10*float64(f.usable(pair))/rows + math.Log10(float64(1+a.distinct()))/10 - float64(when(a.Constant() && b.Constant(), 3))
	// Small numbers match ids by chance, so only columns of one topic get the full weight.
	matched := float64(f.matches(pair)*(5+when(a.topic() == b.topic(), 995))) / rows
	return matched + byValues + float64(byHeader)
}

// matches counts the rows of the sample that have both ends in the file of places.
func (f *finder) matches(pair option) int {
	if f.options.Matches == nil {
		return 0
	}
	names := make([][2]string, len(f.rows))
	for i, row := range f.rows {
		names[i] = [2]string{value.Name(row.Cell(pair.ends[0].Place.Index)), value.Name(row.Cell(pair.ends[1].Place.Index))}
	}
	return f.options.Matches(names)
}

// recogniseTLC notes a log of the New York Taxi and Limousine Commission, by
// its words and its zones, which are numbered from 1 to 265. Its distances are
// miles, and 0 and its last two zones mean "unknown".
func (f *finder) recogniseTLC() {
	const lastZone = 265
	for _, end := range f.Ends {
		zones := end.Place.Numbers(f.Style)
		if !end.Place.Numeric() || len(zones) > 0 && zones[len(zones)*99/100] > lastZone {
			return
		}
	}
	pickup := f.Ends[0].Place
	f.TLC = pickup.Says("location") && pickup.Says("pu", "pickup", "pick") && pickup.Says("pu", "id") ||
		slices.ContainsFunc(f.Columns, func(c *Column) bool { return c.Says("tpep", "lpep", "mta", "hvfhs") })
}

// findDistance finds the logged length of a ride.
func (f *finder) findDistance() {
	if f.Pings() {
		return
	}
	f.Distance = f.choose(func(c *Column) int {
		fits := c.Meaning.Has(SaysDistance) && c.Numeric() && c.Side() < 0 && !c.Meaning.Has(SaysAmount|SaysTime) && !c.IsRate() &&
			c.unitOfTime() == 0 && !c.Says("empty", "deadhead", "approach", "vacant")
		return when(fits, 6+when(c.Unit() != 0, 1)+when(c.Says("trip", "ride", "loaded", "occupied", "actual", "traveled", "travelled"), 2)-
			when(c.Says("euclidean", "straight", "direct", "beeline", "haversine", "estimated"), 2)-when(c.Constant(), 3))
	}, "distance")
	if f.Distance != nil && f.Shape != Names {
		f.DistanceStyle, _ = f.Distance.StyleOfLengths(f.Style)
		f.DistanceUnit = f.Distance.Unit()
	}
	if f.Shape != Names {
		return
	}
	if f.Distance == nil {
		unread := slices.IndexFunc(f.Columns, func(c *Column) bool { return c.Says("distance") && len(c.Cells) > 0 && !c.Numeric() && !c.Says("mode") })
		if _, off := f.given["distance"]; unread >= 0 && !off {
			f.warn("%q holds text such as %.20q, so the rides have no distances; write bare numbers, with the unit in the header", f.Columns[unread].Header, f.Columns[unread].Cells[0].Text)
		}
		return
	}
	var doubt string
	if f.DistanceStyle, doubt = f.Distance.StyleOfLengths(f.Style); doubt != "" {
		f.warn("%s", doubt)
	}
	f.DistanceUnit = cmp.Or(f.Distance.Unit(), only(f.TLC, Metres("miles")))
}

// findStations finds the names that a log has beside its positions. An address is no station, and is never stored.
func (f *finder) findStations() {
	if f.Shape == Names || f.Pings() {
		return
	}
	for side, name := range sideNames {
		f.Ends[side].Station = f.choose(func(c *Column) int {
			isStation := c.Says("station", "stop", "stand", "dock", "kiosk", "hub", "terminal", "zone", "estacion", "parada", "estacao", "gare", "arret", "haltestelle")
			fits := isStation && c.Side() == side && f.couldBePlace(c) && len(c.Cells) > 0 && !c.Numeric() && !c.Says("address") && c != f.Ends[side].Time
			return when(fits && (c.Meaning.Has(SaysName) || !c.Meaning.Has(SaysID)), 2+when(c.Meaning.Has(SaysName), 2))
		}, name+"_name")
		delete(f.doubts, f.Ends[side].Station)
	}
}
