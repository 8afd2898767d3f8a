package bind

import (
	"strings"

	"mm1filter/kernels"
	"mm1filter/pipeline/internal/usage"
)

// solvedPrefix starts the name of the column that --solve adds.
const solvedPrefix = "solved_"

// parseGoal reads --solve and --target. The measures are those of the targets.
func parseGoal(unknown string, specs []string) (*kernels.Goal, []Measure, error) {
	switch {
	case unknown == "" && specs == nil:
		return nil, nil, nil
	case unknown == "":
		return nil, nil, usage.Errorf("--target needs --solve %s", solvableNames())
	case specs == nil:
		return nil, nil, usage.Errorf("--solve needs a --target, such as --target 'p_wait_gt:20<=0.2'")
	}
	goal := &kernels.Goal{Unknown: unknown}
	if p := flaggedParameter(unknown); p != nil {
		goal.Unknown = p.Name
	}
	var measures []Measure
	for _, list := range specs {
		for spec := range strings.SplitSeq(list, ",") {
			m, target, err := parseTarget(spec)
			if err != nil {
				return nil, nil, err
			}
			measures, goal.Targets = append(measures, m), append(goal.Targets, target)
		}
	}
	if err := goal.Check(); err != nil {
		return nil, nil, usage.Errorf("--solve %s: %w", unknown, err)
	}
	return goal, measures, nil
}

// solvableNames lists the parameters that --solve can find, as "a, b or c".
func solvableNames() string {
	var names []string
	for _, p := range parameters {
		if p.Solvable {
			names = append(names, p.Name)
		}
	}
	return orList(names)
}

var relations = strings.NewReplacer("≤", "<=", "≥", ">=")

func parseTarget(spec string) (Measure, kernels.Target, error) {
	var target kernels.Target
	name, bound, atMost := strings.Cut(relations.Replace(spec), "<=")
	if !atMost {
		if name, bound, target.AtLeast = strings.Cut(name, ">="); !target.AtLeast {
			return Measure{}, target, usage.Errorf("--target %s: write MEASURE<=X or MEASURE>=X, in quotes for the shell", usage.Quote(spec))
		}
	}
	m, err := parseMeasure(name)
	if err != nil {
		return m, target, err
	}
	target.Measure, bound = m.Name, strings.TrimSpace(bound)
	if target.Bound, err = parseConstant(bound, true); err == nil {
		return m, target, nil
	}
	if bound == "" {
		return m, target, usage.Errorf("--target %s: %w, or a column's name", usage.Quote(spec), err)
	}
	m.bound, target.Bounds = bound, []float64{} // each batch gives its own
	return m, target, nil
}

// bindBounds finds the input of each target whose bound is a column.
func (p *Plan) bindBounds() error {
	for _, m := range p.Targets {
		index := NoInput
		if m.bound != "" {
			in, err := p.columnOrSet(m.bound, "--target on "+m.String()+", whose bound is not a number")
			if m.dimension() == Time && p.isLength(m.bound) {
				in, err = lengthInput("the bound on "+m.String(), m.bound)
			}
			if err != nil {
				return err
			}
			in.Percent, in.Dimension = true, m.dimension()
			p.Inputs, index = append(p.Inputs, *in), len(p.Inputs)
		}
		p.Arguments = append(p.Arguments, index)
	}
	return nil
}
