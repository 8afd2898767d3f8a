package pipeline

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"sync"

	"mm1filter/columnar"
)

// maxWorkers is more than the window ever keeps busy.
const maxWorkers = 128

// A stage adds columns to a batch. What it returns lasts until its next call. With
// an error it may also return rows, which are written before the run ends.
type stage func(columnar.Batch) (columnar.Rows, tally, error)

// A scoring is how a stream adds columns.
type scoring struct {
	newStage func() stage
	inTurn   bool // the stages must see one batch at a time, in order
	threads  int
}

// A job is one chunk on its way through the stream.
type job struct {
	chunk columnar.Chunk
	room  int64 // what it took of the window
	// If jobs are scored in turn, a job waits for turn to close, and then closes scored.
	turn, scored chan struct{}
	done         chan struct{} // closed once the fields below are set
	block        columnar.Block
	tally        tally
	cost         int64
	err          error // ends the run after block, if there is one, is written
}

// stream is the whole pipeline: one reader, workers that decode, score and encode,
// and a writer that takes the jobs in the order they were read. An error travels in
// its job, so the one reported is the earliest in the input, whatever the timing.
//
// It returns without waiting for the reader, which may be stuck on an idle pipe.
func stream(ctx context.Context, src columnar.Source, sink columnar.Sink, how scoring) (tally, error) {
	threads := min(how.threads, maxWorkers)
	inFlight := 2*threads + 2 // one in work and one waiting for each worker, one being read, one being written
	win, stages := newWindow(inFlight), &stagePool{newStage: how.newStage}
	todo, ordered := make(chan *job, inFlight), make(chan *job, inFlight)

	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	go read(ctx, src, win, how.inTurn, todo, ordered)
	for range threads {
		workers.Go(func() { work(ctx, todo, stages, sink) })
	}
	return write(ctx, ordered, win, sink)
}

// read never blocks on its channels, which have room for all that the window admits.
func read(ctx context.Context, src columnar.Source, win *window, inTurn bool, todo, ordered chan<- *job) {
	var turn chan struct{}
	for {
		room, err := win.admit(ctx)
		if err != nil {
			return
		}
		chunk, err := src.Next()
		j := &job{chunk: chunk, room: room, err: err, done: make(chan struct{})}
		if inTurn {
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

func (j *job) process(ctx context.Context, addColumns stage, sink columnar.Sink) {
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
		rows   columnar.Rows
		counts tally
		rowErr error
	)
	if batch != nil {
		rows, counts, rowErr = addColumns(batch)
	}
	if j.scored != nil && rowErr == nil && decodeErr == nil { // an error ends the run, so no later job needs a turn
		close(j.scored)
	}
	if rows.Batch != nil {
		block, err := sink.Encode(rows)
		if err != nil {
			j.err = err
			return
		}
		j.block, j.tally, j.cost = block, counts, costOf(rows, counts)
	}
	j.err = cmp.Or(rowErr, decodeErr) // the batch holds only rows before a decoding fault
}

func write(ctx context.Context, ordered <-chan *job, win *window, sink columnar.Sink) (tally, error) {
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
		win.retire(j.room, j.cost)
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
