package pipeline

import (
	"fmt"
	"slices"
	"strings"
)

// lookalikes returns a warning for each unused column that may hold an absent parameter.
func (p *plan) lookalikes() []string {
	var warnings []string
	for column, name := range p.header {
		if slices.ContainsFunc(p.inputs, func(in input) bool { return in.column == column }) {
			continue
		}
		var assumed, advice []string
		for _, param := range parameters {
			if _, bound := p.bindingOf(param.name); bound || p.solves(&param) || !containsName(param.lookalikes, name) {
				continue
			}
			hint := fmt.Sprintf("if it is %s, use --col %s=%s", param.meaning, param.name, shellWord(name))
			assumed, advice = append(assumed, param.assumed), append(advice, hint)
		}
		if advice != nil {
			warnings = append(warnings, fmt.Sprintf("column %s is not used, so rows are scored with %s; %s",
				quote(name), strings.Join(assumed, " and "), strings.Join(advice, "; ")))
		}
	}
	return warnings
}
