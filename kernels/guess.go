package kernels

import (
	"math"

	"mm1filter/kernels/internal/model"
)

// begin guesses a value on the safe side, where rows cost least.
func (s *solver) begin(row int) search {
	rows := &s.rows
	lambda, mu, t, i := rows.Lambda[row], rows.Mu[row], rows.T[row], cell(rows.I, row, 0)
	servers, capacity := cell(rows.Servers, row, 1), cell(rows.Capacity, row, nan)
	if rows.State != nil && rows.State[row].history != nil || !model.Customers.Holds(i) {
		i = 0
	}
	if sources := cell(rows.Named["sources"], row, nan); model.Customers.Holds(sources) {
		lambda *= sources // the most that they offer together
	}
	switch s.Unknown {
	case "servers":
		least, most, guess := 1.0, float64(model.MaxServers), 1.0
		if s.forCallers && (rows.State != nil || lambda == 0 || t == 0) {
			least = 0
		}
		if places := cell(rows.Named["waiting_room"], row, nan); i > places { // those who are there must fit
			least = min(math.Ceil(i-places), most)
		}
		if model.Parameters[model.Capacity].Domain.Holds(capacity) {
			most = min(most, capacity)
		}
		if load := lambda / mu; load > 0 && cell(rows.SCV, row, 1) == 1 {
			guess = math.Ceil(min(load+math.Sqrt(load), i+lambda*t))
		}
		search := newCountSearch(guess, least, most)
		// The chance of waiting falls about this fast in logarithms, and that of waiting for long faster by mu times the wait.
		search.slope = -1.4 / math.Sqrt(lambda/mu+1)
		if s.wait != nil {
			search.slope -= mu * s.wait[row]
		}
		if rows.State != nil && rows.State[row].staffing.known {
			last, load := rows.State[row].staffing, s.busyServers(row)
			if guess = math.Round(load + last.spare*math.Sqrt(load+1)); guess > 0 {
				search = newCountSearch(guess, least, most)
				search.slope = last.slope / math.Sqrt(load+1)
			}
		}
		return search
	case "capacity":
		if !model.Customers.Holds(servers) || servers == 0 {
			servers = 1
		}
		return newCountSearch(max(servers, i)+8, max(servers, i), model.MaxLevel)
	}
	if servers == 0 || math.IsInf(servers, 1) {
		servers = 1
	}
	if s.Unknown == "mu" {
		return newRateSearch((1.5*lambda+(i+1)/t)/servers, 1)
	}
	return newRateSearch(servers*mu/1.5, -1)
}

// A staffing is what the search for one interval's servers teaches that for the next. By the square-root
// staffing rule, both numbers change little when measured in square roots of the load.
type staffing struct {
	known        bool
	spare, slope float64 // the servers above the load, and the search's slope
}

// busyServers is the mean number in service over an interval, if nobody had to wait.
func (s *solver) busyServers(row int) float64 {
	mu, start := s.rows.Mu[row], cell(s.rows.I, row, 0)
	if from := s.rows.State[row].past().start; from != nil {
		start = from.Mean()
	}
	load, services := s.rows.Lambda[row]/mu, mu*s.rows.T[row]
	return load - (start-load)*math.Expm1(-services)/services
}

// learn keeps what an interval's finished search has found.
func (s *solver) learn(k *seeker) {
	if s.Unknown == "servers" && s.rows.State != nil {
		load := s.busyServers(k.row)
		root := math.Sqrt(load + 1)
		s.rows.State[k.row].staffing = staffing{load >= 0, (k.holds.x - load) / root, k.slope * root}
	}
}
