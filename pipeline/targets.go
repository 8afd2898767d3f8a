package pipeline

import (
	"strings"

	"mm1filter/kernels"
)

// solvedPrefix starts the name of the column that --solve adds.
const solvedPrefix = "solved_"

// parseGoal reads --solve and --target. The measures are those of the targets.
func parseGoal(unknown string, specs []string) (*kernels.Goal, []measure, error) {
	switch {
	case unknown == "" && specs == nil:
		return nil, nil, nil
	case unknown == "":
		return nil, nil, usagef("--target needs --solve servers, capacity, mu or lambda")
	case specs == nil:
		return nil, nil, usagef("--solve needs a --target, such as --target 'p_wait_gt:20<=0.2'")
	}
	goal := &kernels.Goal{Unknown: unknown}
	if p := findParameter(unknown); p != nil {
		goal.Unknown = p.name
	}
	var measures []measure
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
		return nil, nil, usagef("--solve %s: %w", unknown, err)
	}
	return goal, measures, nil
}

var relations = strings.NewReplacer("≤", "<=", "≥", ">=")

func parseTarget(spec string) (measure, kernels.Target, error) {
	var target kernels.Target
	name, bound, atMost := strings.Cut(relations.Replace(spec), "<=")
	if !atMost {
		if name, bound, target.AtLeast = strings.Cut(name, ">="); !target.AtLeast {
			return measure{}, target, usagef("--target %s: write MEASURE<=X or MEASURE>=X, in quotes for the shell", quote(spec))
		}
	}
	m, err := parseMeasure(name)
	if err != nil {
		return m, target, err
	}
	if target.Bound, err = parseConstant(bound, true); err != nil {
		return m, target, usagef("--target %s: %w", quote(spec), err)
	}
	target.Measure = m.name
	return m, target, nil
}
