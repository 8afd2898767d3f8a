package pipeline

import "slices"

func (p *plan) bindArguments() error {
	for _, m := range slices.Concat(p.measures, p.targets) {
		index := noInput
		if m.argument != "" {
			in, err := p.argumentInput(m)
			if err != nil {
				return err
			}
			index = p.addArgument(*in)
		}
		p.arguments = append(p.arguments, index)
	}
	return nil
}

func (p *plan) argumentInput(m measure) (*input, error) {
	if m.constant {
		return &input{name: "the argument of " + m.name, column: noColumn, value: m.value, text: m.argument}, nil
	}
	// --set beats the header here too: in p_eq:i, i is the one that the row starts from.
	if param := findParameter(m.argument); param != nil && p.overrides[param.name].constant {
		return p.fromFlags(param)
	}
	in, err := p.namedInput(m.argument, "measure "+m.String())
	if err == nil {
		in.count = m.whole
	}
	return in, err
}

// addArgument returns the input's index. Measures that share an argument's column
// share an input, so that the column is parsed once.
func (p *plan) addArgument(in input) int {
	for _, i := range p.arguments {
		if i != noInput && in.column != noColumn && p.inputs[i].column == in.column {
			return i
		}
	}
	p.inputs = append(p.inputs, in)
	return len(p.inputs) - 1
}
