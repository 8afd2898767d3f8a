package score

import (
	"math"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/bind"
)

// readInputs parses the columns in use, and starts the list of faults with their bad cells.
func (s *scorer) readInputs(batch columnar.Batch) {
	s.faults = s.faults[:0]
	for i, in := range s.Inputs {
		if in.Column == bind.NoColumn {
			s.constants[i] = repeat(s.constants[i], in.Value, batch.Len())
			s.values[i] = s.constants[i]
			continue
		}
		values, bad := batch.Numbers(in.Column, in.Percent)
		s.values[i] = values
		for _, cell := range bad {
			s.faults = append(s.faults, fault{row: cell.Row, input: i, reason: cell.Reason})
		}
	}
}

// checkInputs adds the faults of the cells that the kernels do not check.
func (s *scorer) checkInputs() {
	for i, in := range s.Inputs {
		if in.Check == nil || in.Column == bind.NoColumn {
			continue
		}
		for row, value := range s.values[i] {
			if err := in.Check(value); err != nil {
				s.faults = append(s.faults, fault{row: row, input: i, reason: err.Error()})
			}
		}
	}
}

// fillScenarios gives the inputs to the kernels, copying only what must be derived.
func (s *scorer) fillScenarios(rows int) {
	for _, b := range s.Bindings {
		if b.Derivation == nil {
			s.evaluation.rows.SetColumn(b.Parameter, s.values[b.Input])
		}
	}
	for i, b := range s.Bindings {
		if b.Derivation != nil {
			s.derived[i] = resize(s.derived[i], rows)
			b.Derivation.Compute(s.derived[i], s.values[b.Input], s.known())
			s.evaluation.rows.SetColumn(b.Parameter, s.derived[i])
		}
	}
}

func (s *scorer) known() bind.Known {
	known := bind.Known{Scenarios: &s.evaluation.rows, Scheduled: s.Scheduled}
	if s.Duration != bind.NoInput {
		known.Duration = s.values[s.Duration]
	}
	return known
}

// refuseConflicts adds a fault for each row whose model a derivation's formula does not hold for.
func (s *scorer) refuseConflicts() {
	for _, b := range s.Bindings {
		if b.Derivation == nil || b.Derivation.Conflict == nil {
			continue
		}
		conflict := b.Derivation.Conflict(s.values[b.Input], s.known())
		for row, value := range s.values[b.Input] {
			if reason := conflict(row); reason != "" && !math.IsNaN(value) {
				s.faults = append(s.faults, fault{row: row, input: b.Input, reason: reason})
			}
		}
	}
}
