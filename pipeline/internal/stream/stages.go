package stream

import "sync"

// A stagePool lends out stages, the last returned first. There are thus only as many
// sets of scratch memory as the window lets be busy at once.
type stagePool struct {
	newStage func() Stage
	mu       sync.Mutex
	idle     []Stage
}

func (p *stagePool) get() Stage {
	p.mu.Lock()
	defer p.mu.Unlock()
	last := len(p.idle) - 1
	if last < 0 {
		return p.newStage()
	}
	s := p.idle[last]
	p.idle = p.idle[:last]
	return s
}

func (p *stagePool) put(s Stage) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, s)
}
