package pipeline

import (
	"context"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"mm1filter/columnar"
)

const (
	// memoryBudget is for the chunks that have been read and not yet written. The
	// collector's slack and the formats' buffer pools come on top of it.
	memoryBudget = 40 << 20
	// maxCost lets two chunks be in flight, however large they are.
	maxCost = memoryBudget / 2
)

// A window bounds the memory of the chunks in flight, however many cores there are.
// A chunk's size is known only once it is processed, so each is taken to cost what
// the largest recent one did: small ones are mixed in, and reuse large ones' buffers.
type window struct {
	room     *semaphore.Weighted
	minCost  int64 // keeps the number of chunks within what the workers can use
	peak     int64 // the largest recent cost; only retire uses it
	estimate atomic.Int64
}

func newWindow(chunks int) *window {
	w := &window{room: semaphore.NewWeighted(memoryBudget), minCost: memoryBudget / int64(chunks)}
	w.estimate.Store(maxCost)
	return w
}

// admit waits until there is room for a chunk, and returns the room it took.
func (w *window) admit(ctx context.Context) (int64, error) {
	taken := w.estimate.Load()
	return taken, w.room.Acquire(ctx, taken)
}

// retire gives back the room of a chunk that turned out to have the given cost.
func (w *window) retire(taken, cost int64) {
	w.peak = min(max(cost, w.peak-w.peak/32, w.minCost), maxCost)
	w.estimate.Store(w.peak)
	w.room.Release(taken)
}

// costOf estimates the bytes that a chunk takes between its reading and its writing.
func costOf(rows columnar.Rows, counts tally) int64 {
	const (
		perChunk   = 1 << 19 // its input, and the copy of that in its output
		perRow     = 64      // cell offsets and parsed parameters
		perMeasure = 32      // a float64 and its text
		perFault   = 512     // the message in its several forms
	)
	n := int64(rows.Batch.Len())
	if n == 1 { // the record may be huge
		return maxCost
	}
	return perChunk + n*(perRow+perMeasure*int64(len(rows.Numbers))) + perFault*counts.bad.rows
}

// A stagePool lends out stages, the last returned first. There are thus only as many
// sets of scratch memory as the window lets be busy at once.
type stagePool struct {
	newStage func() stage
	mu       sync.Mutex
	idle     []stage
}

func (p *stagePool) get() stage {
	p.mu.Lock()
	defer p.mu.Unlock()
	last := len(p.idle) - 1
	if last < 0 {
		return p.newStage()
	}
	s := p.idle[last]
	p.idle = p.idle[:last]
	return s
}

func (p *stagePool) put(s stage) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, s)
}
