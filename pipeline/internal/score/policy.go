package score

import (
	"fmt"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/bind"
)

// applyPolicy returns the rows to write, with the bad ones kept, dropped, or dropped along
// with all after them, as --on-error says. In that last case it also returns the run's error.
func (p *part) applyPolicy(batch columnar.Batch, bad count) (columnar.Rows, error) {
	rows := columnar.Rows{Batch: batch, Numbers: p.results}
	if len(p.notes) > 0 {
		rows.Notes = p.notes
	}
	if len(p.faults) == 0 || p.OnError == bind.KeepBadRows {
		return rows, nil
	}
	p.drop = zeroed(p.drop, batch.Len())
	rows.Drop = p.drop
	if p.OnError == bind.SkipBadRows {
		for _, f := range p.faults {
			p.drop[f.row] = true
		}
		return rows, nil
	}
	for row := p.faults[0].row; row < len(p.drop); row++ {
		p.drop[row] = true
	}
	return rows, fmt.Errorf("%s (--on-error keep marks such rows and goes on)", bad.first)
}
