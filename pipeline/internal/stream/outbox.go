package stream

import (
	"context"
	"sync"

	"mm1filter/columnar"
)

// A delivery is encoded rows on their way to the writer, or only news of progress.
type delivery struct {
	block    columnar.Block // nil if there are no rows to write
	written  func()
	scored   Scored
	advances bool // whether scored is news
}

// An outbox passes a job's deliveries to the writer. Posting never blocks, so a
// job goes on while the writer is still busy with earlier ones.
type outbox struct {
	mu      sync.Mutex
	waiting []delivery
	closed  bool
	news    chan struct{} // holds a token if there may be something to take
}

func newOutbox() *outbox { return &outbox{news: make(chan struct{}, 1)} }

func (o *outbox) post(d delivery) { o.change(func() { o.waiting = append(o.waiting, d) }) }

// close posts the job's last delivery.
func (o *outbox) close(last delivery) {
	o.change(func() { o.waiting, o.closed = append(o.waiting, last), true })
}

func (o *outbox) change(apply func()) {
	o.mu.Lock()
	apply()
	o.mu.Unlock()
	select {
	case o.news <- struct{}{}:
	default:
	}
}

// drain calls use on each delivery as it comes, until the last.
func (o *outbox) drain(ctx context.Context, use func(delivery) error) error {
	for closed := false; !closed; {
		select {
		case <-o.news:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
		var taken []delivery
		o.mu.Lock()
		taken, o.waiting, closed = o.waiting, nil, o.closed
		o.mu.Unlock()
		for _, d := range taken {
			if err := use(d); err != nil {
				return err
			}
		}
	}
	return nil
}
