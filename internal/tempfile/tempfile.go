// Package tempfile makes temporary files that cannot outlive the process.
package tempfile

import (
	"os"
	"runtime"
)

// Create returns a file that is gone once it is closed, or the process ends in any way.
func Create() (*os.File, error) {
	temp, err := os.CreateTemp("", "mm1filter-")
	if err != nil {
		return nil, err
	}
	if runtime.GOOS == "windows" { // where an open file cannot be removed
		const deleteOnClose = 0x04000000 // FILE_FLAG_DELETE_ON_CLOSE
		temp.Close()
		return os.OpenFile(temp.Name(), os.O_RDWR|deleteOnClose, 0)
	}
	if err := os.Remove(temp.Name()); err != nil {
		temp.Close()
		return nil, err
	}
	return temp, nil
}
