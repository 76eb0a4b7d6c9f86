package layout

import (
	"errors"
	"strings"
	"testing"

	"example.com/replay/importers/internal/table"
)

// detectIn returns the layout of a log, and its roles as "pickup=from dropoff=to".
func detectIn(t *testing.T, log string, options Options) (l *Layout, roles string, err error) {
	t.Helper()
	err = table.Opener{Stdin: strings.NewReader(log)}.Each(t.Context(), table.Stdin, func(rows *table.Table) (err error) {
		l, err = Detect(rows, options)
		return err
	})
	if err != nil {
		return nil, "", err
	}
	for _, c := range l.Mapping() {
		roles += " " + c.Role + "=" + c.Header
	}
	return l, strings.TrimSpace(roles), nil
}

func TestRolesFollowFromWordsAndValues(t *testing.T) {
	for _, c := range []struct {
		log   string
		shape Shape
		want  string
	}{
		{"fare,dest,origin\n7,a,b\n", Names, "pickup=origin dropoff=dest"},
		{"Von;Nach;km\na;b;1,5\n", Names, "pickup=Von dropoff=Nach distance=km"},
		{"from,to,km_h,km\na,b,30,2\n", Names, "pickup=from dropoff=to distance=km"},
		{"medallion,from,to\nX1,a,b\n", Names, "pickup=from dropoff=to vehicle=medallion"},
		{"slat,slon,elat,elon\n48.1,-1.7,48.2,-1.6\n", Coordinates, "pickup_lat=slat pickup_lon=slon dropoff_lat=elat dropoff_lon=elon"},
		{"from,to\nPOINT (2 48),POINT (2.1 48)\n", Points, "pickup=from dropoff=to"},
		{
			"booked_at,start_time,trip_seconds,from,to\n2023-04-19 07:41,2023-04-19 08:02,540,a,b\n", Names,
			"pickup=from pickup_time=start_time dropoff=to duration=trip_seconds",
		},
	} {
		if l, got, err := detectIn(t, c.log, Options{}); err != nil || got != c.want || l.Shape != c.shape {
			t.Errorf("%q: got %q, %v; want %q", c.log, got, err, c.want)
		}
	}
}

func TestTheUsersWordBeatsAGuess(t *testing.T) {
	const log = "from,to,km,other\na,b,2,c\n"
	if _, got, err := detectIn(t, log, Options{Columns: map[string]string{"dropoff": "4", "distance": "none"}}); err != nil || got != "pickup=from dropoff=other" {
		t.Errorf("got %q, %v", got, err)
	}
	if _, _, err := detectIn(t, log, Options{Columns: map[string]string{"dropoff": "nowhere"}}); err == nil || !strings.Contains(err.Error(), "nowhere") {
		t.Errorf("a column that is not there gave %v", err)
	}
}

func TestAGuessIsSaidAndAGapNamesTheWayOut(t *testing.T) {
	l, _, err := detectIn(t, "from_stop,from_zone,to_stop,to_zone\na,1,b,2\n", Options{})
	if err != nil || !strings.Contains(strings.Join(l.Warnings, " "), `"from_zone" fits as well`) {
		t.Errorf("got %+v, %v", l, err)
	}
	if _, _, err := detectIn(t, "pickup,fare\na,7\n", Options{}); err == nil || !strings.Contains(err.Error(), "--column dropoff") {
		t.Errorf("a log without drop-offs gave %v", err)
	}
	if _, _, err := detectIn(t, "from,to\n", Options{}); !errors.Is(err, ErrEmpty) {
		t.Errorf("a header alone gave %v", err)
	}
}
