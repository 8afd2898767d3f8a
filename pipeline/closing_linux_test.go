package pipeline_test

import (
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"mm1filter/pipeline"
)

// Windows cannot rename an output over an input that is still open.
func TestInputsAreClosedOnceTheyAreScored(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // a collection would close a forgotten file
	folder, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"in.csv", "in.csv.gz", "in.parquet", "in.parquet.zst", "in.arrow", "in.arrows", "in.xlsx"} {
		path := filepath.Join(folder, name)
		if err := pipeline.RunGrid(t.Context(), []string{"lambda=0.5", "mu=1,-1", "t=1:50"}, path, nil); err != nil {
			t.Fatal(err)
		}
		for _, inputs := range [][]string{{path}, {path, path}} {
			for _, onError := range []string{"keep", "skip"} {
				if err := pipeline.Run(t.Context(), pipeline.Options{Inputs: inputs, OnError: onError, Stdout: io.Discard}); err != nil {
					t.Fatal(err)
				}
				if open := openUnder(t, folder); len(open) > 0 {
					t.Fatalf("%d of %s, with --on-error %s: %v is still open", len(inputs), name, onError, open)
				}
			}
		}
	}
}

func openUnder(t *testing.T, folder string) (open []string) {
	descriptors, err := os.ReadDir("/proc/self/fd")
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range descriptors {
		if path, _ := os.Readlink("/proc/self/fd/" + d.Name()); strings.HasPrefix(path, folder) {
			open = append(open, path)
		}
	}
	return open
}
