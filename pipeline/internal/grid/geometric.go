package grid

import (
	"errors"
	"fmt"
	"math"
)

// geometricDigits is few enough to round away the error of exp and log, so that
// values which should be round, such as powers of ten, are.
const geometricDigits = 12

// geometric goes from first to last with a constant ratio.
type geometric struct {
	first, last       decimal
	logFirst, logStep float64
	steps             uint64
}

func (g geometric) count() uint64 { return g.steps + 1 }

func (g geometric) appendValue(dst []byte, k uint64) []byte {
	switch k {
	case 0:
		return g.first.appendTo(dst)
	case g.steps:
		return g.last.appendTo(dst)
	}
	// The conversion forbids a fused multiply-add, which only some CPUs would use.
	power := g.logFirst + float64(float64(k)*g.logStep)
	exponent := math.Floor(power) - (geometricDigits - 1)
	units := math.Round(math.Pow10(geometricDigits-1) * math.Exp(math.Ln10*(power-math.Floor(power))))
	return decimal{int64(units), int(exponent)}.appendTo(dst)
}

// parseLog reads the A:B:N of log:A:B:N.
func parseLog(parts []string) (sequence, error) {
	steps, err := parseSteps("log", parts)
	if err != nil {
		return nil, err
	}
	var ends [2]decimal
	var logs [2]float64
	for n := range ends {
		if ends[n], err = parseDecimal(parts[n]); err != nil {
			return nil, err
		}
		if ends[n].units <= 0 {
			return nil, errors.New("in log:A:B:N, A and B are the first and last values, not exponents, and must be above 0")
		}
		logs[n] = math.Log10(float64(ends[n].units)) + float64(ends[n].exponent)
	}
	g := geometric{ends[0], ends[1], logs[0], (logs[1] - logs[0]) / float64(max(steps, 1)), steps}
	if steps > 1 && g.first != g.last && math.Abs(g.logStep) < math.Pow10(1-geometricDigits) {
		return nil, fmt.Errorf("the values are too close to differ within the limit of %d significant digits: use lin:A:B:N", geometricDigits)
	}
	return g, nil
}
