package main

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// source is the type-checked package of formulas.
type source struct {
	files   *token.FileSet
	info    *types.Info
	funcs   map[types.Object]*ast.FuncDecl
	kernels []kernel
}

// A kernel is a function whose first parameter is the row to compute.
type kernel struct {
	*ast.FuncDecl
	params []*types.Var // the row included
}

func load(dir string) *source {
	src := &source{
		files: token.NewFileSet(),
		funcs: map[types.Object]*ast.FuncDecl{},
		info: &types.Info{
			Types:      map[ast.Expr]types.TypeAndValue{},
			Defs:       map[*ast.Ident]types.Object{},
			Uses:       map[*ast.Ident]types.Object{},
			Selections: map[*ast.SelectorExpr]*types.Selection{},
		},
	}
	var files []*ast.File
	for _, path := range must(filepath.Glob(filepath.Join(dir, "*.go"))) {
		if name := filepath.Base(path); !strings.HasPrefix(name, "tiers") && !strings.HasSuffix(name, "_test.go") {
			files = append(files, must(parser.ParseFile(src.files, path, nil, parser.ParseComments)))
		}
	}
	if build.Default.GOROOT == "" { // as in a binary built with -trimpath
		build.Default.GOROOT = strings.TrimSpace(string(must(exec.Command("go", "env", "GOROOT").Output())))
	}
	config := types.Config{Importer: importer.ForCompiler(src.files, "source", nil)}
	must(config.Check("lanes", src.files, files, src.info))
	for _, file := range files {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				src.add(f)
			}
		}
	}
	return src
}

func (src *source) add(f *ast.FuncDecl) {
	object := src.info.Defs[f.Name].(*types.Func)
	src.funcs[object] = f
	if f.Doc != nil && f.Doc.List[len(f.Doc.List)-1].Text == "//lanes:kernel" {
		src.kernels = append(src.kernels, kernel{f, slices.Collect(object.Signature().Params().Variables())})
	}
}

// A refusal is the panic by which a kernel is given up. assemble returns it as an error.
type refusal struct{ error }

// reject stops at a construct that is outside the subset of Go that lanes' doc comment describes.
func (src *source) reject(at ast.Node) {
	panic(refusal{fmt.Errorf("%s: cannot vectorize this %T", src.files.Position(at.Pos()), at)})
}

// signature is that of the kernel run over the rows from ≤ row < to.
func (k kernel) signature() string {
	list := []string{"from, to int"}
	for _, p := range k.params[1:] {
		list = append(list, fmt.Sprint(p.Name(), " ", types.TypeString(p.Type(), types.RelativeTo(p.Pkg()))))
	}
	return "(" + strings.Join(list, ", ") + ")"
}

// field is the kernel's name in a Tier.
func (k kernel) field() string {
	return strings.ToUpper(k.Name.Name[:1]) + k.Name.Name[1:]
}
