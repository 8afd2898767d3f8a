package bind

import "slices"

// Warnings tells of what in the flags and the header may not do what the user expects.
func (p *Plan) Warnings() []string {
	warnings := slices.Concat(p.Lookalikes(), p.unasked(), p.unaskedLoosely(), p.unitWarnings, p.countAsRate())
	if s := findParameter(shrinkage); p.reads(s) && p.has(s) && !p.solvesServers() {
		warnings = append(warnings, "shrinkage changes nothing without --solve servers, where it adds "+solvedPrefix+staff)
	}
	if loss := p.LossTarget(); loss != "" && !p.LimitsRoom() {
		warnings = append(warnings, "with unlimited room nobody is lost, so any number of servers meets the target on "+loss+
			": give a waiting_room, such as --set waiting_room=0 for Erlang B")
	}
	return warnings
}

// RoomParameters are those that can make a system full.
var RoomParameters = []string{"capacity", "waiting_room"}

// LimitsRoom reports whether any of RoomParameters is read.
func (p *Plan) LimitsRoom() bool {
	return slices.ContainsFunc(p.Bindings, func(b Binding) bool { return slices.Contains(RoomParameters, b.Parameter) })
}

// LossTarget names a measure of losses that the servers are solved for, or is "".
func (r *Request) LossTarget() string {
	for _, m := range r.Targets {
		if r.solvesServers() && slices.Contains([]string{"p_full", "p_full_avg", "p_lost"}, m.Name) {
			return m.Name
		}
	}
	return ""
}
