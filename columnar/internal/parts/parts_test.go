package parts

import (
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
)

func TestListLeavesOutTheFilesOfExplorer(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, fstest.MapFS{"Desktop.ini": {}, "a=1/Thumbs.db": {}, "a=1/part-0": {}}); err != nil {
		t.Fatal(err)
	}
	if got, err := List(folder); err != nil || len(got) != 1 || got[0].Path != filepath.Join(folder, "a=1", "part-0") {
		t.Errorf("got %v, %v; want part-0 alone", got, err)
	}
}
