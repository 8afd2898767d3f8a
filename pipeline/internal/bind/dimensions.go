package bind

import (
	"errors"
	"strings"

	"mm1filter/internal/units"
)

// A Dimension says how a value changes with the unit of time.
type Dimension int

// The dimensions.
const (
	Plain Dimension = iota
	Time
	Rate
)

// dimensions has the parameters that are not Plain.
var dimensions = map[string]Dimension{
	"lambda": Rate, "mu": Rate, "abandon_rate": Rate, "burst_lambda": Rate,
	"t": Time, duration: Time, "service_time": Time, "ramp": Time, "patience": Time, "burst_time": Time, "calm_time": Time,
}

// dimension is that of the measure's values, and so of a bound on it.
func (m Measure) dimension() Dimension {
	switch strings.TrimSuffix(m.Name, "_avg") {
	case "mean_wait", "wait_quantile", "mean_sojourn", "sojourn_quantile", "asa", "relaxation_time":
		return Time
	case "throughput", "emptied_pdf":
		return Rate
	}
	return Plain
}

// carriesUnit reports whether text is a length of time with its unit, and gives a value with its sign.
// The true value waits for the run's unit and clock.
func carriesUnit(text string) (float64, bool) {
	x, err := units.ParseDuration(text, units.MinutesSeconds)
	return x, !errors.Is(err, units.ErrSyntax)
}
