package main

import (
	"encoding/csv"
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

var release = flag.String("release", "", "write all that programs may depend on to this file")

// testdata/release*.txt lists, a line each, all that a program could depend on
// in a release. None of those lines may go or change.
func TestReleasesStillHold(t *testing.T) {
	now := slices.Concat(goNames(t), commandLine(t), outputFields(t))
	slices.Sort(now)
	now = slices.Compact(now)
	if *release != "" {
		if err := os.WriteFile(*release, []byte(strings.Join(now, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	paths, _ := filepath.Glob("testdata/release*.txt")
	if len(paths) == 0 {
		t.Fatal("no release is kept")
	}
	for _, path := range paths {
		for line := range strings.Lines(readFile(t, path)) {
			if !slices.Contains(now, strings.TrimSpace(line)) {
				t.Errorf("%s promised, and this build lacks: %s", path, line)
			}
		}
	}
}

// goNames describes the exported names of every package that others can import.
func goNames(t *testing.T) (lines []string) {
	t.Helper()
	const module = "example.com/replay"
	listing, err := exec.CommandContext(t.Context(), installed(t, "go"), "list", "-export", "-f", "{{.ImportPath}}={{.Export}}", module+"/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	compiled := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), "=")
		compiled[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for path := range compiled {
		if strings.Contains(path, "/internal/") || strings.Contains(path, "/cmd/") {
			continue
		}
		pkg, err := packages.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				for _, fact := range describe(object) {
					lines = append(lines, "go ."+strings.TrimPrefix(path, module)+" "+name+" "+fact)
				}
			}
		}
	}
	return lines
}

func describe(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{"const " + typeText(object.Type()) + " = " + object.Val().ExactString()}
	case *types.TypeName:
		return describeType(object.Type())
	}
	return []string{typeText(object.Type())}
}

func describeType(named types.Type) (facts []string) {
	if types.Comparable(named) {
		facts = append(facts, "is comparable")
	}
	switch underlying := named.Underlying().(type) {
	case *types.Struct:
		facts = append(facts, "is a struct")
		for field := range underlying.Fields() {
			if field.Exported() {
				facts = append(facts, "field "+field.Name()+" "+typeText(field.Type()))
			}
		}
	case *types.Interface: // one more method would break those who implement it
		facts = append(facts, fmt.Sprintf("is an interface of %d", underlying.NumMethods()))
	default:
		facts = append(facts, "is "+typeText(underlying))
	}
	for label, receiver := range map[string]types.Type{"method ": named, "pointer method ": types.NewPointer(named)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				facts = append(facts, label+method.Obj().Name()+" "+typeText(method.Type()))
			}
		}
	}
	return facts
}

// typeText leaves out the names of a function's parameters, which may change.
func typeText(of types.Type) string {
	if signature, ok := of.(*types.Signature); ok {
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			var list []*types.Var
			for v := range tuple.Variables() {
				list = append(list, types.NewParam(token.NoPos, nil, "", v.Type()))
			}
			return types.NewTuple(list...)
		}
		of = types.NewSignatureType(nil, nil, nil, unnamed(signature.Params()), unnamed(signature.Results()), signature.Variadic())
	}
	return types.TypeString(of, (*types.Package).Name)
}

// commandLine lists the commands, their flags, and the words that those take.
func commandLine(t *testing.T) []string {
	t.Helper()
	parser, err := newParser(&cli{})
	if err != nil {
		t.Fatal(err)
	}
	lines := []string{fmt.Sprint("exit codes ", exitOK, exitFailure, exitUsage, exitInterrupted)}
	add := func(line string, value *kong.Value) {
		lines = append(lines, line)
		for _, word := range value.EnumSlice() {
			lines = append(lines, strings.TrimSpace(line+" "+word))
		}
	}
	for _, command := range parser.Model.Children {
		for i, argument := range command.Positional {
			add(fmt.Sprintf("command %s argument %d", command.Name, i+1), argument)
		}
		for _, f := range slices.Concat(parser.Model.Flags, command.Flags) {
			add("command "+command.Name+" --"+f.Name, f.Value)
		}
	}
	return lines
}

// outputFields lists the JSON fields with their types, and the CSV columns with
// their positions, of every command.
func outputFields(t *testing.T) (lines []string) {
	t.Helper()
	asJSON, asCSV := newWorkspace(t), newWorkspace(t)
	log := asJSON.file("log.csv", "from,to,pickup_time,dropoff_time,km\na,b,2024-03-04 08:00,2024-03-04 08:10,2\nb,,2024-03-04 08:01,,\n")
	out := asJSON.path("out")
	columns := func(of, text string) {
		header, _ := csv.NewReader(strings.NewReader(text)).Read()
		for i, name := range header {
			lines = append(lines, fmt.Sprintf("csv %s %02d %s", of, i+1, name))
		}
	}
	for _, line := range []string{
		"generate city --rides 20", "import " + log + " --rejects " + asJSON.path("rejects.csv"), "run city --taxis 2",
		"run city --timed --from 2024-03-04 --until 2024-03-05 --limit 15 --cell 200 --alpha 3", "report", "list", "show city", "show log",
		"policies", "bounds", "certify 1 --explain", "export 2 --dir " + out,
		"run city --wait 20min --taxis 80% --policy soonest --gap 1%", "report 3 --by hour,place", "report 3 --by weekday",
		"ratio --taxis 2 --tree " + filepath.Join(repository, "examples", "tree.csv"), "remove city",
	} {
		command := words(line)[0]
		if strings.Contains(line, "--by") {
			command += " --by"
		}
		var value any
		asJSON.json(&value, words(line)...)
		lines = append(lines, jsonFields("json "+command+" ", value)...)
		columns(command, asCSV.ok(words(line+" --format csv")...))
	}
	files, _ := filepath.Glob(filepath.Join(out, "*.csv"))
	for _, file := range append(files, asJSON.path("rejects.csv")) {
		columns(filepath.Base(file), readFile(t, file))
	}
	return lines
}

func jsonFields(path string, value any) []string {
	lines := []string{strings.TrimSpace(path)}
	switch value := value.(type) {
	case nil:
	case map[string]any:
		for name, member := range value {
			lines = append(lines, jsonFields(path+"."+name, member)...)
		}
	case []any:
		for _, item := range value {
			lines = append(lines, jsonFields(path+"[]", item)...)
		}
	default:
		lines = append(lines, fmt.Sprintf("%s %T", path, value))
	}
	return lines
}
