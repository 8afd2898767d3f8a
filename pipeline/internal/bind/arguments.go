package bind

import "slices"

// bindArguments finds the input of each measure or target that takes an argument.
func (p *Plan) bindArguments() error {
	for _, m := range slices.Concat(p.Measures, p.Targets) {
		index := NoInput
		if m.Argument != "" {
			in, err := p.argumentInput(m)
			if err != nil {
				return err
			}
			index = p.addArgument(*in)
		}
		p.Arguments = append(p.Arguments, index)
	}
	return nil
}

func (p *Plan) argumentInput(m Measure) (*Input, error) {
	if m.constant {
		return &Input{Name: "the argument of " + m.Name, Column: NoColumn, Value: m.value, Text: m.Argument}, nil
	}
	in, err := p.columnOrSet(m.Argument, "measure "+m.String())
	if err == nil {
		in.whole = m.whole
	}
	return in, err
}

// columnOrSet returns the input with this name. --set beats the header here too: in p_eq:i, i is the one that the row starts from.
func (p *Plan) columnOrSet(name, flag string) (*Input, error) {
	if param := findParameter(name); param != nil && p.overrides[param.Name].constant {
		return p.fromFlags(param)
	}
	return p.namedInput(name, flag)
}

// addArgument returns the input's index. Measures that share an argument's column
// share an input, so that the column is parsed once.
func (p *Plan) addArgument(in Input) int {
	for _, i := range p.Arguments {
		if i != NoInput && in.Column != NoColumn && p.Inputs[i].Column == in.Column {
			return i
		}
	}
	p.Inputs = append(p.Inputs, in)
	return len(p.Inputs) - 1
}
