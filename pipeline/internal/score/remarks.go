package score

import (
	"math"
	"slices"

	"mm1filter/columnar"
)

// A remark is a set of things to tell the user about a row that is scored.
type remark uint8

const (
	untimed   remark = 1 << iota // its service time was blank or zero
	standIn                      // and an arbitrary one took its place, so the measures that show it are not known
	closed                       // its load was taken of no servers
	unstable                     // at its answer
	overnight                    // its clock time was taken for the next day's, after a gap
)

// remarksOn returns the remarks on the rows from ≤ row < to, which the kernels have finished with.
func (s *scorer) remarksOn(from, to int) []remark {
	if goal := s.evaluation.goal; goal != nil {
		for row := from; row < to; row++ {
			if goal.Unstable[row] {
				s.remarks[row] |= unstable
			}
		}
	}
	return s.remarks[from:to]
}

// applyRemarks counts the remarks on the scored rows, and empties the results that rest on a stand-in.
func (p *part) applyRemarks(batch columnar.Batch, counts *tally) {
	for row, r := range p.remarks {
		scored := func(result []float64) bool { return !math.IsNaN(result[row]) }
		if r == 0 || p.explained[row] && !slices.ContainsFunc(p.results, scored) {
			continue
		}
		note := func(kind remark, c *count) {
			if r&kind != 0 {
				c.addRow(func() string { return batch.Where(row) })
			}
		}
		note(untimed, &counts.untimed)
		note(overnight, &counts.overnight)
		note(closed, &counts.closed)
		note(unstable, &counts.unstable)
		for i, m := range p.Measures {
			if r&standIn != 0 && m.ShowsServiceTime() {
				p.results[len(p.results)-len(p.Measures)+i][row] = math.NaN()
			}
		}
	}
}
