package reports

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
)

var plainWord = regexp.MustCompile(`^[\w.,:/=+@%-]+$`)

// command writes a command line for a POSIX shell.
func (o Origin) command(args ...string) string {
	words := []string{"replay"}
	for _, arg := range slices.Concat(args, o.Shared) {
		if !plainWord.MatchString(arg) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}

// commands returns those that make the traces, the runs and then the page.
func (o Origin) commands(runs []*replay.Run) (lines []string) {
	for _, trace := range o.Traces {
		byName := func(r *replay.Run) bool {
			return r.Trace == trace.Name && len(r.Inputs) > 0 && r.Inputs[0] == trace.Name
		}
		switch {
		case !slices.ContainsFunc(runs, byName):
		case trace.Columns == nil: // no file was read, so the source is a generator's command
			lines = append(lines, o.command(append(strings.Fields(trace.Source), "--name", trace.Name)...))
		default:
			lines = append(lines, fmt.Sprintf("# %s was imported from %s", trace.Name, trace.Source))
		}
	}
	var sweeps []*sweep
	for _, r := range runs {
		args := fixedArgs(r)
		s := findOrAdd(&sweeps, sweep{args: args}, func(s *sweep) bool { return slices.Equal(s.args, args) })
		s.runs = append(s.runs, r)
	}
	for _, s := range sweeps {
		if args, whole := s.crossProduct(); whole {
			lines = append(lines, o.command(args...))
			continue
		}
		for i := range s.runs {
			args, _ := (&sweep{s.args, s.runs[i : i+1]}).crossProduct()
			lines = append(lines, o.command(args...))
		}
	}
	return append(lines, o.command(slices.Concat([]string{"report"}, strings.Fields(idRanges(runs)), o.Report)...))
}

// sweep is runs that differ in fleet, depth and seed alone.
type sweep struct {
	args []string
	runs []*replay.Run
}

func fixedArgs(r *replay.Run) []string {
	args := slices.Concat([]string{"run"}, r.Inputs)
	add := func(given bool, flag string, value any) {
		if given {
			args = append(args, flag, fmt.Sprint(value))
		}
	}
	add(r.Scope.From != nil, "--from", field(timeText(r.Scope.From)))
	add(r.Scope.Until != nil, "--until", field(timeText(r.Scope.Until)))
	add(r.Scope.Limit != 0, "--limit", r.Scope.Limit)
	add(r.Scope.Cell != 0, "--cell", r.Scope.Cell)
	add(true, "--ground", r.Scope.Ground)
	add(r.Metric.Kind == replay.MST, "--metric", r.Metric.Kind)
	add(r.Params.Alpha != 0, "--alpha", r.Params.Alpha)
	add(true, "--policy", strings.Join(r.Params.Policies, ","))
	add(r.Params.Optima != replay.BothOptima, "--optimum", r.Params.Optima)
	if r.Scope.Timed {
		args = append(args, "--timed")
	}
	return args
}

// crossProduct returns the arguments for every combination of the runs' fleets,
// depths and seeds, and reports whether those are just the runs.
func (s *sweep) crossProduct() (args []string, whole bool) {
	var taxis, depths, seeds []int64
	distinct := map[[3]int64]bool{}
	for _, r := range s.runs {
		key := [3]int64{int64(r.Params.Taxis), 0, r.Params.Seed}
		if r.Metric.Kind == replay.HST && r.Params.Alpha == 0 {
			key[1] = int64(r.Metric.Depth)
		}
		distinct[key], taxis, depths, seeds = true, append(taxis, key[0]), append(depths, key[1]), append(seeds, key[2])
	}
	list := func(values *[]int64) string {
		slices.Sort(*values)
		*values = slices.Compact(*values)
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(*values), "[]"), " ", ",")
	}
	args = append(slices.Clone(s.args), "--taxis", list(&taxis))
	if text := list(&depths); depths[0] != 0 {
		args = append(args, "--depth", text)
	}
	list(&seeds)
	if args = append(args, "--seed="+strconv.FormatInt(seeds[0], 10)); len(seeds) > 1 {
		args = append(args, "--seeds", strconv.Itoa(len(seeds)))
	}
	return args, len(distinct) == len(taxis)*len(depths)*len(seeds) && seeds[len(seeds)-1]-seeds[0] == int64(len(seeds)-1) && (depths[0] != 0 || len(depths) == 1)
}
