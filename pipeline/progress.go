package pipeline

import (
	"sync"

	"mm1filter/columnar"
)

// Progress is how far a run has come.
type Progress struct {
	Rows  int64 // rows scored
	Done  int64 // bytes of input whose rows are written
	Total int64 // bytes of input in all, or 0 if that is not known
}

// A meter follows the chunks from the source to the sink. The reader runs ahead
// of the work, so its position counts only once that chunk is written.
type meter struct {
	report func(Progress)

	mu       sync.Mutex
	now      Progress
	read     int64
	inFlight []int64 // the reader's position after each chunk not yet written
}

func (m *meter) update(change func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	change()
}

func (m *meter) readTo(done, total int64) { m.update(func() { m.read, m.now.Total = done, total }) }

type meteredSource struct {
	columnar.Source
	*meter
}

func (s meteredSource) Next() (columnar.Chunk, error) {
	chunk, err := s.Source.Next()
	s.update(func() { s.inFlight = append(s.inFlight, s.read) })
	return chunk, err
}

type meteredSink struct {
	columnar.Sink
	*meter
}

func (s meteredSink) Encode(rows columnar.Rows) (columnar.Block, error) {
	s.update(func() { s.now.Rows += int64(rows.Batch.Len()) })
	return s.Sink.Encode(rows)
}

func (s meteredSink) Write(block columnar.Block) error {
	s.update(func() {
		s.now.Done, s.inFlight = s.inFlight[0], s.inFlight[1:]
		s.report(s.now)
	})
	return s.Sink.Write(block)
}
