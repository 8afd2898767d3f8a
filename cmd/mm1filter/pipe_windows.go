package main

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

func isClosedPipe(err error) bool {
	if errors.Is(err, windows.ERROR_PIPE_NOT_CONNECTED) { // from a read, it means that input was lost
		e, ok := errors.AsType[*fs.PathError](err)
		return ok && e.Op == "write"
	}
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}

// cancelOnClosedPipe does nothing on Windows, where the next write finds the pipe closed.
func cancelOnClosedPipe(*os.File, context.CancelCauseFunc) {}
