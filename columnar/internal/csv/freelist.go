package csv

import "sync"

// A freeList keeps values for reuse. A sync.Pool holds spares for each core
// apart, and so allocates more of them than are ever in use at once.
type freeList[T any] struct {
	mu    sync.Mutex
	spare []*T
}

func (l *freeList[T]) get() *T {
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

func (l *freeList[T]) put(value *T) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.spare = append(l.spare, value)
}
