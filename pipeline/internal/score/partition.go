package score

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"mm1filter/kernels"
)

// partitionsPerWorker is more than one so that a slow partition does not leave the
// other workers idle. The value is a rule of thumb, not a measured optimum.
const partitionsPerWorker = 4

// parameters is the kernels' table, which says what columns a row has.
var parameters = kernels.Parameters()

// A workerPool shares one batch among the cores. A row of a Markov chain can take
// milliseconds, so a file of a single batch may be minutes of work.
type workerPool struct {
	idle chan *worker // one for each thread, which bounds both the work at once and the memory
}

// A worker evaluates a copy of one partition: some of a batch's rows.
type worker struct {
	evaluator kernels.Evaluator
	part      evaluation
}

func newWorkerPool(threads int, settings kernels.Evaluator) *workerPool {
	p := &workerPool{idle: make(chan *worker, threads)}
	for range threads {
		p.idle <- &worker{evaluator: settings}
	}
	return p
}

// run evaluates whole in partitions. Rows with the same key are in one partition, in their order.
func (p *workerPool) run(whole *evaluation, key func(row int) uint64) (kernels.RowErrors, error) {
	partitions := make([][]int, cap(p.idle)*partitionsPerWorker)
	for row := range whole.rows.T {
		i := key(row) % uint64(len(partitions))
		partitions[i] = append(partitions[i], row)
	}
	refused, failures := make([]kernels.RowErrors, len(partitions)), make([]error, len(partitions))
	var running sync.WaitGroup
	for i, rows := range partitions {
		if rows != nil {
			w := <-p.idle
			running.Go(func() {
				refused[i], failures[i] = w.run(whole, rows)
				p.idle <- w
			})
		}
	}
	running.Wait()
	return slices.Concat(refused...), cmp.Or(failures...)
}

// run evaluates the given rows of whole, and puts their results in their places there.
func (w *worker) run(whole *evaluation, rows []int) (kernels.RowErrors, error) {
	w.part.copyRows(whole, rows)
	refused, err := w.part.run(&w.evaluator)
	for i, c := range w.part.columns {
		scatter(whole.columns[i].Out, c.Out, rows)
	}
	if whole.goal != nil {
		scatter(whole.goal.Out, w.part.goal.Out, rows)
	}
	for i := range refused {
		refused[i].Row = rows[refused[i].Row]
	}
	return refused, err
}

// copyRows makes v the evaluation of the given rows of whole, reusing v's memory.
func (v *evaluation) copyRows(whole *evaluation, rows []int) {
	for _, p := range parameters {
		if from := whole.rows.Column(p.Name); from != nil { // every batch of a run has the same columns
			v.rows.SetColumn(p.Name, gather(v.rows.Column(p.Name), from, rows))
		}
	}
	v.rows.State = gather(v.rows.State, whole.rows.State, rows)
	v.columns = resize(v.columns, len(whole.columns))
	for i, from := range whole.columns {
		c := &v.columns[i]
		c.Measure, c.Arg, c.Out = from.Measure, gather(c.Arg, from.Arg, rows), resize(c.Out, len(rows))
	}
	if whole.goal == nil {
		return
	}
	if v.goal == nil {
		v.goal = &kernels.Goal{Unknown: whole.goal.Unknown, Targets: make([]kernels.Target, len(whole.goal.Targets))}
	}
	v.goal.Out = resize(v.goal.Out, len(rows))
	for i, target := range whole.goal.Targets {
		target.Arg = gather(v.goal.Targets[i].Arg, target.Arg, rows)
		v.goal.Targets[i] = target
	}
}

// hashAllButTime returns a key that keeps together the rows that differ only in t,
// since the kernels share work between those.
func hashAllButTime(rows *kernels.Scenarios) func(row int) uint64 {
	const multiplier = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio, as in Fibonacci hashing
	var columns [][]float64
	for _, p := range parameters {
		if column := rows.Column(p.Name); column != nil && p.Name != "t" {
			columns = append(columns, column)
		}
	}
	return func(row int) (hash uint64) {
		for _, column := range columns {
			hash = (hash ^ math.Float64bits(column[row])) * multiplier
			hash ^= hash >> 32
		}
		return hash
	}
}
