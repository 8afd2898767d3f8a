package pipeline

import (
	"slices"
	"strings"

	"mm1filter/kernels"
)

// A parameter is one of the things that make up a scenario.
type parameter struct {
	name    string
	aliases []string
	meaning string
	// lookalikes are column names that may mean this parameter but are never taken for it.
	lookalikes []string
	percent    bool // whether 85% is a way to write it
	count      bool // whether every valid value is whole

	// field is where the kernels take it. It is nil for a stand-in, which only
	// serves to derive another parameter.
	field func(*kernels.Scenarios) *[]float64
	// ifAbsent is the advice to give when a required parameter is absent; "" if it is optional.
	ifAbsent string
	// assumed is what the scores rest on when the parameter is absent.
	assumed string
	// optional marks a parameter whose missing cell means that there is none.
	optional bool
	// selectsModel marks a parameter that can take a row beyond M/M/1.
	selectsModel bool

	mode mode

	// standIns are the ways to derive it if it is absent, the preferred first.
	standIns []*standIn
	// check refuses values that the kernels never see, or would take. It passes NaN.
	check func(float64) error
}

// A mode says in which runs a parameter is read. In the others, its column is like any other.
type mode int

const (
	anyRun mode = iota
	scheduleOnly
	noSchedule
)

// parameters is the table of input columns.
var parameters = []parameter{
	{
		name: "servers", meaning: "the number of servers", selectsModel: true, count: true,
		lookalikes: []string{"c", "k", "agents", "server", "num_servers", "n_servers", "channels"},
		field:      func(s *kernels.Scenarios) *[]float64 { return &s.Servers },
		assumed:    "one server",
	},
	{
		name: "mu", aliases: []string{"μ", "service_rate"}, meaning: "the service rate",
		field:    func(s *kernels.Scenarios) *[]float64 { return &s.Mu },
		ifAbsent: "name its column with --col mu=COLUMN, or give a constant with --set mu=VALUE",
		standIns: []*standIn{&fromServiceTime},
	},
	{
		name: "duration", meaning: "the length of each interval", mode: scheduleOnly, check: amount(errDuration),
		field:    func(s *kernels.Scenarios) *[]float64 { return &s.T },
		ifAbsent: "name its column with --col duration=COLUMN, or give a constant with --set duration=VALUE",
	},
	{
		name: "lambda", aliases: []string{"λ", "arrival_rate"}, meaning: "the arrival rate",
		field:    func(s *kernels.Scenarios) *[]float64 { return &s.Lambda },
		ifAbsent: "name its column with --col lambda=COLUMN, or give a constant with --set lambda=VALUE",
		standIns: []*standIn{&fromArrivals, &fromRho},
	},
	{
		name: "t", aliases: []string{"time"}, meaning: "the elapsed time", mode: noSchedule,
		field:    func(s *kernels.Scenarios) *[]float64 { return &s.T },
		ifAbsent: "use --set t=inf for the steady state, or name its column with --col t=COLUMN",
	},
	{
		name: "i", aliases: []string{"initial", "initial_state"}, meaning: "the number in the system at time 0", count: true,
		lookalikes: []string{"i0", "l0", "n0", "q0", "initial_length", "initial_queue", "initial_customers"},
		field:      func(s *kernels.Scenarios) *[]float64 { return &s.I },
		assumed:    "an empty start",
	},
	{name: "rho", aliases: []string{"ρ"}, meaning: "the load", percent: true, check: amount(errRho)},
	{name: "arrivals", meaning: "the expected count of arrivals", mode: scheduleOnly, check: amount(errArrivals)},
	{name: "service_time", meaning: "the mean service time", check: checkServiceTime},
	{
		name: "capacity", aliases: []string{"system_capacity"}, meaning: "the most customers in the system", selectsModel: true,
		lookalikes: []string{"k", "b", "queue_capacity", "buffer", "buffer_size"},
		field:      func(s *kernels.Scenarios) *[]float64 { return &s.Capacity },
		assumed:    "unlimited room", optional: true,
	},
	{
		name: "ramp", meaning: "the length of a rise in arrivals", selectsModel: true, optional: true,
		field: func(s *kernels.Scenarios) *[]float64 { return &s.Ramp },
	},
	{
		name: "scv", meaning: "the variability of service", selectsModel: true,
		field: func(s *kernels.Scenarios) *[]float64 { return &s.SCV },
	},
}

// findParameter returns the parameter with this name or alias, or nil.
func findParameter(name string) *parameter {
	for i := range parameters {
		if parameters[i].isCalled(name) {
			return &parameters[i]
		}
	}
	return nil
}

func (p *parameter) isCalled(name string) bool {
	return fold(name) == fold(p.name) || containsName(p.aliases, name)
}

func containsName(names []string, name string) bool {
	name = fold(name)
	return slices.ContainsFunc(names, func(n string) bool { return fold(n) == name })
}

// checkValue reports why a constant cannot be the parameter's value.
func (p *parameter) checkValue(value float64) error {
	if p.check != nil {
		return p.check(value)
	}
	return kernels.CheckParameter(p.name, value)
}

// applies reports whether the parameter means anything in this kind of run.
func (r *request) applies(p *parameter) bool {
	return p.mode == anyRun || (p.mode == scheduleOnly) == r.scheduled
}

// solves reports whether the parameter is the one that --solve finds.
func (r *request) solves(p *parameter) bool { return r.goal != nil && r.goal.Unknown == p.name }

func supportedParameters() string {
	var names []string
	for _, p := range parameters {
		names = append(names, p.name)
	}
	return strings.Join(names, ", ")
}
