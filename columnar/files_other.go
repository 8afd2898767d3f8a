//go:build !windows

package columnar

import (
	"io/fs"
	"os"
)

// openDirect opens an output that is not replaced. Appending keeps what the shell has already written to a descriptor.
func openDirect(path string) (*os.File, error) { return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0) }

func replace(temporary, target string) error { return os.Rename(temporary, target) }

func checkWritable(path string, _ fs.FileInfo) error { return probeWriting(path) }

// explain has nothing to add to the system's own words.
func explain(err error) error { return err }
