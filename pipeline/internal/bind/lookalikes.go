package bind

import (
	"fmt"
	"slices"
	"strings"

	"mm1filter/pipeline/internal/header"
	"mm1filter/pipeline/internal/usage"
)

// Lookalikes returns a warning for each unused column that may hold an absent parameter.
func (p *Plan) Lookalikes() []string {
	var warnings []string
	for column, name := range p.Header {
		if slices.ContainsFunc(p.Inputs, func(in Input) bool { return in.Column == column }) {
			continue
		}
		var assumed, advice []string
		for _, param := range parameters {
			if !header.Contains(param.Lookalikes, name) || !p.assumes(param) {
				continue
			}
			hint := fmt.Sprintf("if it is %s, use --col %s=%s", param.Meaning, param.Name, usage.ShellWord(name))
			assumed, advice = append(assumed, param.Assumed), append(advice, hint)
		}
		if advice != nil {
			warnings = append(warnings, fmt.Sprintf("column %s is not used, so rows are scored with %s; %s",
				usage.Quote(name), strings.Join(assumed, " and "), strings.Join(advice, "; ")))
		}
	}
	return warnings
}
