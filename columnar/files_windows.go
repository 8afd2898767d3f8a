package columnar

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"time"

	"golang.org/x/sys/windows"
)

const (
	// renamePatience is how long a rename is tried again, since a virus scanner or an indexer may hold
	// a new file for a moment. Abort waits for it, so it is less than the time that Ctrl-C allows.
	renamePatience = time.Second
	renamePause    = 20 * time.Millisecond

	heldOpen = "another program, such as Excel, has it open"
)

// openDirect opens an output that is not replaced. Go converts UTF-8 for a console only if it may also read it.
func openDirect(path string) (*os.File, error) {
	if strings.EqualFold(path, "CON") {
		return os.OpenFile("CONOUT$", os.O_RDWR, 0)
	}
	return os.OpenFile(path, os.O_WRONLY, 0)
}

// replace renames a file, which Windows refuses while either name is open.
func replace(temporary, target string) error {
	for deadline := time.Now().Add(renamePatience); ; time.Sleep(renamePause) {
		err := os.Rename(temporary, target)
		denied := errors.Is(err, windows.ERROR_ACCESS_DENIED)
		switch {
		case !denied && !errors.Is(err, windows.ERROR_SHARING_VIOLATION):
			return err
		case time.Now().Before(deadline):
		case denied:
			return explained{heldOpen + ", or you may not replace it: close it there, or name another file", windows.ERROR_ACCESS_DENIED}
		default:
			return err
		}
	}
}

// checkWritable names the read-only attribute, for which Windows would only say that access is denied.
func checkWritable(path string, info fs.FileInfo) error {
	if info.Mode().Perm()&0o200 == 0 {
		return explained{"it is read-only: clear that in its properties, or name another file", windows.ERROR_ACCESS_DENIED}
	}
	return probeWriting(path)
}

// explain says what to do about a file that is in use.
func explain(err error) error {
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return explained{heldOpen + ": close it there, and run again", err}
	}
	return err
}

// explained is a system's error in other words.
type explained struct {
	text  string
	cause error
}

func (e explained) Error() string { return e.text }
func (e explained) Unwrap() error { return e.cause }
