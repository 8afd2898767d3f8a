package chain

import (
	"errors"
	"math"

	"mm1filter/kernels/internal/model"
)

// A Question is a queue, with what is to be followed in it.
type Question struct {
	model.Queue
	I     int    // L at time 0, unless there is a From
	From  *Start // needs exponential service and a finite time
	Stop  Stop
	Depth Depth
	// Interval says that the law will be a Start, so that it must have few enough levels to store.
	Interval bool
	// Averages says whether Average will be called too. It changes no bits.
	Averages bool
}

// A Solver answers one Question at any number of times, most cheaply in rising order.
// Its zero value is ready once MaxWork is set. A Law that it returns lasts until its next call.
type Solver struct {
	MaxWork float64

	Question
	engine engine
	images images
	// The second track is the time after a ramp, and is begun when first needed.
	first, second track
	begun         bool

	law, average, limit  Law
	lawTime, averageTime float64
	mixed                vector
}

// A WorkError is the estimate of the state updates in a request that was refused for them.
type WorkError float64

func (WorkError) Error() string { return "too much work" }

// ErrTooWide refuses a distribution that has too many levels to store.
var ErrTooWide = errors.New("the queue's length would spread over more levels than the limit of 16 million")

// Ask sets the question. Asking the same again keeps the work done.
func (s *Solver) Ask(q Question) {
	if q == s.Question {
		return
	}
	s.Question, s.begun, s.lawTime, s.averageTime = q, false, math.NaN(), math.NaN()
	s.first.engine, s.second.engine = &s.engine, &s.engine
	f := familyOf(&s.Queue)
	start := f.start(q.I)
	if q.From != nil {
		start = q.From.vector
	}
	s.first.begin(&s.Queue, f, q.Stop, q.Depth, start.last()/f.phases())
	s.first.startFrom(start, q.Averages)
}

// At returns the law at time t, which may be +Inf.
func (s *Solver) At(t float64) (*Law, error) { return s.remember(&s.law, &s.lawTime, t, false) }

// Average returns the law averaged over [0, t].
func (s *Solver) Average(t float64) (*Law, error) {
	return s.remember(&s.average, &s.averageTime, t, !math.IsInf(t, 1))
}

func (s *Solver) remember(l *Law, known *float64, t float64, average bool) (*Law, error) {
	if *known != t {
		*known = math.NaN()
		l.begin(&s.Queue, s.first.family, s.ceiling(t))
		found, err := s.direct(l, t, average)
		if !found {
			err = s.follow(l, t, average)
		}
		if err != nil {
			return nil, err
		}
		*known = t
	}
	return l, nil
}

// ceiling is the highest level that is possible at time t.
func (s *Solver) ceiling(t float64) int {
	ceiling := s.I
	if s.From != nil {
		ceiling = s.From.ceiling
	}
	if t == 0 || s.Lambda == 0 {
		return ceiling
	}
	return max(ceiling, s.Top())
}

// direct finds the law from a single level without the engine, if it can.
func (s *Solver) direct(l *Law, t float64, average bool) (found bool, err error) {
	constant := s.Ramp == 0 && s.first.eventRate() > 0
	arrivalsEnd := t
	if s.Ramp > 0 {
		arrivalsEnd = min(t, s.Ramp)
	}
	switch {
	case s.From != nil:
		return false, nil
	case s.Stop.holds(s.I), s.Stop > 0 && int(s.Stop) > min(s.Top(), s.first.highest(s.I, arrivalsEnd)):
		l.head.set(point(s.I)) // only the mass that is stopped is asked for
	case math.IsInf(t, 1) && s.Ramp > 0 && s.Mu > 0 && s.Stop <= 0:
		l.head.set(point(0))
		l.ceiling = 0
	case math.IsInf(t, 1) && constant && s.Stop > 0:
		l.head.set(point(int(s.Stop)))
	case math.IsInf(t, 1) && constant && s.Stop == AtEmpty && s.Mu > 0:
		l.head.mass = append(l.head.mass, l.family.everEmpties(&s.Queue, s.I))
	case math.IsInf(t, 1) && constant:
		err = l.setSteady(&s.Queue)
	case constant && !s.Interval && s.Supports(model.ErlangRates) && s.Servers == 1 && s.Capacity != unlimited && s.Stop == 0 && !average:
		q := newMirror(&s.Queue, s.I, t, s.Depth)
		if q.a+q.b > math.MaxFloat64 || q.settled() {
			err = l.setSteady(&s.Queue)
		} else if q.fits() {
			s.images.solve(q, s.Lambda < s.Mu, &l.head)
		} else {
			return false, nil
		}
	default:
		return false, nil
	}
	return true, err
}

// follow finds the law with the engine.
func (s *Solver) follow(l *Law, t float64, average bool) error {
	k, rest := &s.first, t
	if s.Ramp > 0 && t > s.Ramp {
		k, rest = &s.second, t-s.Ramp
		if err := s.passRamp(rest); err != nil {
			return err
		}
	}
	horizon := k.horizon(rest)
	if horizon < rest && s.Stop == 0 && (!average || k.phases() == 1 && k.start.last() <= maxSettleLevels) {
		if err := s.setLimit(l, k); err != nil {
			return err
		}
		if average {
			l.addTransient(k, rest)
		}
	} else if err := s.run(l, k, horizon, rest, average); err != nil {
		return err
	}
	if average && k == &s.second {
		s.mixed.mix(s.first.average, s.Ramp/t, l.head, rest/t)
		l.head.set(s.mixed)
	}
	return nil
}

// run takes a track to its horizon, and from there to time t by what it has settled into.
func (s *Solver) run(l *Law, k *track, horizon, t float64, average bool) error {
	if low, high := k.levels(); k == &s.first { // passRamp has checked the second
		if work := k.work(low, high, horizon); !(work <= s.MaxWork) {
			return WorkError(work)
		}
	}
	k.reach(horizon)
	if average {
		k.family.setLaw(l, k.average)
	} else {
		k.family.setLaw(l, k.end)
	}
	switch {
	case horizon == t:
	case average:
		if err := s.setLimit(&s.limit, k); err != nil {
			return err
		}
		l.mixIn(&s.limit, horizon/t, (t-horizon)/t, s.Depth, &s.mixed)
	default:
		l.leak(s.Stop, k.Lambda, t-horizon)
	}
	return nil
}

// setLimit makes l the steady state of a track's arrival rate.
func (s *Solver) setLimit(l *Law, k *track) error {
	q, ceiling := s.Queue, l.ceiling
	q.Lambda, l.family = k.Lambda, k.family
	err := l.setSteady(&q)
	l.ceiling = ceiling
	return err
}

// passRamp begins the second track where the first ends, if both that and the time after it are within the limit.
func (s *Solver) passRamp(rest float64) error {
	calm, f := s.Queue, s.first.family
	calm.Lambda, calm.Ramp = 0, 0
	low, high := s.first.levels()
	top := min(s.first.highest(high, s.Ramp), max(s.first.top(), high))
	var after process
	after.begin(&calm, f, s.Stop, s.Depth, top)
	work := s.first.work(low, high, s.Ramp) + after.work(top, top, min(rest, f.settleTime(&after, top, top)))
	if !(work <= s.MaxWork) {
		return WorkError(work)
	}
	s.first.reach(s.Ramp)
	if !s.begun {
		s.second.begin(&calm, f, s.Stop, s.Depth, s.first.end.last())
		s.second.startFrom(s.first.end, s.Averages)
		s.begun = true
	}
	return nil
}
