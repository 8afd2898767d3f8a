package stream

import (
	"context"
	"sync"
)

// A relay orders one short step of each batch, while the rest of their stages run side by side.
type relay struct {
	before <-chan struct{} // closed once the batch before has passed; nil for the first
	pass   func()
}

type relayKey struct{}

// newRelay returns a batch's relay, and what the next one waits for.
func newRelay(before <-chan struct{}) (*relay, <-chan struct{}) {
	passed := make(chan struct{})
	return &relay{before, sync.OnceFunc(func() { close(passed) })}, passed
}

// InTurn runs step once the batch before has run its own, or has ended without one. ctx is the one that a [Stage] was given.
func InTurn(ctx context.Context, step func()) error {
	if r, ok := ctx.Value(relayKey{}).(*relay); ok {
		defer r.pass()
		if r.before != nil {
			select {
			case <-r.before:
			case <-ctx.Done():
				return context.Cause(ctx)
			}
		}
	}
	step()
	return nil
}
