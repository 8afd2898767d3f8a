package score

import (
	"slices"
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
	holder       *holder         // nil unless later rows can change a measure, or with --start
	lookahead    *lookahead      // nil without --start
	workers      *workerPool     // for slow batches
	alwaysChains bool
	scale        timescale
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
	r.scale.start(plan)
	if plan.Scheduled {
		r.schedule = &schedule{keyColumns: plan.KeyColumns, queues: map[string]*queue{}}
		if plan.Start != nil || slices.ContainsFunc(plan.Measures, isFollowed) {
			r.holder = &holder{Run: r, shelf: shelf{limit: maxShelved}}
		}
	}
	if plan.Start != nil {
		r.lookahead = &lookahead{scorer: newScorer(r)}
	}
	return r
}

// Work tells a stream how to score the table's batches.
func (r *Run) Work() stream.Work {
	if l := r.lookahead; l != nil {
		return stream.Work{NewStage: func() stream.Stage { return l.stage }, InOrder: true, Threads: r.Threads, Flush: l.flush}
	}
	if r.holder != nil {
		return stream.Work{NewStage: func() stream.Stage { return newScorer(r).scoreAndHold }, InOrder: true, Threads: r.Threads, Flush: r.holder.flush}
	}
	return stream.Work{NewStage: func() stream.Stage { return newScorer(r).score }, InOrder: r.Scheduled, Threads: r.Threads}
}

// Close frees the rows that a failed run left held back. Call it once the stream has ended.
func (r *Run) Close() {
	if r.lookahead != nil {
		r.lookahead.close()
	}
	if r.holder != nil {
		r.holder.close()
	}
}

// Warnings gives one line for each kind of row that was not scored. Call it once the stream has ended.
func (r *Run) Warnings() []string { return r.total.report(r.Plan) }
