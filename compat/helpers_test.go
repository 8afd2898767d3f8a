package compat

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	// The command and the program are built apart from this test, which go test
	// would otherwise take from its cache after the packages have changed.
	_ "mm1filter/pipeline"
)

var (
	recordFrom    = flag.String("record", "", "record the commands' results from the `binary` at this absolute path")
	recordAPIFrom = flag.String("record-api", "", "record the exported Go API from the checkout in this `folder`")
)

// build compiles a main package and returns the path of its executable.
func build(t *testing.T, folder string) string {
	t.Helper()
	// Listing the sources ties go test's cached result to them.
	if _, err := os.ReadDir(folder); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "built.exe")
	if out, err := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", path, folder).CombinedOutput(); err != nil {
		t.Fatalf("building %s: %v\n%s", folder, err, out)
	}
	return path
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
