package kernels

import (
	"math"
	"strings"

	"mm1filter/kernels/internal/chain"
)

// features is a set of the ways in which a row departs from M/M/1.
type features uint8

const (
	manyServers features = 1 << iota
	limitedRoom
	ramped
	generalService

	exponential = manyServers | limitedRoom | ramped
	everyModel  = exponential | generalService
)

// featureNames gives each feature's parameter, and its name in messages.
var featureNames = []struct {
	features
	parameter, name string
}{
	{generalService, "scv", "an scv other than 1"},
	{manyServers, "servers", "several servers"},
	{limitedRoom, "capacity", "a capacity"},
	{ramped, "ramp", "a ramp"},
}

// first returns the parameter and the name of one of the features.
func (f features) first() (parameter, name string) {
	for _, entry := range featureNames {
		if f&entry.features != 0 {
			return entry.parameter, entry.name
		}
	}
	return "", ""
}

// models names the models that have no more than these features.
func (f features) models() string {
	if f == everyModel {
		return "all"
	}
	names := []string{"M/M/1"}
	if f&exponential != 0 {
		names = append(names, "M/M/c/K", "ramp")
	}
	if f&generalService != 0 {
		names = append(names, "M/G/1")
	}
	return strings.Join(names, ", ")
}

func featuresOf(m chain.Model) (f features) {
	if m.Servers != 1 {
		f |= manyServers
	}
	if m.Capacity != chain.Unlimited {
		f |= limitedRoom
	}
	if m.Ramp != 0 {
		f |= ramped
	}
	if m.SCV != 1 {
		f |= generalService
	}
	return f
}

// cell returns a row's value, with 0 for −0, or the default if there is no column.
func cell(column []float64, row int, absent float64) float64 {
	if column == nil {
		return absent
	}
	return column[row] + 0
}

// model reads a row whose values are each in their domain.
func (s *Scenarios) model(row int) chain.Model {
	m := chain.Model{
		Lambda: cell(s.Lambda, row, 0), Mu: cell(s.Mu, row, 0), SCV: cell(s.SCV, row, 1),
		Servers: int(cell(s.Servers, row, 1)), Capacity: chain.Unlimited,
	}
	if capacity := cell(s.Capacity, row, math.NaN()); capacity <= maxLevel {
		m.Capacity = int(capacity)
	}
	if ramp := cell(s.Ramp, row, math.NaN()); ramp <= math.MaxFloat64 {
		m.Ramp = ramp
	}
	return m
}

// onlyMM1 reports whether there is no column that could select another model.
func (s *Scenarios) onlyMM1() bool {
	return s.Servers == nil && s.Capacity == nil && s.Ramp == nil && s.SCV == nil
}

// conflict says what is wrong with values that are each valid alone, or returns "" twice.
func conflict(m chain.Model, i int) (parameter, reason string) {
	switch f := featuresOf(m); {
	case m.Capacity < m.Servers:
		return "capacity", "the capacity counts those in service too, so it cannot be below the number of servers"
	case i > m.Capacity:
		return "i", "the initial length cannot be above the capacity"
	case f&generalService != 0 && f != generalService:
		_, other := (f &^ generalService).first()
		return "scv", "an scv other than 1 is not supported together with " + other
	}
	return "", ""
}
