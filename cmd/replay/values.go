package main

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"example.com/replay"
	"example.com/replay/db"
	"example.com/replay/engine"
	"example.com/replay/reports"
)

// fleets and depths are lists with commas between, in which 2-5 stands for 2,3,4,5. Their flags may be repeated.
type (
	fleets []fleet
	depths []depth
)

func (f *fleets) Decode(c *kong.DecodeContext) error {
	return decodeList(c, (*[]fleet)(f), (*fleet).UnmarshalText)
}
func (d *depths) Decode(c *kong.DecodeContext) error {
	return decodeList(c, (*[]depth)(d), (*depth).UnmarshalText)
}

var numberRange = regexp.MustCompile(`^(\d{1,7})-(\d{1,7})$`)

func decodeList[T any](c *kong.DecodeContext, list *[]T, parse func(*T, []byte) error) error {
	token, err := c.Scan.PopValue("list")
	if err != nil {
		return err
	}
	for _, part := range kong.SplitEscaped(token.String(), ',') {
		items := []string{part}
		if ends := numberRange.FindStringSubmatch(part); ends != nil {
			first, _ := strconv.Atoi(ends[1])
			last, _ := strconv.Atoi(ends[2])
			if last < first {
				return fmt.Errorf("the range %s is empty; put the lower number first", part)
			}
			for items = nil; first <= last; first++ {
				items = append(items, strconv.Itoa(first))
			}
		}
		for _, item := range items {
			*list = append(*list, *new(T))
			if err := parse(&(*list)[len(*list)-1], []byte(item)); err != nil {
				return err
			}
		}
	}
	return nil
}

// fleet is a number of taxis, a multiple of the least fleet, or the percentage of rides to serve.
type fleet struct {
	taxis  int
	factor *big.Rat // exact, as 1.1 × 10 in floating point would round up to 12
	target float64
}

var (
	multiple   = regexp.MustCompile(`^(\d{1,3}(?:\.\d+)?)x$`)
	percentage = regexp.MustCompile(`^(\d+(?:\.\d+)?)%$`)
)

func (f *fleet) UnmarshalText(text []byte) (err error) {
	if match := percentage.FindSubmatch(text); match != nil {
		f.target, err = strconv.ParseFloat(string(match[1]), 64)
		if err != nil || f.target <= 0 || f.target > 100 {
			return fmt.Errorf("expected a share above 0%% and at most 100%%, not %q", text)
		}
		return nil
	}
	if match := multiple.FindSubmatch(text); match != nil {
		f.factor, _ = new(big.Rat).SetString(string(match[1]))
		if f.factor.Sign() > 0 {
			return nil
		}
	}
	if f.taxis, err = strconv.Atoi(string(text)); err != nil || f.taxis < 1 {
		return fmt.Errorf("expected at least 1 taxi, a multiple such as 1.2x, or a share to serve such as 95%%, not %q", text)
	}
	return nil
}

// size rounds a multiple up.
func (f fleet) size(least int) int {
	if f.factor == nil {
		return f.taxis
	}
	n := new(big.Int).Mul(f.factor.Num(), big.NewInt(int64(-least)))
	return -int(n.Div(n, f.factor.Denom()).Int64())
}

// gap is a percentage. It needs its sign, since a bare 0.01 could mean 1% too.
type gap float64

func (g *gap) UnmarshalText(text []byte) error {
	percent, err := strconv.ParseFloat(strings.TrimSuffix(string(text), "%"), 64)
	if string(text) != "0" && (err != nil || !percentage.Match(text) || percent > 100) {
		return fmt.Errorf("expected a percentage from 0%% to 100%%, such as 0.5%%, not %q", text)
	}
	*g = gap(percent)
	return nil
}

// speed is in km/h, or the log's.
type speed struct {
	kmh     float64
	fromLog bool
}

func (s *speed) UnmarshalText(text []byte) (err error) {
	if string(text) == "log" {
		s.fromLog = true
		return nil
	}
	s.kmh, err = strconv.ParseFloat(string(text), 64)
	switch {
	case err != nil:
		return fmt.Errorf("expected km/h, such as 15, or log, not %q", text)
	case s.kmh == 0:
		return errors.New("must be above 0 km/h; taxis in a city make about 15")
	}
	return engine.CheckScope(replay.Scope{Speed: s.kmh})
}

// span is a length of time.
type span replay.Time

func (s *span) UnmarshalText(text []byte) error {
	d, err := replay.ParseDuration(string(text))
	if err != nil {
		return fmt.Errorf("expected a length of time with its unit, such as 5min or 90s, not %q", text)
	}
	*s = span(d.Milliseconds())
	return nil
}

// depth is a number, or "theory".
type depth int

func (d *depth) UnmarshalText(text []byte) error {
	n, err := strconv.Atoi(string(text))
	*d = depth(n)
	if string(text) == "theory" {
		*d = replay.TheoryDepth
	} else if err != nil || n < 1 {
		return fmt.Errorf("expected a depth of at least 1, or theory, not %q", text)
	}
	return nil
}

// moment is a time on the command line.
type moment struct {
	replay.Time
	instant bool // it had an offset, and Time is in UTC
}

// on returns the time, or nil for a flag that was not given. With onClock, an instant is put on the clock of the trace.
func (m *moment) on(trace *replay.Trace, onClock bool) *replay.Time {
	switch {
	case m == nil:
		return nil
	case m.instant && onClock:
		return new(trace.ClockAt(m.Time))
	}
	return &m.Time
}

func (m *moment) UnmarshalText(text []byte) error {
	for _, separator := range []string{" ", "T"} {
		for _, clock := range []string{"", separator + "15:04", separator + "15:04:05", separator + "15:04:05Z07:00"} {
			if t, err := time.Parse(time.DateOnly+clock, string(text)); err == nil {
				*m = moment{replay.Time(t.UnixMilli()), strings.HasSuffix(clock, "Z07:00")}
				return nil
			}
		}
	}
	return fmt.Errorf("expected a time such as 2024-03-04 or \"2024-03-04 08:30\", not %q", text)
}

// shard is part i of n, from 1.
type shard struct{ i, n int }

func (s *shard) UnmarshalText(text []byte) error {
	const most = 1_000_000
	before, after, _ := strings.Cut(string(text), "/")
	s.i, _ = strconv.Atoi(before)
	s.n, _ = strconv.Atoi(after)
	if s.i < 1 || s.i > s.n || s.n > most {
		return fmt.Errorf("expected a part such as 2/8, from 1/8 to 8/8, not %q", text)
	}
	return nil
}

// outsider is a policy that a command decides.
type outsider struct {
	name, command string
}

var policyName = regexp.MustCompile(`^\pL[\pL\d_.-]{0,39}$`)

func (o *outsider) UnmarshalText(text []byte) error {
	o.name, o.command, _ = strings.Cut(string(text), "=")
	if !policyName.MatchString(o.name) || strings.TrimSpace(o.command) == "" {
		return fmt.Errorf("expected a name and a command, such as 'mine=python3 mine.py', not %q", text)
	}
	return nil
}

// printWidth is a length on paper, in points.
type printWidth float64

func (w *printWidth) UnmarshalText(text []byte) error {
	const narrowest, widest = 170, 2000
	number := strings.TrimRight(string(text), "cimnpt")
	size, _ := strconv.ParseFloat(number, 64)
	*w = printWidth(size * map[string]float64{"": 1, "pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}[string(text[len(number):])])
	if !(*w >= narrowest && *w <= widest) {
		return fmt.Errorf("expected a width between 60mm and 700mm, such as 85mm, 3.3in or 240pt, not %q", text)
	}
	return nil
}

// groupKeys are those of --by, with a comma between. If the flag is repeated, the last one counts.
type groupKeys []reports.By

func (g *groupKeys) Decode(c *kong.DecodeContext) error {
	*g = nil
	return decodeList(c, (*[]reports.By)(g), func(key *reports.By, text []byte) error {
		*key = reports.By(text)
		return nil
	})
}

// idRanges is "3", "3-8", or several of those with commas between.
type idRanges []db.IDRange

func (r *idRanges) UnmarshalText(text []byte) error {
	for part := range strings.SplitSeq(string(text), ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, errFirst := strconv.ParseInt(from, 10, 64)
		last, errLast := strconv.ParseInt(to, 10, 64)
		if errFirst != nil || errLast != nil || last < first {
			return fmt.Errorf("expected the number of a run or a range such as 3-8, not %q", part)
		}
		*r = append(*r, db.IDRange{First: first, Last: last})
	}
	return nil
}
