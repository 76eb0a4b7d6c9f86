package importers_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/importers"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func save(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t *testing.T, content string, options importers.Options) (*replay.Trace, error) {
	t.Helper()
	return importers.Import(t.Context(), []string{save(t, "log.csv", content)}, options)
}

// listed writes rides in a form that is easy to expect.
func listed(trace *replay.Trace) []string {
	var rides []string
	for _, r := range trace.Rides {
		where := fmt.Sprint(r.From.Y, r.From.X, r.To.Y, r.To.X)
		if trace.Named {
			where = fmt.Sprint(trace.Places[r.Pickup].Name, ">", trace.Places[r.Dropoff].Name, " ", r.Distance)
		}
		rides = append(rides, strings.Join(strings.Fields(r.PickupTime.String()+" "+r.DropoffTime.String()+" "+where), " "))
	}
	return rides
}

func expect(t *testing.T, name, content string, options importers.Options, want ...string) *replay.Trace {
	t.Helper()
	trace, err := load(t, content, options)
	if err != nil {
		t.Errorf("%s: %v", name, err)
		return &replay.Trace{}
	}
	if got := listed(trace); !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %q\nwant %q", name, got, want)
	}
	return trace
}

func refuse(t *testing.T, content string, options importers.Options, parts ...string) {
	t.Helper()
	_, err := load(t, content, options)
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("%.80q: got %v, want an error with %q", content, err, part)
		}
	}
}

func columns(pairs ...string) importers.Options {
	options := importers.Options{Columns: map[string]string{}}
	for _, pair := range pairs {
		role, header, _ := strings.Cut(pair, "=")
		options.Columns[role] = header
	}
	return options
}

// warns expects each part in the warnings of a trace, or none at all if there is no part.
func warns(t *testing.T, trace *replay.Trace, parts ...string) {
	t.Helper()
	said := strings.Join(trace.Warnings, "\n")
	if len(parts) == 0 && said != "" {
		t.Errorf("got the warnings %q, want none", said)
	}
	for _, part := range parts {
		if !strings.Contains(said, part) {
			t.Errorf("%q is missing from the warnings %q", part, said)
		}
	}
}

func skips(t *testing.T, trace *replay.Trace, want string) {
	t.Helper()
	var got []string
	for _, s := range trace.Skipped {
		got = append(got, fmt.Sprint(s.Count, " ", s.Reason))
	}
	if strings.Join(got, ", ") != want {
		t.Errorf("skipped %q, want %s", got, want)
	}
}

var plain importers.Options
