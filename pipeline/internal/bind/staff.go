package bind

// Solving for servers with a shrinkage adds the column solved_staff, straight after solved_servers.
const (
	shrinkage = "shrinkage"
	staff     = "staff"
)

func (r *Request) solvesServers() bool { return r.Goal != nil && r.Goal.Unknown == "servers" }

// Shrinkage returns the input from which solved_staff is computed, if the output has that column.
func (p *Plan) Shrinkage() (input int, ok bool) {
	b, ok := p.BindingOf(shrinkage)
	return b.Input, ok
}
