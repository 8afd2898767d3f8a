package stream

import (
	"sync"

	"mm1filter/columnar"
)

// Progress is how far a run has come.
type Progress struct {
	Rows  int64 // rows scored
	Done  int64 // bytes of input whose rows are scored
	Total int64 // bytes of input in all, or 0 if that is not known
}

// A Meter follows the chunks from the source to the sink. The reader runs ahead
// of the work, so a chunk's bytes count only in step with its scored rows.
type Meter struct {
	Report func(Progress) // called by Advance

	mu       sync.Mutex
	whole    Progress // of the chunks that are complete
	read     int64
	inFlight []int64 // the reader's position after each of the others
}

func (m *Meter) update(change func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	change()
}

// ReadTo records the reader's position. It serves as columnar.ReadOptions.Progress.
func (m *Meter) ReadTo(done, total int64) { m.update(func() { m.read, m.whole.Total = done, total }) }

// Watch returns a source that tells the meter of the chunks that it gives out.
func (m *Meter) Watch(src columnar.Source) columnar.Source { return meteredSource{src, m} }

type meteredSource struct {
	columnar.Source
	*Meter
}

func (s meteredSource) Next() (columnar.Chunk, error) {
	chunk, err := s.Source.Next()
	s.update(func() { s.inFlight = append(s.inFlight, s.read) })
	return chunk, err
}

// Advance records how far the earliest incomplete chunk has come. It serves as Work.Advanced.
func (m *Meter) Advance(scored Scored) {
	m.update(func() {
		now := m.whole
		now.Rows += int64(scored.Rows)
		if scored.Rows < scored.Of {
			now.Done += (m.inFlight[0] - now.Done) * int64(scored.Rows) / int64(scored.Of)
		} else {
			now.Done = m.inFlight[0]
			m.whole, m.inFlight = now, m.inFlight[1:]
		}
		m.Report(now)
	})
}
