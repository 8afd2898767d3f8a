package lanes

import (
	"io/fs"
	"os"
	"os/exec"
	"testing"
)

// The generator is a module of its own, which go test ./... would pass over.
func TestGenerator(t *testing.T) {
	const dir = "../../_generate"
	if _, err := os.Stat(dir); err != nil {
		t.Skip("a module fetched as a dependency comes without the generator")
	}
	// go test repeats a cached result unless something that the test itself looked at has changed.
	err := fs.WalkDir(os.DirFS(dir), ".", func(_ string, _ fs.DirEntry, err error) error { return err })
	if err != nil {
		t.Fatal(err)
	}
	if out, err := exec.CommandContext(t.Context(), "go", "test", "-C", dir, "./...").CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
