package stream

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/semaphore"
)

const (
	// memoryBudget is for the chunks that have been read and not yet written. The
	// collector's slack and the formats' buffer pools come on top of it. It is a
	// choice, not a measured optimum; docs/performance.md has the peaks that result.
	memoryBudget = 40 << 20
	// chunkOverhead is a chunk's input, and the copy of that in its output.
	chunkOverhead = 1 << 19
	// maxCost lets two chunks be in flight, however large they are.
	maxCost = memoryBudget / 2
)

// A window bounds the memory of the chunks in flight, however many cores there are.
// A chunk's size is known only once it is processed, so each is taken to cost what
// the largest recent one did: small ones are mixed in, and reuse large ones' buffers.
type window struct {
	room     *semaphore.Weighted
	minCost  int64 // keeps the number of chunks within what the workers can use
	peak     int64 // the largest recent cost; only release uses it
	estimate atomic.Int64
}

func newWindow(chunks int) *window {
	w := &window{room: semaphore.NewWeighted(memoryBudget), minCost: memoryBudget / int64(chunks)}
	w.estimate.Store(maxCost)
	return w
}

// reserve waits until there is room for a chunk, and returns the room it took.
func (w *window) reserve(ctx context.Context) (int64, error) {
	taken := w.estimate.Load()
	return taken, w.room.Acquire(ctx, taken)
}

// release gives back the room of a chunk that turned out to have the given cost.
func (w *window) release(taken, cost int64) {
	// The peak fades by 1/32 with each chunk, so that one large chunk does not narrow the window for good.
	w.peak = min(max(cost, w.peak-w.peak/32, w.minCost), maxCost)
	w.estimate.Store(w.peak)
	w.room.Release(taken)
}

// addCost estimates the bytes that a chunk takes between its reading and its writing,
// given the estimate for its earlier results, or 0 if there are none.
func addCost(earlier int64, result Result) int64 {
	const (
		perRow     = 64  // cell offsets and parsed parameters
		perMeasure = 32  // a float64 and its text
		perFault   = 512 // the message in its several forms
	)
	n := int64(result.Rows.Batch.Len())
	if n == 1 && result.Scored.Of <= 1 && !result.Held { // the record may be huge
		return maxCost
	}
	return max(earlier, chunkOverhead) + n*(perRow+perMeasure*int64(len(result.Rows.Numbers))) + perFault*result.BadRows
}
