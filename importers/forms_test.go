package importers_test

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/replay"
	"example.com/replay/importers"
)

const (
	zoneLog = "pickup_time,dropoff_time,pickup_zone,dropoff_zone,distance,tip\n" +
		"2023-04-19 13:05:00,2023-04-19 13:20:30,132,Café,2.5,1\n" +
		"2023-04-02 00:10:00,2023-04-02 00:40:00,7,132,10.25,\n" +
		"2023-04-19 12:00:00,2023-04-20 00:01:00,Café,7,0.75,2\n"
	mapLog = "pickup_time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n" +
		"2023-04-19 13:05:00,48.125,-1.675,48.2,-1.5\n" +
		"2023-04-02 00:10:00,48.1,-1.7,48.135,-1.625\n"
)

var (
	zoneRides = []string{
		"2023-04-02 00:10:00 2023-04-02 00:40:00 7>132 10.25",
		"2023-04-19 12:00:00 2023-04-20 00:01:00 Café>7 0.75",
		"2023-04-19 13:05:00 2023-04-19 13:20:30 132>Café 2.5",
	}
	mapRides = []string{"2023-04-02 00:10:00 48.1 -1.7 48.135 -1.625", "2023-04-19 13:05:00 48.125 -1.675 48.2 -1.5"}
)

func TestEveryFormGivesTheSameRides(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(s string) string { return must(e.NewEncoder().String(s)) }
	}
	replaced := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	times := func(write func(time.Time) string) func(string) string {
		return func(s string) string {
			return regexp.MustCompile(`\d{4}-\S+ [\d:]+`).ReplaceAllStringFunc(s, func(m string) string { return write(must(time.Parse(time.DateTime, m))) })
		}
	}
	written := func(layout string) func(string) string {
		return times(func(t time.Time) string { return t.Format(layout) })
	}
	belowHeader := func(change func(string) string) func(string) string {
		return func(s string) string {
			header, rows, _ := strings.Cut(s, "\n")
			return header + "\n" + change(rows)
		}
	}
	for name, form := range map[string]func(string) string{
		"clean":              replaced(),
		"UTF-8 mark":         encoded(unicode.UTF8BOM),
		"UTF-16 LE":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE":          encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16, no mark":    encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":       encoded(charmap.Windows1252),
		"tabs":               replaced(",", "\t"),
		"semicolons":         replaced(",", ";"),
		"decimal commas":     replaced(",", ";", ".", ","),
		"sep= line":          func(s string) string { return "sep=|\n" + replaced(",", "|")(s) },
		"all quoted":         func(s string) string { return `"` + strings.TrimSuffix(replaced(",", `","`, "\n", "\"\n\"")(s), `"`) },
		"CR":                 replaced("\n", "\r"),
		"CRLF":               replaced("\n", "\r\n"),
		"mixed line ends":    func(s string) string { return strings.Replace(strings.Replace(s, "\n", "\r", 1), "\n", "\r\n", 1) },
		"no last line end":   strings.TrimSpace,
		"blank lines":        replaced("\n", "\n\n , ,\n"),
		"title":              func(s string) string { return "Rides from start to end\nExported,2023-05-01\n\n" + s },
		"padding":            replaced(",", " ,\u00a0 "),
		"trailing fields":    belowHeader(replaced("\n", ",,\n")),
		"trailing values":    belowHeader(replaced("\n", ",x\n")),
		"NULL and NA":        replaced(",1\n", ",NULL\n", ",\n", ",NA\n"),
		"ids as floats":      replaced(",132,", ",132.0,", ",7,", ",7.00,"),
		"full-width digits":  replaced(",132,", ",１３２,", "48.125", "４８．１２５"),
		"AM and PM":          written("01/02/2006 03:04:05 PM"),
		"day first":          written("2.1.2006 15:04:05"),
		"two-digit years":    written("1/2/06 15:04:05"),
		"month names":        written("2 Jan 2006 3:04:05pm"),
		"ISO with Z":         written("2006-01-02T15:04:05.000Z"),
		"compact":            written("20060102150405"),
		"offsets":            times(func(t time.Time) string { return t.In(time.FixedZone("", -5*3600-1800)).Format(time.RFC3339) }),
		"epoch seconds":      times(func(t time.Time) string { return fmt.Sprint(t.Unix()) }),
		"epoch milliseconds": times(func(t time.Time) string { return fmt.Sprint(t.UnixMilli()) }),
		"spreadsheet days": func(s string) string {
			return times(func(t time.Time) string { return fmt.Sprintf("%.8f", 25569+float64(t.Unix())/86400) })(s)
		},
		"date and time apart": func(s string) string {
			return replaced("pickup_time", "pickup_date,pickup_time", "dropoff_time", "dropoff_date,dropoff_time")(written("02/01/2006,15:04:05")(s))
		},
	} {
		expect(t, name, form(zoneLog), importers.Options{}, zoneRides...)
		expect(t, name, form(mapLog), importers.Options{}, mapRides...)
	}
}

func TestColumnsAreFoundByMeaning(t *testing.T) {
	const values = "\n2023-04-02 00:10:00,48.1,-1.7,48.135,-1.625\n"
	for _, header := range []string{
		"when,o_lat,o_lng,d_lat,d_lng", "T,PickUpLatitude,PickUpLongitude,DropOffLatitude,DropOffLongitude",
		"starttime,startlat,startlon,endlat,endlon", "Departure,Origin Y,Origin X,Destination Y,Destination X",
		"zeit,lat1,lon1,lat2,lon2", "time,PULAT,PULON,DOLAT,DOLON", "time,from.lat,from.long,to.lat,to.long",
		"time,oy,ox,dy,dx", "time,lat,lon,dest-lat,dest-lon", "time,start lat,start lon,stop lat,stop lon",
	} {
		expect(t, header, header+values, importers.Options{}, mapRides[0])
	}
	for name, content := range map[string]string{
		"WKT":        "time,start,end\n2023-04-02 00:10:00,POINT (-1.7 48.1),POINT(-1.625 48.135)\n",
		"pairs":      "time,start,end\n2023-04-02 00:10:00,\"(48.1, -1.7)\",\"48.135,-1.625\"\n",
		"path":       "time,route\n2023-04-02 00:10:00,\"[[-1.7,48.1],[0,0],[-1.625,48.135]]\"\n",
		"linestring": "time,geom\n2023-04-02 00:10:00,\"LINESTRING (-1.7 48.1, -1.625 48.135)\"\n",
		"no zones":   "time,pu_zone,do_zone,pu_lat,pu_lon,do_lat,do_lon\n2023-04-02 00:10:00,,,48.1,-1.7,48.135,-1.625\n",
	} {
		expect(t, name, content, importers.Options{}, mapRides[0])
	}
	for name, content := range map[string]string{
		"no coordinates":   "pu_zone,do_zone,pu_lat,pu_lon,do_lat,do_lon\n4,9,,,0,0\n",
		"ids over names":   "from_station_name,from_station_id,to_station_name,to_station_id\nA,4,B,9\n",
		"never a person":   "origin_driver,dest_driver,origin_call,from,to\n1,2,3,4,9\n",
		"zone not borough": "pickup_borough,dropoff_borough,pickup_zone,dropoff_zone\nA,B,4,9\n",
	} {
		expect(t, name, content, importers.Options{}, "4>9 0")
	}
	expect(t, "days as numbers", "pickup,dropoff,pickup_zone,dropoff_zone\n45018.00694444,45018.02777778,7,132\n", importers.Options{},
		"2023-04-02 00:10:00 2023-04-02 00:40:00 7>132 0")
	expect(t, "dotted names", "pickup,dropoff\n1.2,1.2.10\n", importers.Options{}, "1.2>1.2.10 0")
	expect(t, "grouped ids", "from,to\n\"2,992\",1\u00a0000\n", importers.Options{}, "2992>1000 0")
}

func TestColumnsCanBeNamed(t *testing.T) {
	expect(t, "by header", "Von,Nach\na,b\n", columns("pickup=von", "dropoff=Nach"), "a>b 0")
	expect(t, "swapped", "pickup,dropoff\na,b\n", columns("pickup=dropoff", "dropoff=pickup"), "b>a 0")
	expect(t, "by position", "a,b\nc,d\n", columns("pickup=2", "dropoff=1"), "b>a 0", "d>c 0")
	expect(t, "position below a header", "eins,zwei\n4,9\n", columns("pickup=1", "dropoff=2"), "4>9 0")
	expect(t, "no header", "2023-04-02 00:10:00,48.1,-1.7,48.135,-1.625\n", columns("pickup_lat=2", "pickup_lon=3", "dropoff_lat=4", "dropoff_lon=5"), mapRides[0])
	expect(t, "zones over coordinates", "pu,do,pu_x,pu_y,do_x,do_y\n4,9,1,2,3,4\n", columns("pickup=pu"), "4>9 0")
	expect(t, "times off", "pickup_time,from,to\nsoon,a,b\n", columns("pickup_time=none"), "a>b 0")
	refuse(t, "pickup_time,from,to\nsoon,a,b\n", columns(), `cannot read "soon"`, "pickup_time=none")
	refuse(t, "Mista,Minne\na,b\n", columns(), `"Mista", "Minne"`, "--column")
	refuse(t, "1,2\n3,4\n", columns(), "no header", "--column")
	refuse(t, "from,to\na,b\n", columns("pickup=here"), "no such column")
	refuse(t, "from,to\na,b\n", columns("pickup=3"), "from 1 to 2")
	refuse(t, "time,from\n5,a\n", columns(), "log.csv:1: no drop-off column")
}

func TestDateOrderComesFromTheWholeFile(t *testing.T) {
	doubtful := "time,from,to\n" + strings.Repeat("01/02/2024 08:00,a,b\n", 60_000)
	for last, want := range map[string]string{"13/02/2024": "2024-02-01 08:00:00", "02/13/2024": "2024-01-02 08:00:00"} {
		if got := must(load(t, doubtful+last+" 08:00,a,b\n", importers.Options{})).First.String(); got != want {
			t.Errorf("with %s last, the first ride is at %s, want %s", last, got, want)
		}
	}
	const short = "time,from,to\n01/02/2024 08:00,a,b\n"
	refuse(t, short, importers.Options{}, "log.csv:2", "--date-order")
	refuse(t, short+"13/02/2024 08:00,a,b\n02/13/2024 08:00,a,b\n", importers.Options{}, "log.csv:4", "log.csv:3", "--date-order")
	refuse(t, "time,from,to\n24-02-03 08:00,a,b\n24-02-04 08:00,a,b\n", importers.Options{}, "its year", "--date-order")
	expect(t, "dmy", short, importers.Options{DateOrder: "dmy"}, "2024-02-01 08:00:00 a>b 0")
	expect(t, "ymd", "time,from,to\n24-02-03 08:00,a,b\n", importers.Options{DateOrder: "ymd"}, "2024-02-03 08:00:00 a>b 0")
	expect(t, "no difference", "time,from,to\n03/03/2024 08:00,a,b\n", importers.Options{}, "2024-03-03 08:00:00 a>b 0")
}

func TestOddTimesAreKept(t *testing.T) {
	trace := expect(t, "clock change", "start_time,end_time,from,to\n2023-11-05 01:50,2023-11-05 01:10,a,b\n2023-11-05 01:50,NULL,b,a\n",
		importers.Options{}, "2023-11-05 01:50:00 2023-11-05 01:10:00 a>b 0", "2023-11-05 01:50:00 b>a 0")
	if len(trace.Warnings) != 2 {
		t.Errorf("got warnings %q, want two", trace.Warnings)
	}
	expect(t, "past midnight", "date,start_time,end_time,from,to\n2023-04-19,23:50,00:10,a,b\n", importers.Options{}, "2023-04-19 23:50:00 2023-04-20 00:10:00 a>b 0")
	expect(t, "exponents", "rq_time,start,end\n3.7E+1,a,b\n", importers.Options{}, "1970-01-01 00:00:37 a>b 0")
	refuse(t, "pickup_time,from,to\n1.37264E+09,a,b\n", importers.Options{}, "cannot read")
	trace = must(load(t, "time,from,to\n"+strings.Repeat("2023-04-19 08:00,a,b\n", 9)+"2009-01-01 08:00,a,b\n", importers.Options{}))
	if warnings := strings.Join(trace.Warnings, ""); trace.RideCount != 10 || !strings.Contains(warnings, "dated far") || !strings.Contains(warnings, "line 11") {
		t.Errorf("got %d rides, and warnings %q", trace.RideCount, warnings)
	}
}

func TestEveryRowIsAccountedFor(t *testing.T) {
	const good = "2023-04-19 08:00,48.1,-1.7,48.2,-1.6,x\n"
	const header = "time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,note\n"
	for row, reason := range map[string]string{
		"2023-04-19 08:00,0,0,48.2,-1.6,x\n":            "zero coordinates",
		"2023-04-19 08:00,NA,-1.7,48.2,-1.6,x\n":        "missing coordinates",
		"2023-04-19 08:00,north,-1.7,48.2,-1.6,x\n":     "unreadable coordinates",
		"2023-04-19 08:00,Inf,-1.7,48.2,-1.6,x\n":       "unreadable coordinates",
		"2023-04-19 08:00,481,-1.7,48.2,-1.6,x\n":       "coordinates off the globe",
		"2023-04-19 08:00,-1.7,48.1,48.2,-1.6,x\n":      "far from the other rides",
		",48.1,-1.7,48.2,-1.6,x\n":                      "missing pickup time",
		"2023-02-30 08:00,48.1,-1.7,48.2,-1.6,x\n":      "unreadable pickup time",
		"2023-04-19 08:00,48.1,-1.7,48.2,-1\n":          "too few fields",
		"2023-04-19 08:00,48,1,-1.7,48.2,-1.6,x\n":      "shifted fields",
		"2023-04-19 08:00,48.1,-1.7,48.2,-1.6,\"open\n": "unclosed quote",
		header: "repeated header",
	} {
		content := header + good + row + good + strings.Replace(good, "x", `x"y`, 1) + good
		var rejected []importers.Rejected
		trace := must(load(t, content, importers.Options{Reject: func(r importers.Rejected) error { rejected = append(rejected, r); return nil }}))
		want := []replay.Skip{{Reason: reason, Count: 1, First: []string{"3"}}}
		if trace.Rows != 5 || trace.RideCount != 4 || !reflect.DeepEqual(trace.Skipped, want) || len(rejected) != 1 || rejected[0].Line != 3 {
			t.Errorf("%q: %d rows, %d rides, skipped %+v, rejected %+v", row, trace.Rows, trace.RideCount, trace.Skipped, rejected)
		}
		refuse(t, content, importers.Options{Strict: true}, "log.csv:3: "+reason)
	}
}

func TestUnknownZonesAreThoseOfNewYork(t *testing.T) {
	if trace := expect(t, "TLC", "PUlocationID,DOlocationID,trip_distance\n264,1,2\n5,265,2\n5,1,2\n", importers.Options{}, "5>1 2"); trace.DistanceUnit != 1609.344 {
		t.Errorf("a TLC distance is %g m", trace.DistanceUnit)
	}
	if trace := expect(t, "any tree", "pickup,dropoff,length_km\n264,265,2\n", importers.Options{}, "264>265 2"); trace.DistanceUnit != 1000 {
		t.Errorf("a km is %g m", trace.DistanceUnit)
	}
}

func TestFeetAreNotDegrees(t *testing.T) {
	const feet = "start_lat,start_lon,end_lat,end_lon\n200000.5,990000.5,201000,990000\n"
	if trace := must(load(t, feet, importers.Options{})); trace.Space != replay.Plane || len(trace.Warnings) != 1 {
		t.Errorf("read as %s, with warnings %q", trace.Space, trace.Warnings)
	}
	if trace := must(load(t, feet, importers.Options{CoordinateUnit: 0.3048})); trace.Space != replay.Metres || trace.Rides[0].To.Y != 61264.8 {
		t.Errorf("read as %s, to %v", trace.Space, trace.Rides[0].To)
	}
	if trace := must(load(t, "from_x,from_y,to_x,to_y\n0,0,40,70\n", importers.Options{})); trace.Space != replay.Plane {
		t.Errorf("whole numbers were read as %s", trace.Space)
	}
}

func TestTiesKeepFileOrder(t *testing.T) {
	expect(t, "ties", "time,from,to\n9,a,b\n5,c,d\n9,e,f\n5,g,h\n", importers.Options{},
		"1970-01-01 00:00:05 c>d 0", "1970-01-01 00:00:05 g>h 0", "1970-01-01 00:00:09 a>b 0", "1970-01-01 00:00:09 e>f 0")
}

func TestTimeOfDayWithoutAColon(t *testing.T) {
	for _, clocks := range [][2]string{{"2306", "0806"}, {"2306", "806"}, {"23.06", "8.06"}, {"230600", "80600"}, {"0.9625", "0.3375"}, {"83160", "29160"}} {
		expect(t, clocks[0], fmt.Sprintf("Date,Pickup time,From,To\n2023-04-14,%s,b,c\n2023-04-13,%s,a,b\n", clocks[1], clocks[0]), importers.Options{},
			"2023-04-13 23:06:00 a>b 0", "2023-04-14 08:06:00 b>c 0")
	}
	for _, unclear := range []string{"13.5", "8"} {
		refuse(t, "date,time,from,to\n2023-04-13,"+unclear+",a,b\n", importers.Options{}, "what time of day")
	}
}

func TestRivalColumns(t *testing.T) {
	const early, late = "2023-04-13 08:00:00", "2023-04-13 08:30:00"
	for content, want := range map[string]string{
		"completed_on,created_on,started_on,from,to\n" + late + "," + late + "," + early + ",a,b": early + " " + late + " a>b 0",
		"scheduled_pickup_time,actual_pickup_time,from,to\n" + early + "," + late + ",a,b":        late + " a>b 0",
		"from,to,deadhead_miles,loaded_miles\na,b,1,10":                                           "a>b 10",
		"STARTSTATIONNAME,ENDSTATIONNAME,STARTTIMEMS,ENDTIMEMS\na,b,1681372800000,1681374600000":  early + " " + late + " a>b 0",
		"CheckoutKioskName,ReturnKioskName\na,b":                                                  "a>b 0",
		"start_time,duration_min,wait_seconds,from,to\n" + early + ",30,5,a,b":                    early + " " + late + " a>b 0",
		"pickup_lnglat,dropoff_lnglat\n\"13.4,52.5\",\"13.5,52.5\"":                               "52.5 13.4 52.5 13.5",
		"pickup,dropoff\n\"-73.98,40.75\",\"-73.88,40.75\"":                                       "40.75 -73.98 40.75 -73.88",
		"pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n-73.98,40.75,-73.88,40.75":                "40.75 -73.98 40.75 -73.88",
	} {
		expect(t, content, content, importers.Options{}, want)
	}
	for content, want := range map[string]string{
		"from,to,km_gps,km_billed\na,b,1,2":           `"km_billed" fits as well`,
		"pickup,dropoff\n\"13.4,52.5\",\"13.5,52.5\"": "read as latitude, longitude",
		"date,hour,from,to\n2023-04-13,8,a,b":         "no time of day",
	} {
		if warnings := strings.Join(must(load(t, content, importers.Options{})).Warnings, "\n"); !strings.Contains(warnings, want) {
			t.Errorf("%q: got warnings %q, want %q", content, warnings, want)
		}
	}
}

func TestOtherCodePagesKeepNamesApart(t *testing.T) {
	trace := must(load(t, "from,to,km\n\x81a,\x8da,far\n\x81a,\x8da,1\n\x81a,\x8da,2\n", importers.Options{}))
	if warnings := strings.Join(trace.Warnings, ""); len(trace.Places) != 2 || !strings.Contains(warnings, "Windows-1252") || !strings.Contains(warnings, "no number") {
		t.Errorf("got places %+v, and warnings %q", trace.Places, warnings)
	}
}
