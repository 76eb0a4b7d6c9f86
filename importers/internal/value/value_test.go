package value

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"
	"time"

	"example.com/replay/importers/internal/table"
)

func TestNumber(t *testing.T) {
	nan := math.NaN()
	for text, want := range map[string][3]float64{ // with a decimal point, with a decimal comma, as degrees
		"1,234": {1234, 1.234, 1.234}, "1.234": {1.234, 1234, 1.234}, "0,125": {0.125, 0.125, 0.125}, "−73,9": {-73.9, -73.9, -73.9},
		"1.234,5": {1234.5, 1234.5, nan}, "1,234.5": {1234.5, 1234.5, nan}, "1 234": {1234, 1234, nan}, ".5": {0.5, 0.5, 0.5},
		"40.731.234": {40731234, 40731234, nan}, "1e3": {1000, 1000, 1000},
		"0x10": {nan, nan, nan}, "1_0": {nan, nan, nan}, "-Inf": {nan, nan, nan}, "1e999": {nan, nan, nan}, "1,2,3": {nan, nan, nan},
	} {
		for style, want := range want {
			if got, ok := Number(table.Cell{Text: text}, Style(style)); ok == math.IsNaN(want) || ok && got != want {
				t.Errorf("%q in style %d is %g, %v; want %g", text, style, got, ok, want)
			}
		}
	}
}

var stamps = map[string]string{
	"2015 Apr 18 12:00:00 AM": "2015-04-18 00:00:00", "Sat, 18 Apr 2015 12:30 p.m.": "2015-04-18 12:30:00", "April 18, 2015 7:05": "2015-04-18 07:05:00",
	"2015/04/18 23:00:00 EST": "2015-04-19 04:00:00", "2015-04-18T23:00+0530": "2015-04-18 17:30:00", "18-APR-15 08.05.09": "2015-04-18 08:05:09",
	"2015-04-18 24:00:00": "2015-04-19 00:00:00", "20150418T080509Z": "2015-04-18 08:05:09", "2015-04-18 08:05:09 -0500 EST": "2015-04-18 13:05:09",
	"2015-02-29": "", "2015-04-18 13:00 PM": "", "2015-04-18 08:61": "", "2015-04-18 08:00 soon": "", "13/13/2015": "", "48.125": "",
}

func TestParseStamp(t *testing.T) {
	for text, want := range stamps {
		got := ""
		if stamp, ok := ParseStamp(text, 0); ok {
			got = time.UnixMilli(stamp.Millis).UTC().Format(time.DateTime)
		}
		if got != want {
			t.Errorf("%q is %q, want %q", text, got, want)
		}
	}
}

// realOffset matches a time of sane length whose offset some country has.
// Package time takes any offset up to 24:60.
var realOffset = regexp.MustCompile(`^.{1,58}(Z|[+-](0\d|1[0-4]):[0-5]\d)$`)

func FuzzValues(f *testing.F) {
	for text := range stamps {
		f.Add(text)
	}
	for _, text := range []string{
		"2015-04-18T08:05:09Z", "1969-12-31T23:59:59.9999+14:00", "2024-02-29T00:00:00.5-03:30",
		"1.234,5", "POINT (1 2)", "[[1,2],[3,4]]", "LINESTRING(1 2,3 4)", "132.0", "0 days 1:02:03", "PT1H5M",
		"0101000000000000000000f03f0000000000000040", `{"type":"LineString","coordinates":[[1,2],[3,4]]}`, "POLYGON Z ((0 0 1,1 0 1,1 1 1,0 0 1))",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if want, err := time.Parse(time.RFC3339, text); err == nil && want.Year() > 0 && realOffset.MatchString(text) {
			if got, ok := ParseStamp(text, 0); !ok || got.Millis != want.UnixMilli() {
				t.Errorf("%q is %d, %v; package time says %d", text, got.Millis, ok, want.UnixMilli())
			}
		}
		x, _ := Number(table.Cell{Text: text}, DecimalComma)
		point, _ := Point(text)
		from, to, _, _ := Path(text)
		lasted, _ := Duration(table.Cell{Text: text})
		if shape := Shape(text); shape != nil && shape.Dimensions() > 2 || lasted < 0 {
			t.Errorf("%q gave %v, and %g ms", text, shape, lasted)
		}
		for _, n := range []float64{lasted, x, point.X, point.Y, from.X, from.Y, to.X, to.Y} {
			if math.IsNaN(n) {
				t.Errorf("%q gave NaN", text)
			}
		}
	})
}

func TestPlainNumbersAgreeWithStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	texts := []string{"9007199254740993", "9007199254740993.0", "9007199254740993.001", "4503599627370497.5", "9999999999999999999", ".9999999999999999999", "-0", "5.", ".5"}
	for range 200_000 {
		digits := strconv.FormatUint(rng.Uint64()>>rng.IntN(64), 10)
		point := rng.IntN(len(digits) + 1)
		texts = append(texts, "-"[:rng.IntN(2)]+digits[:point]+"."+digits[point:])
	}
	for _, text := range texts {
		want, _ := strconv.ParseFloat(text, 64)
		if got, ok := Number(table.Cell{Text: text}, NoThousands); !ok || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s: got %v, want %v", text, got, want)
		}
	}
}
