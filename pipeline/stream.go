package pipeline

import (
	"cmp"
	"context"
	"io"
	"sync"

	"mm1filter/columnar"
)

// maxInFlight bounds the chunks that have been read and not yet written, and so
// the memory in use, however many cores there are.
const maxInFlight = 32

// A stage adds columns to a batch. What it returns lasts until its next call. With
// an error it may also return rows, which are written before the run ends.
type stage func(columnar.Batch) (columnar.Rows, tally, error)

// A job is one chunk on its way through the stream.
type job struct {
	chunk columnar.Chunk
	done  chan struct{} // closed once the fields below are set
	block columnar.Block
	tally tally
	err   error // ends the run after block, if there is one, is written
}

// stream is the whole pipeline: one reader, workers that each have their own stage,
// and a writer that takes the jobs in the order they were read. An error travels in
// its job, so the one reported is the earliest in the input, whatever the timing.
//
// It returns without waiting for the reader, which may be stuck on an idle pipe.
func stream(ctx context.Context, src columnar.Source, sink columnar.Sink, newStage func() stage, threads int) (tally, error) {
	threads = min(threads, maxInFlight)
	inFlight := min(2*threads+2, maxInFlight)
	todo := make(chan *job, inFlight)
	ordered := make(chan *job, inFlight-2) // the reader and the writer each hold one more

	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	go read(ctx, src, todo, ordered)
	for range threads {
		workers.Go(func() { work(ctx, todo, newStage(), sink) })
	}
	return write(ctx, ordered, sink)
}

func read(ctx context.Context, src columnar.Source, todo, ordered chan<- *job) {
	for ctx.Err() == nil {
		chunk, err := src.Next()
		j := &job{chunk: chunk, err: err, done: make(chan struct{})}
		select {
		case ordered <- j:
		case <-ctx.Done():
			return
		}
		if err != nil {
			close(j.done)
			return
		}
		todo <- j // has room for every job in flight
	}
}

func work(ctx context.Context, todo <-chan *job, addColumns stage, sink columnar.Sink) {
	for ctx.Err() == nil {
		select {
		case j := <-todo:
			j.process(addColumns, sink)
		case <-ctx.Done():
		}
	}
}

func (j *job) process(addColumns stage, sink columnar.Sink) {
	defer close(j.done)
	batch, decodeErr := j.chunk.Decode()
	if batch == nil {
		j.err = decodeErr
		return
	}
	defer batch.Release()
	rows, counts, rowErr := addColumns(batch)
	if rows.Batch != nil {
		block, err := sink.Encode(rows)
		if err != nil {
			j.err = err
			return
		}
		j.block, j.tally = block, counts
	}
	j.err = cmp.Or(rowErr, decodeErr) // the batch holds only rows before a decoding fault
}

func write(ctx context.Context, ordered <-chan *job, sink columnar.Sink) (tally, error) {
	var total tally
	for {
		j, err := nextDone(ctx, ordered)
		if err != nil {
			return total, err
		}
		if j.block != nil {
			if err := sink.Write(j.block); err != nil {
				return total, err
			}
		}
		total.add(j.tally)
		if j.err == io.EOF && j.chunk == nil {
			return total, nil
		}
		if j.err != nil {
			return total, j.err
		}
	}
}

// nextDone waits until the next job in order has been processed.
func nextDone(ctx context.Context, ordered <-chan *job) (*job, error) {
	select {
	case j := <-ordered:
		select {
		case <-j.done:
			return j, nil
		case <-ctx.Done():
		}
	case <-ctx.Done():
	}
	return nil, context.Cause(ctx)
}
