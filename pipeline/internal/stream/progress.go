package stream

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

// A Meter follows the chunks from the source to the sink. The reader runs ahead
// of the work, so its position counts only once that chunk is written.
type Meter struct {
	Report func(Progress) // called as each chunk is written

	mu       sync.Mutex
	now      Progress
	read     int64
	inFlight []int64 // the reader's position after each chunk not yet written
}

func (m *Meter) update(change func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	change()
}

// ReadTo records the reader's position. It serves as columnar.ReadOptions.Progress.
func (m *Meter) ReadTo(done, total int64) { m.update(func() { m.read, m.now.Total = done, total }) }

// Watch returns a source and a sink that tell the meter of the chunks that pass through them.
func (m *Meter) Watch(src columnar.Source, sink columnar.Sink) (columnar.Source, columnar.Sink) {
	return meteredSource{src, m}, meteredSink{sink, m}
}

type meteredSource struct {
	columnar.Source
	*Meter
}

func (s meteredSource) Next() (columnar.Chunk, error) {
	chunk, err := s.Source.Next()
	s.update(func() { s.inFlight = append(s.inFlight, s.read) })
	return chunk, err
}

type meteredSink struct {
	columnar.Sink
	*Meter
}

func (s meteredSink) Encode(rows columnar.Rows) (columnar.Block, error) {
	s.update(func() { s.now.Rows += int64(rows.Batch.Len()) })
	return s.Sink.Encode(rows)
}

func (s meteredSink) Write(block columnar.Block) error {
	s.update(func() {
		s.now.Done, s.inFlight = s.inFlight[0], s.inFlight[1:]
		s.Report(s.now)
	})
	return s.Sink.Write(block)
}
