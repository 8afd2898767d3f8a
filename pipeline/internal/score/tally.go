package score

import (
	"fmt"

	"mm1filter/pipeline/internal/bind"
	"mm1filter/pipeline/internal/usage"
)

// A tally counts the rows that were not scored, or whose results may mislead.
type tally struct {
	missing     count // a cell is missing
	bad         count // a cell or the scenario was refused
	unknown     count // an earlier interval of the schedule was not scored
	unfollowed  count // a later one was not, and callers may have waited into it
	unreachable count // no value meets the targets
	unanswered  count // an approximation does not apply
	lossless    count // a target on losses was met by unlimited room
	unstable    count // the answer would let the queue grow without end
	untimed     count // a service time was blank or zero where nobody arrives or serves
	closed      count // a load was given for no servers
	overnight   count // a clock time went back, and a gap lies before it
	totals      count // the first cell is a label such as Total
}

// A count is a number of rows, with the first as an example.
type count struct {
	rows  int64
	first string
}

// add takes in the tally of later rows.
func (t *tally) add(later tally) {
	t.missing.add(later.missing)
	t.bad.add(later.bad)
	t.unknown.add(later.unknown)
	t.unreachable.add(later.unreachable)
	t.unanswered.add(later.unanswered)
	t.lossless.add(later.lossless)
	t.unstable.add(later.unstable)
	t.untimed.add(later.untimed)
	t.overnight.add(later.overnight)
	t.closed.add(later.closed)
	t.totals.add(later.totals)
}

func (c *count) add(later count) {
	if c.rows == 0 {
		c.first = later.first
	}
	c.rows += later.rows
}

// addRow counts one more row. It calls example only for the first.
func (c *count) addRow(example func() string) {
	if c.rows++; c.rows == 1 {
		c.first = example()
	}
}

// report gives one line for each kind of row that was not scored.
func (t tally) report(p *bind.Plan) []string {
	var lines []string
	say := func(c count, what string) {
		switch {
		case c.rows == 1:
			lines = append(lines, fmt.Sprintf("1 row %s (%s)", what, c.first))
		case c.rows > 1:
			lines = append(lines, fmt.Sprintf("%d rows %s (the first is %s)", c.rows, what, c.first))
		}
	}
	say(t.missing, "with a missing value got empty measures")
	if p.OnError == bind.KeepBadRows {
		say(t.bad, "with a bad value got empty measures and a reason in column "+usage.Label(p.Layout.Note))
	} else {
		say(t.bad, "with a bad value skipped")
	}
	say(t.unreachable, "with an unreachable target got empty cells")
	say(t.unknown, "of a schedule got empty measures, being unknown")
	say(t.unfollowed, "of a schedule got empty measures of callers, whose waits are unknown")
	say(t.unanswered, "outside an approximation's assumptions, i = 0 and rho < 1, got an empty cell")
	say(t.lossless, "with no capacity or waiting_room lost nobody, so any number of servers met the target on "+p.LossTarget())
	say(t.unstable, "got an unstable answer: were it to stay, the queue would grow without end")
	if p.Scheduled {
		say(t.untimed, "with no service_time, and no arrivals or no servers, took that of the row before or needed none")
	} else {
		say(t.untimed, "with no service_time, and no arrivals or no servers, needed none")
	}
	say(t.closed, "with 0 servers had no arrivals, since lambda = rho × servers × mu")
	say(t.overnight, "with an earlier clock time than the row before began the next day, after a gap")
	if t.totals.rows > 0 {
		line := t.totals.first + " looks like a row of totals, but was read as a scenario"
		if t.totals.rows > 1 {
			line += fmt.Sprintf(" (%d such rows in all)", t.totals.rows)
		}
		lines = append(lines, line)
	}
	return lines
}
