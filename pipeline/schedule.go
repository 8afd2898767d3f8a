package pipeline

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
	by     []int // the key's columns
	queues map[string]*queue

	key   []byte
	ofRow []*queue // for the current batch
	first []bool   // whether each row is its queue's first
}

type queue struct {
	kernels.State
	number uint64
	lostAt string // the place of the first interval that was not scored
}

func (p *plan) bindSchedule() error {
	if !p.scheduled {
		return nil
	}
	p.schedule = &schedule{queues: map[string]*queue{}}
	for _, name := range p.by {
		column, err := p.header.one(name, "--by")
		if err != nil {
			return err
		}
		p.schedule.by = append(p.schedule.by, column)
	}
	return nil
}

// assign finds each row's queue.
func (s *schedule) assign(batch columnar.Batch, rows *kernels.Scenarios) error {
	n := batch.Len()
	s.ofRow, s.first, rows.State = resize(s.ofRow, n), resize(s.first, n), resize(rows.State, n)
	for row := range n {
		s.key = s.key[:0]
		for _, column := range s.by {
			text := strings.TrimSpace(batch.Text(column, row))
			s.key = append(append(strconv.AppendInt(s.key, int64(len(text)), 10), ':'), text...)
		}
		q, known := s.queues[string(s.key)]
		if !known {
			if len(s.queues) == maxKeys {
				return fmt.Errorf("%s: --by has more keys than the limit of %d: split the input by key", batch.Where(row), maxKeys)
			}
			q = &queue{number: uint64(len(s.queues))}
			s.queues[string(s.key)] = q
		}
		s.ofRow[row], s.first[row], rows.State[row] = q, !known, &q.State
	}
	return nil
}

// queueOf keeps a queue's rows together when a batch is shared out.
func (s *schedule) queueOf(row int) uint64 { return s.ofRow[row].number }

// ignoreLaterStarts forgets whatever is in i after a queue's first row.
func (s *scorer) ignoreLaterStarts() {
	b, ok := s.bindingOf("i")
	if !ok {
		return
	}
	s.starts = append(s.starts[:0], s.values[b.input]...)
	for row, first := range s.schedule.first {
		if !first {
			s.starts[row] = 0
		}
	}
	s.values[b.input] = s.starts
	s.faults = slices.DeleteFunc(s.faults, func(f fault) bool { return f.input == b.input && !s.schedule.first[f.row] })
}

// withholdFaults keeps the kernels from carrying a queue through a row that is known to be bad.
func (s *scorer) withholdFaults() {
	s.times = append(s.times[:0], s.job.rows.T...)
	for _, f := range s.faults {
		s.times[f.row] = math.NaN()
	}
	s.job.rows.T = s.times
}

// markUnknown explains the rows that follow one of their queue's that was not scored.
func (s *scorer) markUnknown(batch columnar.Batch) (c count) {
	for row, q := range s.schedule.ofRow {
		switch {
		case q.lostAt == "" && math.IsNaN(s.results[0][row]):
			q.lostAt = batch.Where(row)
		case q.lostAt != "" && !s.explained[row]:
			reason := "the queue is unknown, since its interval at " + q.lostAt + " was not scored"
			s.explained[row] = true
			s.note(row, reason)
			c.note(func() string { return batch.Where(row) + ": " + reason })
		}
	}
	return c
}
