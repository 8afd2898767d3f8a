package score

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mm1filter/columnar"
	"mm1filter/kernels"
)

// maxKeys bounds the memory of a schedule, which holds a distribution for each key.
const maxKeys = 4_000_000

// A schedule is the queues that --schedule carries from row to row.
// The stream gives it one batch at a time, in order.
type schedule struct {
	keyColumns []int
	queues     map[string]*queue

	key   []byte   // the current row's: each cell after its length, so that no two keys run together
	ofRow []*queue // for the current batch
	first []bool   // whether each row is its queue's first
}

// A queue is what one key carries from an interval to the next.
type queue struct {
	kernels.State
	number     uint64   // counts the queues in the order they first appear
	unscoredAt string   // the place of the first interval that was not scored
	backlog    *backlog // nil unless rows are held back
	past       servicePast
	assigned   bool // whether it has had a row

	// With --start:
	track    *track
	duration float64   // of the latest row, in seconds
	lastRow  []float64 // the workers': see remember
}

// assign finds each row's queue.
func (s *schedule) assign(batch columnar.Batch, rows *kernels.Scenarios) error {
	n := batch.Len()
	s.ofRow, s.first, rows.State = resize(s.ofRow, n), resize(s.first, n), resize(rows.State, n)
	for row := range n {
		q, err := s.find(batch, row)
		if err != nil {
			return err
		}
		s.ofRow[row], s.first[row], rows.State[row] = q, !q.assigned, &q.State
		q.assigned = true
	}
	return nil
}

// find returns a row's queue, which it makes if the key is new.
func (s *schedule) find(batch columnar.Batch, row int) (*queue, error) {
	s.key = s.key[:0]
	for _, column := range s.keyColumns {
		text := strings.TrimSpace(batch.Text(column, row))
		s.key = append(append(strconv.AppendInt(s.key, int64(len(text)), 10), ':'), text...)
	}
	q, known := s.queues[string(s.key)]
	if !known {
		if len(s.queues) == maxKeys {
			return nil, fmt.Errorf("%s: --by has more keys than the limit of %d: split the input by key", batch.Where(row), maxKeys)
		}
		q = &queue{number: uint64(len(s.queues))}
		s.queues[string(s.key)] = q
	}
	return q, nil
}

// ignoreLaterStarts forgets whatever is in i after a queue's first row.
func (s *scorer) ignoreLaterStarts() {
	b, ok := s.BindingOf("i")
	if !ok {
		return
	}
	s.starts = append(s.starts[:0], s.values[b.Input]...)
	for row, first := range s.schedule.first {
		if !first {
			s.starts[row] = 0
		}
	}
	s.values[b.Input] = s.starts
	s.faults = slices.DeleteFunc(s.faults, func(f fault) bool { return f.input == b.Input && !s.schedule.first[f.row] })
}

// withholdFaults makes each bad row's duration missing, so that the kernels do not carry its queue through it.
func (s *scorer) withholdFaults() {
	s.times = append(s.times[:0], s.evaluation.rows.T...)
	for _, f := range s.faults {
		s.times[f.row] = math.NaN()
	}
	s.evaluation.rows.T = s.times
}
