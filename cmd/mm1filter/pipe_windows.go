package main

import (
	"context"
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}

// cancelOnClosedPipe does nothing on Windows, where the next write finds the pipe closed.
func cancelOnClosedPipe(*os.File, context.CancelCauseFunc) {}
