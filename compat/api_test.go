package compat

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// apiFile has a line for each thing that a Go program may rely on, as the api folder of Go itself does.
// Lines may be added, and none may go. apidiff would not serve: it reports a type that moves between
// an internal package and an exported one, and does not look inside an alias of an internal type.
const apiFile = "testdata/api.txt"

func TestAPI(t *testing.T) {
	if *recordAPIFrom != "" {
		writeText(t, apiFile, strings.Join(features(loadExported(t, *recordAPIFrom)), "\n")+"\n")
	}
	dependOnSources(t)
	current := features(loadExported(t, ".."))
	for _, feature := range lines(readText(t, apiFile)) {
		if !slices.Contains(current, feature) {
			t.Errorf("removed or changed: %s", feature)
		}
	}
}

// loadExported compiles the packages that another module can import, and reads their declarations.
func loadExported(t *testing.T, module string) []*types.Package {
	t.Helper()
	list := exec.Command("go", "list", "-export", "-f", "{{.ImportPath}} {{.Export}}", "./kernels", "./pipeline", "./columnar")
	list.Dir, list.Stderr = module, os.Stderr
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	compiled := map[string]string{}
	for _, line := range lines(string(out)) {
		path, file, _ := strings.Cut(line, " ")
		compiled[path] = file
	}
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(compiled[path])
	})
	var packages []*types.Package
	for path := range compiled {
		p, err := reader.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, p)
	}
	return packages
}

// features lists the exported declarations of the packages, sorted.
func features(packages []*types.Package) []string {
	var objects []types.Object
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				objects = append(objects, p.Scope().Lookup(name))
			}
		}
	}
	names := typeNames{}
	for _, object := range objects {
		if _, isType := object.(*types.TypeName); isType {
			// Of two names for one type, the declared one stands, so that adding an alias changes no line.
			named, ok := types.Unalias(object.Type()).(*types.Named)
			if ok && (names[named] == "" || named.Obj() == object) {
				names[named] = qualified(object)
			}
		}
	}
	found := map[string]bool{}
	for _, object := range objects {
		for _, feature := range names.features(object) {
			found[qualified(object)+feature] = true
		}
	}
	return slices.Sorted(maps.Keys(found))
}

func qualified(object types.Object) string {
	return object.Pkg().Name() + "." + object.Name()
}

// typeNames holds the name that a program uses for each type, wherever the type is declared.
type typeNames map[*types.Named]string

// features gives what follows the object's name in each of its lines.
func (names typeNames) features(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf(" const %s = %s", names.spell(object.Type()), object.Val().ExactString())}
	case *types.Var:
		return []string{" var " + names.spell(object.Type())}
	case *types.Func:
		return []string{" " + names.spell(object.Type())}
	}
	typ := object.Type()
	var all []string
	if fields, ok := typ.Underlying().(*types.Struct); ok {
		all = append(all, " type struct")
		for field := range fields.Fields() {
			if field.Exported() {
				all = append(all, fmt.Sprintf(".%s field %s", field.Name(), names.spell(field.Type())))
			}
		}
		if types.Comparable(typ) {
			all = append(all, " is comparable")
		}
	} else {
		// An interface is one line, since a new method breaks the program that implements it.
		all = append(all, " type "+names.spell(typ.Underlying()))
	}
	if !types.IsInterface(typ) {
		for receiver, set := range map[string]types.Type{"value": typ, "pointer": types.NewPointer(typ)} {
			for method := range types.NewMethodSet(set).Methods() {
				if m := method.Obj(); m.Exported() {
					all = append(all, fmt.Sprintf(".%s method of a %s %s", m.Name(), receiver, names.spell(m.Type())))
				}
			}
		}
	}
	return all
}

// spell writes a type without the names of parameters, which are no part of the API.
func (names typeNames) spell(typ types.Type) string {
	switch typ := types.Unalias(typ).(type) {
	case *types.Named:
		if name, ok := names[typ]; ok {
			return name
		}
	case *types.Pointer:
		return "*" + names.spell(typ.Elem())
	case *types.Slice:
		return "[]" + names.spell(typ.Elem())
	case *types.Map:
		return "map[" + names.spell(typ.Key()) + "]" + names.spell(typ.Elem())
	case *types.Signature:
		text := "func(" + names.spellAll(typ.Params()) + ")"
		if typ.Variadic() {
			text = "variadic " + text
		}
		if typ.Results().Len() > 0 {
			text += " (" + names.spellAll(typ.Results()) + ")"
		}
		return text
	case *types.Interface:
		var methods []string
		for method := range typ.Methods() {
			methods = append(methods, method.Name()+" "+names.spell(method.Type()))
		}
		return "interface{" + strings.Join(methods, "; ") + "}"
	}
	return types.Unalias(typ).String()
}

func (names typeNames) spellAll(tuple *types.Tuple) string {
	var all []string
	for variable := range tuple.Variables() {
		all = append(all, names.spell(variable.Type()))
	}
	return strings.Join(all, ", ")
}

func TestFeaturesTellBreaksFromAdditions(t *testing.T) {
	const released = `const C = 1; type I interface{ M(a int) }; type S struct{ A int }; func (S) M() {}; func F(s *S, n []int) {}`
	of := func(source string) []string {
		files := token.NewFileSet()
		file := must(parser.ParseFile(files, "", "package p; "+source, 0))
		return features([]*types.Package{must(new(types.Config).Check("p", files, []*ast.File{file}, nil))})
	}
	for _, change := range []struct {
		old, new string
		breaks   bool
	}{
		{"A int", "A, B int", false},
		{"a int", "b int", false},
		{"type S struct", "type S = s; type s struct", false},
		{"const C", "type R = S; const C", false},
		{"C = 1", "C = 2", true},
		{"M(a int)", "M(a int); N()", true},
		{"A int", "A int64", true},
		{"A int", "A int; b []int", true},
		{"(S) M", "(*S) M", true},
		{"n []int", "n ...int", true},
		{"func F", "func f", true},
	} {
		changed := of(strings.Replace(released, change.old, change.new, 1))
		breaks := slices.ContainsFunc(of(released), func(feature string) bool { return !slices.Contains(changed, feature) })
		if breaks != change.breaks {
			t.Errorf("%q to %q: breaks = %v", change.old, change.new, breaks)
		}
	}
}
