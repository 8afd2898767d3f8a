// Typecheck checks the module and all that it imports for each OS/ARCH given, from source.
// It takes seconds where a first compilation for a target takes a minute, but it neither
// assembles nor links.
//
//	go run .ci/typecheck.go darwin/arm64 windows/amd64
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// listed is a package as go list describes it.
type listed struct {
	ImportPath, Dir string
	Standard        bool
	GoFiles         []string
	ImportMap       map[string]string
}

type importer func(path string) *types.Package

func (find importer) Import(path string) (*types.Package, error) {
	if found := find(path); found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("go list did not give %s", path)
}

func main() {
	log.SetFlags(0)
	for _, target := range os.Args[1:] {
		if err := checkTarget(target); err != nil {
			log.Fatalf("%s: %v", target, err)
		}
	}
}

// checkTarget relies on go list to give each package after those that it imports.
func checkTarget(target string) error {
	goos, goarch, _ := strings.Cut(target, "/")
	list := exec.Command("go", "list", "-deps", "-json=ImportPath,Dir,Standard,GoFiles,ImportMap", "./...")
	list.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+goos, "GOARCH="+goarch)
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return err
	}
	files := token.NewFileSet()
	checked := map[string]*types.Package{"unsafe": types.Unsafe}
	for packages := json.NewDecoder(bytes.NewReader(output)); packages.More(); {
		var p listed
		if err := packages.Decode(&p); err != nil {
			return err
		}
		if p.ImportPath == "unsafe" {
			continue
		}
		syntax, err := parse(files, p)
		if err != nil {
			return err
		}
		config := types.Config{
			IgnoreFuncBodies: p.Standard,
			Sizes:            types.SizesFor("gc", goarch),
			Importer:         importer(func(path string) *types.Package { return checked[cmp.Or(p.ImportMap[path], path)] }),
		}
		if checked[p.ImportPath], err = config.Check(p.ImportPath, files, syntax, nil); err != nil {
			return err
		}
	}
	return nil
}

func parse(files *token.FileSet, p listed) ([]*ast.File, error) {
	var syntax []*ast.File
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(files, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		syntax = append(syntax, file)
	}
	return syntax, nil
}
