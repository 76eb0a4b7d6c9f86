package reports

import (
	"regexp"
	"slices"
	"strings"

	"example.com/replay"
)

var plainWord = regexp.MustCompile(`^[\w.,:/=+@%-]+$`)

// command writes a command line for a POSIX shell.
func (o Origin) command(args ...string) string {
	words := []string{"replay"}
	for _, arg := range withoutFalseFlags(slices.Concat(args, o.Shared)) {
		if !plainWord.MatchString(arg) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}

// withoutFalseFlags keeps a name that begins with a hyphen from passing for a flag.
func withoutFalseFlags(args []string) (safe []string) {
	var names []string
	for _, arg := range args {
		switch last := len(safe) - 1; {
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

// commands returns those that make the traces, the runs and then the page.
func (o Origin) commands(runs []*replay.Run) (lines []string) {
	for _, trace := range o.Traces {
		byName := func(r *replay.Run) bool {
			return r.Trace == trace.Name && len(r.Inputs) > 0 && r.Inputs[0] == trace.Name
		}
		switch {
		case !slices.ContainsFunc(runs, byName):
		case trace.Inputs != nil:
			lines = append(lines, o.command(slices.Concat(trace.Inputs, []string{"--name", trace.Name})...))
		case trace.Columns == nil: // no file was read, so the source is a generator's command
			lines = append(lines, o.command(append(strings.Fields(trace.Source), "--name", trace.Name)...))
		default:
			lines = append(lines, "# add the flags that this was imported with, such as --places", o.command("import", trace.Source, "--name", trace.Name))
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

// sweep is runs that differ only in settings that one command can sweep.
type sweep struct {
	args []string
	runs []*replay.Run
}

// argumentOf returns what follows the setting's flag for a run, or nil if the
// run needs no flag.
func (s setting) argumentOf(r *replay.Run) any {
	get := s.value
	if s.argument != nil {
		get = s.argument
	}
	if argument := plain(get(r)); s.flag != "" && argument != false {
		return argument
	}
	return nil
}

// fixedArgs returns the command for a run, without the settings that can be swept.
func fixedArgs(r *replay.Run) []string {
	args := slices.Concat([]string{"run"}, r.Inputs)
	for _, s := range settings {
		switch argument := s.argumentOf(r); {
		case argument == nil || s.swept != nil:
		case argument == true:
			args = append(args, s.flag)
		default:
			args = append(args, s.flag, field(argument))
		}
	}
	return args
}

// crossProduct returns the arguments for every combination of the runs' swept
// settings, and reports whether those combinations are just the runs.
func (w *sweep) crossProduct() (args []string, whole bool) {
	args = slices.Clone(w.args)
	combinations := 1
	choices := make([]string, len(w.runs)) // the swept values of each run
	for _, s := range settings {
		if s.swept == nil {
			continue
		}
		var values []any
		for i, r := range w.runs {
			value := s.argumentOf(r)
			choices[i] += " " + field(value)
			if !slices.Contains(values, value) {
				values = append(values, value)
			}
		}
		if len(values) == 1 && values[0] == nil {
			continue
		}
		spelled, ok := s.swept(s.flag, values)
		if !ok {
			return nil, false
		}
		args = append(args, spelled...)
		combinations *= len(values)
	}
	slices.Sort(choices)
	return args, len(slices.Compact(choices)) == combinations
}

func asList(flag string, values []any) ([]string, bool) {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = field(v)
	}
	return []string{flag, strings.Join(texts, ",")}, !slices.Contains(values, nil)
}

// asSeeds spells seeds as the first and a count, which needs them to be consecutive.
func asSeeds(flag string, values []any) ([]string, bool) {
	seeds := make([]int64, len(values))
	for i, v := range values {
		seeds[i] = v.(int64)
	}
	first, last := slices.Min(seeds), slices.Max(seeds)
	args := []string{flag + "=" + field(first)} // a negative one would pass for a flag
	if len(seeds) > 1 {
		args = append(args, "--seeds", field(len(seeds)))
	}
	return args, last-first == int64(len(seeds)-1)
}
