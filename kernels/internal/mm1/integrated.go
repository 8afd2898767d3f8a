package mm1

import "mm1filter/kernels/internal/lanes"

// integrate returns the third and fourth moments that the contour rule gives.
// A cell is negative where it gives none, and the law must be summed.
func (b *Batch) integrate() *lanes.Powers {
	if !b.haveIntegrals {
		b.solvePowers()
	}
	return &b.rule.Powers
}

func (b *Batch) solvePowers() {
	rule, unserved := &b.rule, b.edges[:0]
	for row, q := range b.queues {
		arrivals, services, drift := q.steps()
		if services < lanes.MinSteps {
			arrivals, services, drift = 0, 1e4, -1e4 // a stand-in that needs no nodes
			unserved = append(unserved, uint16(row))
		}
		rule.A[row], rule.B[row], rule.Drift[row], rule.K[row] = arrivals, services, drift, q.I
	}
	rule.SolvePowers(len(b.queues))
	p := &rule.Powers
	for _, row := range unserved {
		p.Third[row], p.Fourth[row], p.ThirdQ[row], p.FourthQ[row] = -1, -1, -1, -1
	}
	b.haveIntegrals = true
}
