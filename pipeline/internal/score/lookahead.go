package score

import (
	"cmp"
	"context"
	"fmt"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/bind"
	"mm1filter/pipeline/internal/stream"
)

// maxAhead bounds the rows that wait in memory for a key's second row.
const maxAhead = 2_000_000

// A lookahead reads the starts of a schedule's batches, and keeps each from being scored until all its rows
// have a duration. The stream gives it one batch at a time, in order.
type lookahead struct {
	*scorer
	waiting []markedBatch
	rows    int  // in those
	failed  bool // an error came from scoring, so no later row may be written
}

type markedBatch struct {
	columnar.Batch
	marks []mark
	ready int // how many leading rows are known to have a duration
}

// stage is a stream.Stage that owns its batches.
func (l *lookahead) stage(ctx context.Context, batch columnar.Batch, emit stream.Emit) (stream.Result, error) {
	marks, err := l.readMarks(batch)
	if err != nil {
		batch.Release()
		return stream.Result{}, err
	}
	l.waiting, l.rows = append(l.waiting, markedBatch{Batch: batch, marks: marks}), l.rows+len(marks)
	for len(l.waiting) > 0 {
		b := &l.waiting[0]
		for b.ready < len(b.marks) && (l.Start.Step == bind.NoInput || b.marks[b.ready].rows > 1) {
			b.ready++
		}
		if b.ready < len(b.marks) {
			if l.failed = l.rows > maxAhead; l.failed {
				err = fmt.Errorf("%s: its key has no second row within the limit of %d rows: give a duration, as with --set duration=30m", b.Where(b.ready), maxAhead)
			}
			break
		}
		if err = l.scoreNext(ctx, emit); err != nil {
			break
		}
	}
	return stream.Result{}, err
}

// scoreNext hands the first waiting batch to the holder.
func (l *lookahead) scoreNext(ctx context.Context, emit stream.Emit) error {
	b := l.waiting[0]
	l.waiting[0] = markedBatch{}
	l.waiting, l.rows, l.marks = l.waiting[1:], l.rows-len(b.marks), b.marks
	result, err := l.scoreAndHold(ctx, b.Batch, emit)
	if err == nil {
		err = emit(result)
	}
	l.failed = err != nil
	return err
}

// flush is a stream.Work.Flush. The keys that still have one row will get no other.
func (l *lookahead) flush(ctx context.Context, emit stream.Emit, cause error) error {
	for len(l.waiting) > 0 && !l.failed {
		cause = cmp.Or(cause, l.scoreNext(ctx, emit))
	}
	return l.holder.flush(ctx, emit, cause)
}

// close frees whatever is still waiting.
func (l *lookahead) close() {
	for _, b := range l.waiting {
		b.Release()
	}
	l.waiting = nil
}
