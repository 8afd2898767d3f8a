package grid

import (
	"errors"
	"fmt"
	"math/bits"
	"regexp"
	"strings"
)

// linear goes from first to last, in units of 10^exponent, in equal steps.
// Integer arithmetic keeps 0.1 + 0.2 at 0.3.
type linear struct {
	first, last int64
	exponent    int
	steps       uint64
}

func (l linear) count() uint64 { return l.steps + 1 }

func (l linear) appendValue(dst []byte, k uint64) []byte {
	return decimal{l.first + l.offset(k), l.exponent}.appendTo(dst)
}

// offset is (last-first)·k/steps, rounded to the nearest unit.
func (l linear) offset(k uint64) int64 {
	if k == 0 {
		return 0
	}
	high, low := bits.Mul64(uint64(abs(l.last-l.first)), k)
	distance, remainder := bits.Div64(high, low, l.steps)
	if 2*remainder >= l.steps {
		distance++
	}
	if l.last < l.first {
		return -int64(distance)
	}
	return int64(distance)
}

var clockTime = regexp.MustCompile(`(^|:)0\d(:|$)`)

// parseRange reads START:STOP[:STEP].
func parseRange(parts []string) (sequence, error) {
	const form = "a range is START:STOP[:STEP]"
	text, stepGiven := strings.Join(parts, ":"), len(parts) == 3
	switch {
	case len(parts) > 3:
		return nil, errors.New(form + ", lin:A:B:N or log:A:B:N")
	case clockTime.MatchString(text):
		return nil, fmt.Errorf("%s looks like a time of day: put it in double quotes, or drop the leading zero for a range", text)
	case !stepGiven:
		parts = append(parts, "1")
	}
	units, exponent, err := parseAligned(parts...)
	if err != nil {
		return nil, err
	}
	start, stop, step := units[0], units[1], units[2]
	if !stepGiven && stop < start {
		step = -step
	}
	switch {
	case step == 0:
		return nil, errors.New("the step is 0: " + form)
	case stop != start && (stop < start) != (step < 0):
		return nil, fmt.Errorf("a step of %s leads away from %s: %s, with a negative step to go down", parts[2], parts[1], form)
	}
	steps := (stop - start) / step
	// 0:0.1:1 in MATLAB's order, or 0.1:0.9 with no step, would quietly give one value.
	if steps == 0 && stop != 0 && abs(step) > abs(stop) && (stepGiven || stop != start) {
		return nil, fmt.Errorf("a step of %s goes past %s at once: %s", parts[2], parts[1], form)
	}
	return linear{start, start + steps*step, exponent, uint64(steps)}, nil
}

// parseLin reads the A:B:N of lin:A:B:N.
func parseLin(parts []string) (sequence, error) {
	steps, err := parseSteps("lin", parts)
	if err != nil {
		return nil, err
	}
	units, exponent, err := parseAligned(parts[:2]...)
	if err != nil {
		return nil, err
	}
	l := linear{units[0], units[1], exponent, steps}
	if l.first == l.last {
		return l, nil
	}
	// A step such as 1/3 has no exact decimal: carry as many digits as a float64 holds.
	for max(abs(l.first), abs(l.last)) < 1e16 {
		l.first, l.last, l.exponent = 10*l.first, 10*l.last, l.exponent-1
	}
	if uint64(abs(l.last-l.first)) < steps {
		return nil, errors.New("the values are too close to differ within the limit of 17 significant digits")
	}
	return l, nil
}

// parseSteps checks the shape of A:B:N and returns N-1.
func parseSteps(kind string, parts []string) (uint64, error) {
	if len(parts) != 3 {
		return 0, fmt.Errorf("write %s:A:B:N for N values from A to B", kind)
	}
	units, exponent, err := parseAligned(parts[2], "1")
	if err != nil || exponent != 0 || units[0] < 1 {
		return 0, fmt.Errorf("the count is %q: in %s:A:B:N, N is the number of values, a whole number from 1 and below 1e%d", parts[2], kind, maxDigits)
	}
	return uint64(units[0] - 1), nil
}
