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
type Stage func(columnar.Batch) (Result, error)

// A Result is what a [Stage] makes of a batch.
type Result struct {
	Rows    columnar.Rows
	BadRows int64 // how many rows have an error message, which takes memory
	// Written, if not nil, is called once the rows are written: from one goroutine, in the input's order.
	Written func()
}

// Work says how a stream adds columns.
type Work struct {
	NewStage func() Stage // called for each stage that is in use at once
	InOrder  bool         // the stages must see one batch at a time, in the input's order
	Threads  int
}

// A job is one chunk on its way through the stream.
type job struct {
	chunk columnar.Chunk
	room  int64 // the bytes reserved for it in the window
	// With Work.InOrder, a job waits for turn to close, runs its stage, and closes scored,
	// which is the next job's turn.
	turn, scored chan struct{}
	done         chan struct{} // closed once the fields below are set
	block        columnar.Block
	written      func()
	cost         int64
	err          error // ends the run after block, if there is one, is written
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
		workers.Go(func() { work(ctx, todo, stages, sink) })
	}
	return write(ctx, ordered, win, sink)
}

// read makes a job of each chunk, for the workers (todo) and for the writer (ordered).
// It never blocks on those channels, which have room for all that the window lets in.
func read(ctx context.Context, src columnar.Source, win *window, inOrder bool, todo, ordered chan<- *job) {
	var turn chan struct{}
	for {
		room, err := win.reserve(ctx)
		if err != nil {
			return
		}
		chunk, err := src.Next()
		j := &job{chunk: chunk, room: room, err: err, done: make(chan struct{})}
		if inOrder {
			j.turn, j.scored = turn, make(chan struct{})
			turn = j.scored
		}
		ordered <- j
		if err != nil {
			close(j.done)
			return
		}
		todo <- j
	}
}

// work processes jobs until ctx ends.
func work(ctx context.Context, todo <-chan *job, stages *stagePool, sink columnar.Sink) {
	for ctx.Err() == nil {
		select {
		case j := <-todo:
			s := stages.get()
			j.process(ctx, s, sink)
			stages.put(s)
			close(j.done)
			// The writer may now be waiting for this thread. Letting it in frees the block while the
			// cache still holds it, and has the reader refill the queue before it runs dry.
			runtime.Gosched()
		case <-ctx.Done():
		}
	}
}

// process decodes the job's chunk, adds the columns and encodes the rows.
func (j *job) process(ctx context.Context, addColumns Stage, sink columnar.Sink) {
	batch, decodeErr := j.chunk.Decode()
	if batch != nil {
		defer batch.Release()
	}
	if j.turn != nil {
		select {
		case <-j.turn:
		case <-ctx.Done():
			j.err = context.Cause(ctx)
			return
		}
	}
	var (
		result Result
		rowErr error
	)
	if batch != nil {
		result, rowErr = addColumns(batch)
	}
	if j.scored != nil && rowErr == nil && decodeErr == nil { // an error ends the run, so no later job needs a turn
		close(j.scored)
	}
	if result.Rows.Batch != nil {
		block, err := sink.Encode(result.Rows)
		if err != nil {
			j.err = err
			return
		}
		j.block, j.written, j.cost = block, result.Written, costOf(result)
	}
	j.err = cmp.Or(rowErr, decodeErr) // the batch holds only rows before a decoding fault
}

// write takes the jobs in the order they were read, until the input ends or one has an error.
func write(ctx context.Context, ordered <-chan *job, win *window, sink columnar.Sink) error {
	for {
		j, err := nextDone(ctx, ordered)
		if err != nil {
			return err
		}
		if j.block != nil {
			if err := sink.Write(j.block); err != nil {
				return err
			}
		}
		win.release(j.room, j.cost)
		if j.written != nil {
			j.written()
		}
		if j.err == io.EOF && j.chunk == nil {
			return nil
		}
		if j.err != nil {
			return j.err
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
