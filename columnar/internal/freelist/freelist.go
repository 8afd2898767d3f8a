// Package freelist keeps large buffers for reuse.
package freelist

import "sync"

// A List keeps values for reuse. A sync.Pool holds spares for each core
// apart, and so allocates more of them than are ever in use at once.
type List[T any] struct {
	mu    sync.Mutex
	spare []*T
}

// Get returns a value as it was put back, or a new one.
func (l *List[T]) Get() *T {
	l.mu.Lock()
	defer l.mu.Unlock()
	n := len(l.spare)
	if n == 0 {
		return new(T)
	}
	value := l.spare[n-1]
	l.spare = l.spare[:n-1]
	return value
}

// Put takes a value back.
func (l *List[T]) Put(value *T) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.spare = append(l.spare, value)
}
