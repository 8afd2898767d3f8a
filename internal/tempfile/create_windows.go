package tempfile

import (
	"crypto/rand"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// Variable is the environment variable that chooses the folder.
const Variable = "TMP"

// create leaves the removal to Windows, where an open file cannot lose its name.
func create() (*os.File, error) {
	name := filepath.Join(os.TempDir(), prefix+rand.Text())
	return os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
}
