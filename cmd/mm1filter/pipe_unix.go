//go:build unix

package main

import (
	"context"
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func isClosedPipe(err error) bool { return errors.Is(err, unix.EPIPE) }

// cancelOnClosedPipe ends the run when out's reader leaves. Waiting for a write to
// fail is not enough: with idle input, as from tail -f, there may never be another.
func cancelOnClosedPipe(out *os.File, cancel context.CancelCauseFunc) {
	if info, err := out.Stat(); err != nil || info.Mode()&os.ModeNamedPipe == 0 {
		return
	}
	watched := []unix.PollFd{{Fd: int32(out.Fd())}} // errors are reported unasked
	go func() {
		_, err := unix.Poll(watched, -1)
		for err == unix.EINTR {
			_, err = unix.Poll(watched, -1)
		}
		if err == nil && watched[0].Revents&(unix.POLLERR|unix.POLLHUP) != 0 {
			cancel(unix.EPIPE)
		}
	}()
}
