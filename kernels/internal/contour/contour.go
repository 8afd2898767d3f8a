// Package contour runs the saddle-point contour rule on a block of rows:
// plan each circle, sort the rows by their number of nodes, sum, and finish.
package contour

import "mm1filter/kernels/internal/lanes"

// A Rule is a block with the means to evaluate it. The caller fills the inputs.
type Rule struct {
	lanes.Block
	order [lanes.BlockRows]uint16 // rows, those with most nodes first
}

// SolveMoments fills Block.Moments for the first n rows, from A, B, Drift and K.
func (r *Rule) SolveMoments(n int) {
	tier := lanes.Active
	tier.PlanMoments(0, n, &r.Block)
	r.sum(n, tier.SumMoments, tier.Group)
	tier.FinishMoments(0, n, &r.Block)
}

// SolveWalks fills Block.Walk for the first n rows, from A, B, Drift, K, Pole and Scale.
func (r *Rule) SolveWalks(n int) {
	tier := lanes.Active
	tier.PlanWalk(0, n, &r.Block)
	r.sum(n, tier.SumWalk, tier.Group)
	tier.FinishWalk(0, n, &r.Block)
}

// sum runs each group of lanes for as many nodes as its first row has. Sorting
// makes that close to what every row in the group needs.
func (r *Rule) sum(n int, kernel func(from, to int, b *lanes.Block, trips int), group int) {
	order, skipped := r.sort(n)
	from, to := &r.Rings, &r.SortedRings
	for i, row := range order {
		to.Spread[i], to.Tilt[i], to.K[i], to.Step[i] = from.Spread[row], from.Tilt[row], from.K[row], from.Step[row]
		to.Nodes[i], to.Gap[i], to.Reach[i], to.Lift[i] = from.Nodes[row], from.Gap[row], from.Reach[row], from.Lift[row]
	}
	for start, end := 0, 0; start < len(order); start = end {
		for end < len(order) && to.Nodes[end] == to.Nodes[start] {
			end += group
		}
		kernel(start, end, &r.Block, int(to.Nodes[start]))
	}
	sorted, sums := &r.SortedSums, &r.Sums
	for i, row := range order {
		sums.First[row], sums.Second[row] = sorted.First[i], sorted.Second[i]
		sums.Third[row], sums.Fourth[row] = sorted.Third[i], sorted.Fourth[i]
	}
	for _, row := range skipped {
		sums.First[row], sums.Second[row], sums.Third[row], sums.Fourth[row] = 0, 0, 0, 0
	}
}

// sort returns the rows that have nodes, by falling count, and those that have none.
func (r *Rule) sort(n int) (order, skipped []uint16) {
	var starts [lanes.MaxNodes + 1]uint16
	var counts [lanes.BlockRows]uint8
	for row, nodes := range r.Rings.Nodes[:n] {
		count := uint8(nodes) & lanes.MaxNodes
		counts[row] = count
		starts[count]++
	}
	live, next := n-int(starts[0]), uint16(0)
	for count := lanes.MaxNodes; count >= 0; count-- {
		starts[count], next = next, next+starts[count]
	}
	for row, count := range counts[:n] {
		r.order[starts[count]] = uint16(row)
		starts[count]++
	}
	return r.order[:live], r.order[live:n]
}
