package score

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"mm1filter/columnar"
	"mm1filter/kernels"
	"mm1filter/pipeline/internal/bind"
	"mm1filter/pipeline/internal/usage"
)

// A fault is why one row is bad: a cell that cannot be read, or a refusal by the kernels.
type fault struct {
	row    int
	input  int // the input to blame, or bind.NoInput
	reason string
}

// collectFaults takes the bad cells and the kernels' refusals in the batch's rows from ≤ row < to. It leaves
// one fault for each bad row, in row order. A cell's own fault beats whatever it led to in the kernels.
func (p *part) collectFaults(cells []fault, refused kernels.RowErrors, from, to int) {
	p.faults = p.faults[:0]
	for _, f := range cells {
		if from <= f.row && f.row < to {
			f.row -= from
			p.faults = append(p.faults, f)
		}
	}
	for _, e := range refused {
		if from <= e.Row && e.Row < to {
			e.Row -= from
			p.faults = append(p.faults, p.blame(e))
		}
	}
	slices.SortStableFunc(p.faults, func(a, b fault) int { return cmp.Compare(a.row, b.row) })
	p.faults = slices.CompactFunc(p.faults, func(a, b fault) bool { return a.row == b.row })
}

// blame traces a kernel's refusal back to what the user wrote.
func (p *part) blame(e kernels.RowError) fault {
	f := fault{row: e.Row, input: bind.NoInput, reason: e.Reason}
	if errors.Is(e, kernels.ErrMaxWork) {
		f.reason += " that --max-work sets"
	}
	if b, ok := p.BindingOf(e.Parameter); ok {
		f.input = b.Input
		if b.Derivation != nil {
			f.reason = fmt.Sprintf("%s = %s, and %s", b.Parameter, b.Derivation.Formula, f.reason)
		}
	} else if e.Parameter == "" && e.Column >= 0 {
		f.input = p.Arguments[e.Column]
	}
	return f
}

// describe gives a fault's column, its value as typed, and the reason.
func (p *part) describe(f fault, batch columnar.Batch) string {
	if f.input == bind.NoInput {
		return f.reason
	}
	in := p.Inputs[f.input]
	text := in.Text
	if in.Column != bind.NoColumn {
		text = batch.Text(in.Column, f.row)
	}
	return in.Name + " is " + usage.Quote(text) + ": " + f.reason
}
