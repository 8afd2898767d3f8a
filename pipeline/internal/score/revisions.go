package score

import (
	"cmp"
	"slices"

	"mm1filter/kernels"
	"mm1filter/pipeline/internal/bind"
)

func isFollowed(m bind.Measure) bool { return m.Followed }

// A backlog is the intervals of a queue that are not yet final.
type backlog struct {
	// The workers run ahead of the holder, so each has its own field.
	latest []kernels.Revision // the workers': the values if the input ends here, in order of interval
	rows   []openRow          // the holder's, in the same order
}

// An outcome is what scoring one row did to its queue. The holder takes outcomes in the
// input's order, so what it knows at a row does not depend on how far the workers have come.
type outcome struct {
	interval int                // the row's own
	final    int                // how many of the queue's intervals are now final
	settled  []kernels.Revision // the last values of those that the row made so
	lost     bool               // the queue is now unknown
}

// record notes the outcome of a row that a worker has just scored, by a call of its own.
func (s *scorer) record(row int, revisions []kernels.Revision) {
	q := s.schedule.ofRow[row]
	if q.backlog == nil {
		q.backlog = new(backlog)
	}
	o := outcome{interval: q.Intervals() - 1, final: q.Final(), lost: !q.Known()}
	latest := latestOfEachCell(append(q.backlog.latest, revisions...))
	n := 0
	for n < len(latest) && latest[n].Interval < o.final {
		n++
	}
	o.settled = slices.Clone(latest[:n])
	s.outcomes[row], q.backlog.latest = o, slices.Delete(latest, 0, n)
}

// latestOfEachCell sorts revisions in place, and drops those that a later one replaces.
func latestOfEachCell(revisions []kernels.Revision) []kernels.Revision {
	byCell := func(a, b kernels.Revision) int { return cmp.Or(a.Interval-b.Interval, a.Column-b.Column) }
	slices.Reverse(revisions)
	slices.SortStableFunc(revisions, byCell)
	return slices.CompactFunc(revisions, func(a, b kernels.Revision) bool { return byCell(a, b) == 0 })
}
