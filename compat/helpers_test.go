package compat

import (
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var (
	recordFrom    = flag.String("record", "", "record the commands' results from the `binary` at this absolute path")
	recordAPIFrom = flag.String("record-api", "", "record the exported Go API from the checkout in this `folder`")
)

// build compiles a main package and returns the path of its executable.
func build(t *testing.T, folder string) string {
	t.Helper()
	dependOnSources(t)
	path := filepath.Join(t.TempDir(), "built.exe")
	if out, err := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", path, folder).CombinedOutput(); err != nil {
		t.Fatalf("building %s: %v\n%s", folder, err, out)
	}
	return path
}

// dependOnSources lists the module's folders, which ties go test's cached result to their files.
// Importing the packages would not do, as the linker drops the code that the test does not call.
func dependOnSources(t *testing.T) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(".."), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func writeText(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}
