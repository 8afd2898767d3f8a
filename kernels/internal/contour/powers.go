package contour

import "mm1filter/kernels/internal/lanes"

// SolvePowers fills Block.Powers for the first n rows, from the block's A, B, Drift and K.
// The rule's other methods leave those results alone.
func (r *Rule) SolvePowers(n int) {
	tier := lanes.Active
	tier.PlanPowers(0, n, &r.Block)
	r.sum(n, tier.SumPowers, tier.Group)
	sorted, sums := &r.SortedPowerSums, &r.PowerSums
	clear(sums.Empty[:n]) // for the rows that take no nodes
	clear(sums.Size[:n])
	for i, row := range r.byNodes.order[:r.byNodes.end(1)] {
		sums.Empty[row], sums.Size[row] = sorted.Empty[i], sorted.Size[i]
	}
	tier.FinishPowers(0, n, &r.Block)
}
