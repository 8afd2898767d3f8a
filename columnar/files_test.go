package columnar

import (
	"io/fs"
	"testing"
)

// Taken for a device, such a file would be written in place, with no old file left after a failure.
func TestAFileInACloudFolderIsAFile(t *testing.T) {
	for mode, want := range map[fs.FileMode]bool{
		0o666:                             true,
		0o666 | fs.ModeIrregular:          true,
		fs.ModeDir | fs.ModeIrregular:     false,
		fs.ModeNamedPipe:                  false,
		fs.ModeDevice | fs.ModeCharDevice: false,
	} {
		if got := isFile(mode); got != want {
			t.Errorf("isFile(%v) is %v, want %v", mode, got, want)
		}
	}
}
