package score

import (
	"sync/atomic"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/bind"
	"mm1filter/pipeline/internal/stream"
)

// A Run is what the scorers of one table share.
type Run struct {
	*bind.Plan
	format       columnar.Format // of the output, which decides where a slow batch may be cut
	schedule     *schedule       // nil without --schedule
	workers      *workerPool     // for slow batches
	alwaysChains bool
	quick        atomic.Bool // the latest batch took under quickRow for each row
	total        tally       // of the rows written so far
}

// NewRun prepares to score one table by the plan, for a sink from columnar.NewSink.
func NewRun(plan *bind.Plan, sink columnar.Sink) *Run {
	r := &Run{
		Plan:         plan,
		format:       sink.(interface{ Format() columnar.Format }).Format(),
		workers:      newWorkerPool(min(plan.Threads, stream.MaxWorkers), plan.Evaluator),
		alwaysChains: alwaysChains(plan),
	}
	if plan.Scheduled {
		r.schedule = &schedule{keyColumns: plan.KeyColumns, queues: map[string]*queue{}}
	}
	return r
}

// Work tells a stream how to score the table's batches.
func (r *Run) Work() stream.Work {
	return stream.Work{NewStage: func() stream.Stage { return newScorer(r).score }, InOrder: r.Scheduled, Threads: r.Threads}
}

// Warnings gives one line for each kind of row that was not scored. Call it once the stream has ended.
func (r *Run) Warnings() []string { return r.total.report(r.Plan) }
