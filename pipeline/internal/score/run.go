package score

import (
	"slices"

	"mm1filter/kernels"
	"mm1filter/pipeline/internal/bind"
	"mm1filter/pipeline/internal/stream"
)

// A Run is what the scorers of one table share.
type Run struct {
	*bind.Plan
	schedule *schedule   // nil without --schedule
	workers  *workerPool // nil if rows are quick enough for a batch to stay on one core
	total    tally       // of the batches written so far
}

// NewRun prepares to score one table by the plan.
func NewRun(plan *bind.Plan) *Run {
	r := &Run{Plan: plan}
	if plan.Scheduled {
		r.schedule = &schedule{keyColumns: plan.KeyColumns, queues: map[string]*queue{}}
	}
	if plan.Threads > 1 && mayBeSlow(plan) {
		r.workers = newWorkerPool(min(plan.Threads, stream.MaxWorkers), plan.Evaluator)
	}
	return r
}

// mayBeSlow reports whether a row can take much more than a microsecond.
func mayBeSlow(plan *bind.Plan) bool {
	selectsModel := func(p kernels.Parameter) bool {
		_, bound := plan.BindingOf(p.Name)
		return bound && p.SelectsModel
	}
	return plan.Scheduled || plan.Goal != nil || slices.ContainsFunc(parameters, selectsModel) ||
		slices.ContainsFunc(plan.Measures, func(m bind.Measure) bool { return m.Argument != "" })
}

// Work tells a stream how to score the table's batches.
func (r *Run) Work() stream.Work {
	return stream.Work{NewStage: func() stream.Stage { return newScorer(r).score }, InOrder: r.Scheduled, Threads: r.Threads}
}

// Warnings gives one line for each kind of row that was not scored. Call it once the stream has ended.
func (r *Run) Warnings() []string { return r.total.report(r.Plan) }
