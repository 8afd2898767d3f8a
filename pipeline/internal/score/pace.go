package score

import (
	"context"
	"time"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/stream"
)

// reportEvery is how often a slow batch passes on its finished rows: as often as the progress bar is drawn.
const reportEvery = 100 * time.Millisecond

// scoreSlowly leaves the kernels to the workers, and meanwhile emits the leading rows
// that they have finished. It returns the remaining ones.
func (s *scorer) scoreSlowly(ctx context.Context, batch columnar.Batch, emit stream.Emit) (stream.Result, error) {
	rows, sent := batch.Len(), 0
	work := s.workers.start(ctx, &s.evaluation, s.partitions())
	defer work.stop()
	ticker := time.NewTicker(reportEvery)
	defer ticker.Stop()
	for nextCut := s.cutter(); ; {
		select {
		case <-ticker.C:
		case <-work.ended:
		}
		finished, refused, err := work.status()
		if err != nil {
			return stream.Result{}, err
		}
		for to := nextCut(sent, finished); to > sent; to = nextCut(sent, finished) {
			result, err := s.finish(batch, sent, to, refused)
			if err != nil || to == rows {
				return result, err
			}
			if err := emit(result); err != nil {
				return stream.Result{}, err
			}
			sent = to
		}
		if err := emit(stream.Result{Scored: stream.Scored{Rows: finished, Of: rows}}); err != nil {
			return stream.Result{}, err
		}
	}
}
