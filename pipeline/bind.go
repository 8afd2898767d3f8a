package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"mm1filter/columnar"
)

// An input is where a parameter or a measure's argument gets its values.
type input struct {
	name     string // for messages: the user's own name for the column, or what the constant is
	column   int    // noColumn for a constant
	value    float64
	text     string // the constant, as typed
	percent  bool
	count    bool                // whether every valid value is whole
	optional bool                // whether a missing cell is a value like any other
	check    func(float64) error // nil if the kernels check it
}

const (
	noColumn = -1
	noInput  = -1
)

// A binding gives a parameter its input, which is its stand-in's if it is derived.
type binding struct {
	*parameter
	input int
	via   *standIn // nil unless it is derived
}

// A plan is a request fitted to the input's columns. Workers share it, and only read it
// but for the crew and the schedule, which have their own rules.
type plan struct {
	*request
	header    header
	inputs    []input
	bindings  []binding // in the order of the parameter table
	arguments []int     // the input of each measure and then of each target, or noInput
	layout    columnar.Layout
	schedule  *schedule // nil without --schedule
	crew      *crew     // nil if rows are quick enough for a batch to stay with one worker
	// claimed holds the columns that --col names, whose own names then mean nothing.
	claimed map[int]bool
}

func newPlan(r *request, names []string) (*plan, error) {
	p := &plan{request: r, header: names, claimed: map[int]bool{}}
	for _, step := range []func() error{p.claimColumns, p.bindParameters, p.bindArguments, p.bindSchedule, p.layOut} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if r.threads > 1 && p.mayBeSlow() {
		p.crew = newCrew(min(r.threads, maxWorkers), r.settings)
	}
	return p, nil
}

// mayBeSlow reports whether a row can take much more than a microsecond.
func (p *plan) mayBeSlow() bool {
	return p.scheduled || p.goal != nil || slices.ContainsFunc(p.bindings, func(b binding) bool { return b.selectsModel }) ||
		slices.ContainsFunc(p.measures, func(m measure) bool { return m.argument != "" })
}

func (p *plan) claimColumns() error {
	for _, param := range parameters {
		if o, ok := p.overrides[param.name]; ok && !o.constant {
			column, err := p.header.one(o.text, o.flag)
			if err != nil {
				return err
			}
			p.claimed[column] = true
		}
	}
	return nil
}

// candidates returns the columns whose names say that they hold the parameter.
func (p *plan) candidates(param *parameter) []int {
	h := p.header
	if exact := h.where(func(c int) bool { return !p.claimed[c] && h[c] == param.name }); exact != nil {
		return exact
	}
	return h.where(func(c int) bool { return !p.claimed[c] && param.isCalled(h[c]) })
}

func (p *plan) bindParameters() error {
	var absent []string
	for i := range parameters {
		param := &parameters[i]
		if param.field == nil || !p.applies(param) || p.solves(param) {
			continue
		}
		bound, err := p.bind(param)
		if err != nil {
			return err
		}
		if !bound && param.ifAbsent != "" {
			absent = append(absent, p.describeAbsence(param))
		}
	}
	if absent != nil && len(p.header) == 1 && strings.ContainsAny(p.header[0], ",;|\t") {
		return fmt.Errorf("the header reads as the one column %s: say what separates the cells with --delimiter", p.header)
	}
	if absent != nil {
		return fmt.Errorf("%s\nthe input's columns are %s", strings.Join(absent, "\n"), p.header)
	}
	return nil
}

func (p *plan) describeAbsence(param *parameter) string {
	names := param.name
	for _, via := range p.waysTo(param)[1:] {
		names += " or " + via.name
	}
	advice := param.ifAbsent
	if param.mode == noSchedule && p.header.named("duration") != nil {
		advice += "; for consecutive intervals, use --schedule"
	}
	return fmt.Sprintf("no column %s for %s: %s", names, param.meaning, advice)
}

// waysTo lists nil, for the parameter itself, and then the stand-ins that this run may use.
func (p *plan) waysTo(param *parameter) []*standIn {
	ways := []*standIn{nil}
	for _, via := range param.standIns {
		if p.applies(findParameter(via.name)) {
			ways = append(ways, via)
		}
	}
	return ways
}

// bind finds a parameter's input. Flags beat the header, and within each the
// parameter itself beats its stand-ins.
func (p *plan) bind(param *parameter) (bound bool, err error) {
	for _, find := range []func(*parameter) (*input, error){p.fromFlags, p.fromHeader} {
		for _, via := range p.waysTo(param) {
			choice := param
			if via != nil {
				choice = findParameter(via.name)
			}
			in, err := find(choice)
			switch {
			case err != nil:
				return false, err
			case in == nil:
				continue
			case via != nil && p.goal != nil && slices.Contains(via.needs, p.goal.Unknown):
				return false, usagef("--solve %s needs %s itself, since %[2]s = %s", p.goal.Unknown, param.name, via.formula)
			}
			in.percent, in.count, in.optional, in.check = choice.percent, choice.count, choice.optional, choice.check
			p.inputs = append(p.inputs, *in)
			p.bindings = append(p.bindings, binding{param, len(p.inputs) - 1, via})
			return true, nil
		}
	}
	return false, nil
}

func (p *plan) fromFlags(param *parameter) (*input, error) {
	o, ok := p.overrides[param.name]
	switch {
	case !ok:
		return nil, nil
	case o.constant:
		return &input{name: param.name + " (from --set)", column: noColumn, value: o.value, text: o.text}, nil
	}
	return p.namedInput(o.text, o.flag)
}

func (p *plan) fromHeader(param *parameter) (*input, error) {
	switch found := p.candidates(param); len(found) {
	case 0:
		return nil, nil
	case 1:
		return p.columnInput(found[0]), nil
	default:
		advice := fmt.Sprintf("choose one with --col %s=%s", param.name, shellWord(p.header[found[0]]))
		if p.header[found[0]] == p.header[found[1]] {
			advice = "rename or remove one"
		}
		return nil, fmt.Errorf("%s could both be %s: %s", p.header.pair(found), param.name, advice)
	}
}

func (p *plan) namedInput(name, flag string) (*input, error) {
	column, err := p.header.one(name, flag)
	if err != nil {
		return nil, err
	}
	return p.columnInput(column), nil
}

func (p *plan) columnInput(column int) *input {
	return &input{name: label(p.header[column]), column: column}
}

// bindingOf returns the named parameter's binding, if it has one.
func (p *plan) bindingOf(name string) (binding, bool) {
	i := slices.IndexFunc(p.bindings, func(b binding) bool { return b.name == name })
	if i < 0 {
		return binding{}, false
	}
	return p.bindings[i], true
}
