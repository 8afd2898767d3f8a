//go:build !windows

package tempfile

import "os"

// Variable is the environment variable that chooses the folder.
const Variable = "TMPDIR"

// create takes the file's name away at once.
func create() (*os.File, error) {
	temp, err := os.CreateTemp("", prefix)
	if err != nil {
		return nil, err
	}
	if err := os.Remove(temp.Name()); err != nil {
		temp.Close()
		return nil, err
	}
	return temp, nil
}
