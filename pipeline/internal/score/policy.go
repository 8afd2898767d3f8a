package score

import (
	"fmt"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/bind"
)

// applyPolicy returns the rows to write, with the bad ones kept, dropped, or dropped along
// with all after them, as --on-error says. In that last case it also returns the run's error.
func (s *scorer) applyPolicy(batch columnar.Batch, bad count) (columnar.Rows, error) {
	rows := columnar.Rows{Batch: batch, Numbers: s.results}
	if len(s.notes) > 0 {
		rows.Notes = s.notes
	}
	if len(s.faults) == 0 || s.OnError == bind.KeepBadRows {
		return rows, nil
	}
	s.drop = zeroed(s.drop, batch.Len())
	rows.Drop = s.drop
	if s.OnError == bind.SkipBadRows {
		for _, f := range s.faults {
			s.drop[f.row] = true
		}
		return rows, nil
	}
	for row := s.faults[0].row; row < len(s.drop); row++ {
		s.drop[row] = true
	}
	return rows, fmt.Errorf("%s (--on-error keep marks such rows and goes on)", bad.first)
}
