package score

import (
	"errors"
	"fmt"
	"math"

	"mm1filter/columnar"
	"mm1filter/internal/instant"
	"mm1filter/pipeline/internal/usage"
)

const (
	secondsPerDay = 24 * 60 * 60
	// nextDayBack is how many seconds a clock time must go back to be the next day's, and not a row out of order.
	nextDayBack = 4 * 60 * 60
)

// A track is what a queue's starts have shown so far. It runs ahead of the scoring.
type track struct {
	rows    int
	last    instant.Instant // the latest valid start
	started bool            // whether there is one
	step    float64         // the seconds between the first two rows, or NaN if noStep says why not
	noStep  string
}

// A mark is one row's place in time.
type mark struct {
	*track
	since   float64 // the seconds since its queue's row before started, or NaN if none did
	nextDay bool    // its clock time has passed midnight
	totals  bool    // it sums up other rows, and so has no place in time
	fault   string  // what is wrong with its start
}

var (
	errMixedStarts = errors.New("a key's starts must all have a date or all lack one, and likewise a zone")
	errEarlyStart  = errors.New("it starts before the row before it ends: sort the rows by time, and name the columns that tell queues apart with --by")
)

// readMarks parses a batch's starts.
func (r *Run) readMarks(batch columnar.Batch) ([]mark, error) {
	marks := make([]mark, batch.Len())
	for row := range marks {
		q, err := r.schedule.find(batch, row)
		if err != nil {
			return nil, err
		}
		if q.track == nil {
			q.track = &track{step: math.NaN(), noStep: "its key has only this row, so no step gives a duration: give one, as with --set duration=30m"}
		}
		m, text := mark{track: q.track, since: math.NaN()}, batch.Text(r.Start.Column, row)
		start, err := instant.Parse(text, r.Start.Order)
		if err != nil && (isTotalsLabel([]byte(text)) || isTotalsLabel([]byte(batch.Text(0, row)))) {
			marks[row] = mark{track: &track{rows: 2, step: math.NaN()}, totals: true}
			continue
		}
		if err == nil {
			err = m.moveTo(start, r.Start.Step >= 0)
		}
		if err != nil {
			m.fault = r.Start.Name + " is " + usage.Quote(text) + ": " + err.Error()
		}
		if m.rows++; m.rows == 2 {
			m.step, m.noStep = m.since, "the step between its key's first two rows is unknown, so it has no duration"
			if m.fault != "" {
				m.noStep += fmt.Sprintf(" (%s: %s)", batch.Where(row), m.fault)
			} else if m.since > 0 {
				m.noStep = ""
			}
		}
		marks[row] = m
	}
	return marks, nil
}

// moveTo makes start the track's latest. If steps are durations, two rows cannot start together.
func (m *mark) moveTo(start instant.Instant, stepped bool) error {
	if m.started {
		if start.HasDate != m.last.HasDate || start.HasZone != m.last.HasZone {
			return errMixedStarts
		}
		since := start.Sub(m.last)
		if m.nextDay = !start.HasDate && since <= -nextDayBack; m.nextDay {
			since += secondsPerDay
		}
		if since < 0 || since == 0 && stepped {
			return errEarlyStart
		}
		m.since = since
	}
	m.last, m.started = start, true
	return nil
}
