package chain

// narrowest is the window whose step costs no more than a step's overhead.
const narrowest = 32

// work estimates the state updates that it takes to reach time t from between two levels.
// It depends on the row alone, so that whether a row is refused does too.
func (p *process) work(low, high int, t float64) float64 {
	if t == 0 || p.eventRate() == 0 {
		return 0
	}
	return (p.fastestBirth(t) + p.fastestDeath) * t * max(p.family.width(p, low, high, t)*float64(p.phases()), narrowest)
}
