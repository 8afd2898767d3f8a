// Package stream moves a table from a source to a sink: on all cores, in order and in
// bounded memory. It knows nothing of queues; a [Stage] supplies the added columns.
package stream

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"sync"

	"mm1filter/columnar"
)

// MaxWorkers caps the threads. Each chunk in flight takes at least chunkOverhead
// of memoryBudget, so more workers than this would never have a chunk to work on.
const MaxWorkers = 128

// A Stage adds columns to a batch. What it returns lasts until its next call. With
// an error it may also return rows, which are written before the run ends.
// A slow stage emits its leading rows as they are ready, and returns only the rest.
type Stage func(context.Context, columnar.Batch, Emit) (Result, error)

// Emit passes on the next rows of a batch, whose memory is free for reuse once it returns.
// A Result without rows only tells of progress.
type Emit func(Result) error

// Scored says how many of a batch's rows are finished.
type Scored struct{ Rows, Of int }

// A Result is what a [Stage] makes of a batch, or of a part of one.
type Result struct {
	Rows    columnar.Rows
	BadRows int64 // how many rows have an error message, which takes memory
	Scored  Scored
	// Held says that the stage writes a batch's rows apart from telling of its progress. See [Work.Flush].
	// Such a Result has either rows, of any batch, or the news that its own batch is scored.
	Held bool
	// Written, if not nil, is called once the rows are written: from one goroutine, in the input's order.
	Written func()
}

// Work says how a stream adds columns.
type Work struct {
	NewStage func() Stage // called for each stage that is in use at once
	InOrder  bool         // the stages must see one batch at a time, in the input's order
	Threads  int
	Advanced func(Scored) // if not nil, is told of each Result once it is written, in the input's order
	// Flush, if not nil, lets stages that work InOrder hold rows back. They then own the batches that they are given.
	// It is called after the last stage, with the error that cut the input short if one did. It emits
	// the rows that are still held, and returns the run's error.
	Flush func(ctx context.Context, emit Emit, cause error) error
}

// A job is one chunk on its way through the stream.
type job struct {
	chunk columnar.Chunk
	room  int64 // the bytes reserved for it in the window
	// With Work.InOrder, a job waits for turn to close, runs its stage, and closes scored,
	// which is the next job's turn.
	turn, scored chan struct{}
	out          *outbox // closed once the fields below are set
	relay        *relay
	cost         int64
	err          error // ends the run after the deliveries are written
}

// Run is the whole pipeline: one reader, workers that decode, score and encode,
// and a writer that takes the jobs in the order they were read. An error travels in
// its job, so the one reported is the earliest in the input, whatever the timing.
//
// It returns without waiting for the reader, which may be stuck on an idle pipe.
func Run(ctx context.Context, src columnar.Source, sink columnar.Sink, how Work) error {
	threads := min(how.Threads, MaxWorkers)
	inFlight := 2*threads + 2 // one in work and one waiting for each worker, one being read, one being written
	win, stages := newWindow(inFlight), &stagePool{newStage: how.NewStage}
	todo, ordered := make(chan *job, inFlight), make(chan *job, inFlight)

	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	go read(ctx, src, win, how.InOrder, todo, ordered)
	for range threads {
		workers.Go(func() { work(ctx, todo, stages, sink, how.Flush != nil) })
	}
	return write(ctx, ordered, win, sink, how)
}

// read makes a job of each chunk, for the workers (todo) and for the writer (ordered).
// It never blocks on those channels, which have room for all that the window lets in.
func read(ctx context.Context, src columnar.Source, win *window, inOrder bool, todo, ordered chan<- *job) {
	var turn chan struct{}
	var passed <-chan struct{}
	for {
		room, err := win.reserve(ctx)
		if err != nil {
			return
		}
		chunk, err := src.Next()
		j := &job{chunk: chunk, room: room, err: err, out: newOutbox()}
		j.relay, passed = newRelay(passed)
		if inOrder {
			j.turn, j.scored = turn, make(chan struct{})
			turn = j.scored
		}
		ordered <- j
		if err != nil {
			j.out.close(delivery{})
			return
		}
		todo <- j
	}
}

// work processes jobs until ctx ends.
func work(ctx context.Context, todo <-chan *job, stages *stagePool, sink columnar.Sink, holds bool) {
	for ctx.Err() == nil {
		select {
		case j := <-todo:
			s := stages.get()
			last := j.process(ctx, s, sink, holds)
			stages.put(s)
			j.out.close(last)
			// The writer may now be waiting for this thread. Letting it in frees the block while the
			// cache still holds it, and has the reader refill the queue before it runs dry.
			runtime.Gosched()
		case <-ctx.Done():
		}
	}
}

// process decodes the job's chunk, adds the columns and encodes the rows. It returns the last delivery.
func (j *job) process(ctx context.Context, addColumns Stage, sink columnar.Sink, holds bool) (last delivery) {
	defer j.relay.pass()
	ctx = context.WithValue(ctx, relayKey{}, j.relay)
	batch, decodeErr := j.chunk.Decode()
	owned := batch != nil
	defer func() {
		if owned {
			batch.Release()
		}
	}()
	if j.turn != nil {
		select {
		case <-j.turn:
		case <-ctx.Done():
			j.err = context.Cause(ctx)
			return last
		}
	}
	var (
		result Result
		rowErr error
	)
	if batch != nil {
		owned = !holds
		result, rowErr = addColumns(ctx, batch, func(part Result) error {
			d, err := j.encode(part, sink)
			if err == nil {
				j.out.post(d)
			}
			return err
		})
	}
	if j.scored != nil && rowErr == nil && decodeErr == nil { // an error ends the run, so no later job needs a turn
		close(j.scored)
	}
	last, err := j.encode(result, sink)
	j.err = cmp.Or(err, rowErr, decodeErr) // the batch holds only rows before a decoding fault
	return last
}

// encode turns a result into a delivery, and counts its memory.
func (j *job) encode(result Result, sink columnar.Sink) (delivery, error) {
	if result.Rows.Batch == nil {
		return delivery{scored: result.Scored, advances: result.Held || result.Scored.Rows < result.Scored.Of}, nil
	}
	block, err := sink.Encode(result.Rows)
	if err != nil {
		return delivery{}, err
	}
	j.cost = addCost(j.cost, result)
	return delivery{block, result.Written, result.Scored, !result.Held}, nil
}

// write takes the jobs in the order they were read, until the input ends or one has an error.
func write(ctx context.Context, ordered <-chan *job, win *window, sink columnar.Sink, how Work) error {
	deliver := func(d delivery) error {
		if d.block != nil {
			if err := sink.Write(d.block); err != nil {
				return err
			}
		}
		if d.written != nil {
			d.written()
		}
		if how.Advanced != nil && d.advances {
			how.Advanced(d.scored)
		}
		return nil
	}
	for {
		var j *job
		select {
		case j = <-ordered:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
		if err := j.out.drain(ctx, deliver); err != nil {
			return err
		}
		win.release(j.room, j.cost)
		if j.err == nil {
			continue
		}
		cause := j.err
		if cause == io.EOF && j.chunk == nil {
			cause = nil
		}
		if how.Flush == nil || ctx.Err() != nil {
			return cmp.Or(cause, context.Cause(ctx))
		}
		return how.Flush(ctx, func(held Result) error {
			d, err := j.encode(held, sink)
			if err != nil {
				return err
			}
			return cmp.Or(deliver(d), context.Cause(ctx))
		}, cause)
	}
}
