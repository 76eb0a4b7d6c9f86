package export

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
)

// Script says how some runs were reported.
type Script struct {
	Traces []replay.TraceInfo // at least those of the runs
	Shared []string           // the flags that every command needs
	Report []string           // those of the last command, which prints the runs
}

// Commands returns the lines, for a POSIX shell, that make the traces, the runs and then the report.
// They are for a new database. The runs get other numbers there, so the report names none, and takes all.
func (s Script) Commands(runs []*replay.Run) (lines []string) {
	for _, trace := range s.Traces {
		namesTrace := func(r *replay.Run) bool {
			return r.Trace == trace.Name && len(r.Inputs) > 0 && r.Inputs[0] == trace.Name
		}
		if slices.ContainsFunc(runs, namesTrace) { // a run that names a file imports it by itself
			lines = append(lines, s.traceCommands(trace)...)
		}
	}
	for _, sweep := range groupSweeps(runs) {
		if swept, ok := sweptArgs(sweep); ok {
			lines = append(lines, s.command(fixedArgs(sweep[0]), swept))
			continue
		}
		for _, r := range sweep {
			swept, _ := sweptArgs([]*replay.Run{r})
			lines = append(lines, s.command(fixedArgs(r), swept))
		}
	}
	if slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, " - ") }) {
		lines = slices.Insert(lines, 0, "# The log came from standard input. Put its file in the place of each lone -.")
	}
	return append(lines, s.command([]string{"report"}, s.Report))
}

func (s Script) traceCommands(trace replay.TraceInfo) []string {
	name := []string{"--name", trace.Name}
	switch {
	case trace.Inputs != nil:
		return []string{s.command(trace.Inputs, name)}
	case trace.Columns == nil: // no file was read, so the source is a generator's command
		return []string{s.command(strings.Fields(trace.Source), name)}
	}
	return []string{"# add the flags that this was imported with, such as --places", s.command([]string{"import", trace.Source}, name)}
}

// groupSweeps puts together the runs that differ only in settings that one command can sweep.
func groupSweeps(runs []*replay.Run) (sweeps [][]*replay.Run) {
	positions := map[string]int{}
	for _, r := range runs {
		key := strings.Join(fixedArgs(r), "\x00")
		if _, known := positions[key]; !known {
			positions[key] = len(sweeps)
			sweeps = append(sweeps, nil)
		}
		sweeps[positions[key]] = append(sweeps[positions[key]], r)
	}
	return sweeps
}

// fixedArgs returns the command for a run, without the settings that can be swept.
func fixedArgs(r *replay.Run) []string {
	args := slices.Concat([]string{"run"}, r.Inputs)
	add := func(flag string, value any) {
		if text := cell(value); text != "" {
			args = append(args, flag, text)
		}
	}
	scope := r.Scope
	add("--ground", scope.Ground)
	if scope.Model().IsStreet() {
		add("--speed", cmp.Or(cell(OrNull(scope.Speed)), "log"))
		if scope.Wait > 0 {
			add("--wait", flagValue(scope.Wait))
		}
		add("--notice", flagValue(scope.Notice))
		add("--reposition", scope.Reposition)
	} else if scope.Timed {
		args = append(args, "--timed")
	}
	switch {
	case scope.Scatter && scope.Wait == 0:
		args = append(args, "--scatter")
	case !scope.Scatter && scope.Wait > 0:
		args = append(args, "--no-scatter")
	}
	addTime := func(flag string, t *replay.Time) {
		if t != nil && !scope.OnClock {
			add(flag, t.String()+"Z")
		} else {
			add(flag, timeOrNull(t))
		}
	}
	addTime("--from", scope.From)
	addTime("--until", scope.Until)
	add("--limit", OrNull(scope.Limit))
	add("--cell", OrNull(scope.Cell))
	if r.Metric.Kind == replay.MST {
		add("--metric", r.Metric.Kind)
	}
	args = append(args, "--policy", strings.Join(r.Params.Policies, ","))
	if r.Params.Optima != replay.BothOptima {
		add("--optimum", r.Params.Optima)
	}
	if r.Params.Gap > 0 || r.Params.Optima != replay.NoOptimum && scope.DefaultGap(r.Rides) > 0 {
		add("--gap", strconv.FormatFloat(r.Params.Gap, 'f', -1, 64)+"%")
	}
	return args
}

// flagValue writes a length of time as one word, such as "10min".
func flagValue(t replay.Time) string { return strings.ReplaceAll(t.InWords(), " ", "") }

// sweptValues is a run's argument for each flag that takes a list, or "" if it needs none, and its seed.
type sweptValues struct {
	taxis, depth, alpha string
	seed                int64
}

func sweptValuesOf(r *replay.Run) sweptValues {
	v := sweptValues{taxis: strconv.Itoa(r.Params.Taxis), seed: r.Params.Seed, alpha: cell(OrNull(r.Params.Alpha))}
	if r.Params.Target != 0 {
		v.taxis = cell(r.Params.Target) + "%"
	}
	if r.Metric.Kind == replay.HST && r.Params.Alpha == 0 {
		v.depth = strconv.Itoa(r.Metric.Depth)
	}
	return v
}

// sweptArgs returns the flags for every combination of some runs' fleets, seeds and trees.
// It reports false if those combinations are not just the runs, or no flags can spell them.
func sweptArgs(runs []*replay.Run) (args []string, ok bool) {
	var taxis, depths, alphas []string
	var seeds []int64
	distinct := map[sweptValues]bool{}
	for _, r := range runs {
		v := sweptValuesOf(r)
		distinct[v] = true
		taxis = appendNew(taxis, v.taxis)
		seeds = appendNew(seeds, v.seed)
		depths = appendNew(depths, v.depth)
		alphas = appendNew(alphas, v.alpha)
	}
	firstSeed := slices.Min(seeds)
	consecutiveSeeds := slices.Max(seeds)-firstSeed == int64(len(seeds)-1)
	ok = consecutiveSeeds && len(distinct) == len(taxis)*len(seeds)*len(depths)*len(alphas)

	addList := func(flag string, values []string) {
		if !slices.Contains(values, "") {
			args = append(args, flag, strings.Join(values, ","))
		} else if len(values) > 1 { // some runs need the flag, and some must not have it
			ok = false
		}
	}
	addList("--taxis", taxis)
	args = append(args, "--seed="+cell(firstSeed)) // a negative one on its own would pass for a flag
	if len(seeds) > 1 {
		args = append(args, "--seeds", strconv.Itoa(len(seeds)))
	}
	addList("--depth", depths)
	addList("--alpha", alphas)
	return args, ok
}

func appendNew[T comparable](list []T, value T) []T {
	if slices.Contains(list, value) {
		return list
	}
	return append(list, value)
}

var plainWord = regexp.MustCompile(`^[\w.,:/=+@%-]+$`)

// command writes a command line of some lists of arguments, and the shared flags.
func (s Script) command(lists ...[]string) string {
	words := []string{"replay"}
	for _, arg := range withoutFalseFlags(append(slices.Concat(lists...), s.Shared...)) {
		if !plainWord.MatchString(arg) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}

// withoutFalseFlags keeps a name that begins with a hyphen from passing for a flag. It joins
// one that is a flag's value to that flag, and moves any other behind "--".
func withoutFalseFlags(args []string) (safe []string) {
	var names []string
	for _, arg := range args {
		last := len(safe) - 1
		switch {
		case len(arg) < 2 || arg[0] != '-' || arg[1] == '-':
			safe = append(safe, arg)
		case strings.HasPrefix(safe[last], "--") && !strings.Contains(safe[last], "="):
			safe[last] += "=" + arg
		default:
			names = append(names, arg)
		}
	}
	if names != nil {
		return slices.Concat(safe, []string{"--"}, names)
	}
	return safe
}
