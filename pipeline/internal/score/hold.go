package score

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"mm1filter/columnar"
	"mm1filter/kernels"
	"mm1filter/pipeline/internal/bind"
	"mm1filter/pipeline/internal/stream"
)

// A holder keeps a schedule's rows from the output while their callers may still be waiting,
// and all the rows after those. The stream gives it one batch at a time, in order.
type holder struct {
	*Run
	batches []*heldBatch // in the input's order
	shelf   shelf
	writing chan struct{} // closed once the rows passed on last are written
	broken  bool          // rows were lost, so no later ones may be written
}

// An openRow is the place of an interval that is not yet final.
type openRow struct {
	interval int
	batch    *heldBatch
	row      int
}

// scoreAndHold is score, for measures that later rows can change. It is a stream.Stage that owns its batches.
func (s *scorer) scoreAndHold(ctx context.Context, batch columnar.Batch, emit stream.Emit) (stream.Result, error) {
	h, held := s.holder, newHeldBatch(batch, len(s.results))
	h.batches = append(h.batches, held)
	if err := h.makeRoom(); err != nil {
		return stream.Result{}, fmt.Errorf("%s: %w", h.waitingAt(), err)
	}
	s.outcomes, s.evaluation.scored = resize(s.outcomes, batch.Len()), s.record
	pass := func(part stream.Result) error {
		if part.Rows.Batch == nil {
			return nil
		}
		err := h.take(held, part, s.outcomes)
		if err == nil {
			err = h.release(ctx, emit)
		}
		h.broken = err != nil
		return err
	}
	last, err := s.score(ctx, batch, func(part stream.Result) error {
		return cmp.Or(pass(part), emit(stream.Result{Scored: part.Scored}))
	})
	err = cmp.Or(pass(last), err)
	return stream.Result{Scored: last.Scored, Held: err == nil}, err
}

// take copies the results of a batch's next part, and applies its rows' outcomes to the earlier rows.
func (h *holder) take(b *heldBatch, part stream.Result, outcomes []outcome) error {
	from := b.scored
	b.add(part.Rows)
	part.Written()
	for row := from; row < b.scored; row++ {
		if h.OnError != bind.SkipBadRows && b.drop != nil && b.drop[row] { // the run stops here
			break
		}
		o, backlog := outcomes[row], h.schedule.ofRow[row].backlog
		backlog.rows, b.open[row] = append(backlog.rows, openRow{o.interval, b, row}), true
		cause := pastFollowing
		if o.lost && len(o.settled) > 0 {
			cause = "its callers may still be waiting in the interval at " + b.input.Where(row) + ", which was not scored"
		}
		if err := h.settle(backlog, o.settled, o.final, cause); err != nil {
			return err
		}
		outcomes[row] = outcome{}
	}
	return nil
}

// pastFollowing is why a cell is unknown, if no later row is at fault.
const pastFollowing = "its callers could not be followed to the end of their wait"

// settle gives a queue's intervals before final their last values. The cause explains those that are unknown.
func (h *holder) settle(b *backlog, revisions []kernels.Revision, final int, cause string) error {
	search := func(interval int) (int, bool) {
		return slices.BinarySearchFunc(b.rows, interval, func(r openRow, interval int) int { return r.interval - interval })
	}
	for _, revision := range revisions {
		i, found := search(revision.Interval)
		if !found {
			return fmt.Errorf("interval %d of a queue changed after it was final: please report this", revision.Interval)
		}
		r := b.rows[i]
		if err := r.batch.set(r.row, h.resultOf(revision.Column), revision.Value); err != nil {
			return err
		}
		if revision.Unknown {
			r.batch.markUnknown(r.row, cause)
		}
	}
	n, _ := search(final)
	for _, r := range b.rows[:n] {
		r.batch.closeRow(r.row)
	}
	b.rows = slices.Delete(b.rows, 0, n)
	return nil
}

// resultOf returns a measure's place among the added columns.
func (h *holder) resultOf(measure int) int { return len(h.Layout.Numbers) - len(h.Measures) + measure }

// release passes on the leading rows that are final.
func (h *holder) release(ctx context.Context, emit stream.Emit) error {
	for len(h.batches) > 0 {
		b := h.batches[0]
		to := b.firstOpen()
		if to == b.sent && b.rows > 0 || len(b.open) > 0 && !h.readAsWritten() {
			return nil
		}
		if err := h.shelf.restore(b); err != nil {
			return err
		}
		if err := h.send(ctx, h.next(b, to), emit); err != nil || to < b.rows {
			return err
		}
		b.input.Release()
		h.batches[0], h.batches = nil, h.batches[1:]
	}
	return nil
}

// readAsWritten reports whether anybody can read the output before it is complete.
func (h *holder) readAsWritten() bool {
	return h.format == columnar.CSV || h.format == columnar.TSV || h.format == columnar.ArrowStream
}

// next returns a batch's unsent rows before to, and explains and counts those with unknown cells.
func (h *holder) next(b *heldBatch, to int) columnar.Rows {
	for row := b.sent; row < to && len(b.unknown) > 0; row++ {
		if cause, ok := b.unknown[row]; ok {
			h.total.unfollowed.addRow(func() string { return b.input.Where(row) + ": " + cause })
			if h.OnError == bind.KeepBadRows {
				b.setNote(row, cause)
			}
		}
	}
	return b.takeRows(to)
}

// send emits rows once the ones before are written, so that a long backlog is never all in memory.
func (h *holder) send(ctx context.Context, rows columnar.Rows, emit stream.Emit) error {
	if h.writing != nil {
		select {
		case <-h.writing:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	written := make(chan struct{})
	h.writing = written
	return emit(stream.Result{Rows: rows, Held: true, Written: func() { close(written) }})
}

// flush is a stream.Work.Flush. At the input's end, each queue's last servers stay on. If an error
// has cut the input short, nothing is known of what follows, so the cells that depend on it are empty.
func (h *holder) flush(ctx context.Context, emit stream.Emit, cause error) error {
	if h.broken {
		return cause
	}
	open := 0
	for _, q := range h.schedule.queues {
		if q.backlog == nil {
			continue
		}
		last := q.backlog.latest
		if cause != nil {
			last, open = h.blanks(q.backlog), open+len(q.backlog.rows)
		}
		if err := h.settle(q.backlog, last, math.MaxInt, pastFollowing); err != nil {
			return cmp.Or(cause, err)
		}
	}
	if err := h.release(ctx, emit); err != nil || open == 0 {
		return cmp.Or(cause, err)
	}
	if open == 1 {
		return fmt.Errorf("%w; 1 earlier row has empty cells, since its callers may still be waiting", cause)
	}
	return fmt.Errorf("%w; %d earlier rows have empty cells, since their callers may still be waiting", cause, open)
}

// blanks returns revisions that empty every cell of a backlog that is not yet final.
func (h *holder) blanks(b *backlog) (revisions []kernels.Revision) {
	for _, r := range b.rows {
		for column, m := range h.Measures {
			if isFollowed(m) {
				revisions = append(revisions, kernels.Revision{Interval: r.interval, Column: column, Value: math.NaN(), Unknown: h.OnError == bind.KeepBadRows})
			}
		}
	}
	return revisions
}

// makeRoom shelves the batch that has just stopped being one of the latest, unless it is next to be written.
func (h *holder) makeRoom() error {
	if i := len(h.batches) - 1 - batchesInMemory; i > 0 {
		return h.shelf.put(h.batches[i])
	}
	return nil
}

// waitingAt names the row that holds back the others.
func (h *holder) waitingAt() string {
	b := h.batches[0]
	if err := h.shelf.restore(b); err != nil {
		return "a schedule"
	}
	return b.input.Where(b.firstOpen())
}

// close frees whatever is still held.
func (h *holder) close() {
	for _, b := range h.batches {
		if b.input != nil {
			b.input.Release()
		} else {
			h.shelf.forget(b)
		}
	}
	h.batches = nil
}
