package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// cleanUpTime is how long a signal waits for the run to remove its temporary file.
// It runs out only if the run is stuck, as in opening a named pipe that nobody reads.
const cleanUpTime = 2 * time.Second

// interrupted is the cause of a run that a signal ended.
type interrupted struct{ signal syscall.Signal }

func (e interrupted) Error() string { return e.signal.String() }

// cancelOnSignal turns the signals that ask a process to end into a cancellation,
// and a closed pipe into an ordinary write error.
func cancelOnSignal(cancel context.CancelCauseFunc) {
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		s := (<-signals).(syscall.Signal)
		cancel(interrupted{s})
		time.Sleep(cleanUpTime)
		dieOf(s)
	}()
}

// dieOf ends the process by the signal itself where it can, since that is what tells
// a shell to stop the loop or script around it.
func dieOf(s syscall.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second) // delivery is not immediate
	}
	os.Exit(128 + int(s))
}
