package kernels

import (
	"mm1filter/kernels/internal/chain"
	"mm1filter/kernels/internal/mm1"
)

// A measure is one entry of the table.
type measure struct {
	name, meaning string
	arg           *domain  // nil if it takes none
	refuses       features // of the models that it does not serve

	// mm1 computes a block of M/M/1 rows. Where it is nil, they go the way of the other models.
	mm1 func(b *mm1.Batch, arg, out []float64)
	// law reduces a distribution of L. Where it is nil, mm1 serves every model that is served.
	law func(l *chain.Law, arg float64) float64
	// view says which distribution that is. nil is the queue's own, at time t.
	view func(arg float64) view
	// trend is what solving may assume of it.
	trend trend
	// ofSCV gives mm1 the scv column in place of an argument.
	ofSCV bool
}

// A view is a way to follow a queue.
type view struct {
	stop    chain.Stop
	depth   chain.Depth // 0 is the least that serves
	average bool
}

func averaged(float64) view     { return view{average: true} }
func untilEmpty(float64) view   { return view{stop: chain.AtEmpty} }
func untilLevel(n float64) view { return view{stop: chain.Stop(max(n, 1))} }
func deepEnough(k float64) view { return view{depth: chain.ForMoment(int(k))} }

type (
	batch = mm1.Batch
	law   = chain.Law
)

// table is the one list of measures. Help, completion and validation all come from it.
var table = []measure{
	{name: "mean", meaning: "the mean of L, the number in the system at t",
		mm1: (*batch).Mean, law: (*law).Mean, trend: withCrowding},
	{name: "var", meaning: "the variance of L",
		mm1: (*batch).Var, law: (*law).Var},
	{name: "sd", meaning: "the standard deviation of L",
		mm1: (*batch).SD, law: (*law).SD},
	{name: "moment", arg: &order, meaning: "the mean of L to the power K",
		mm1: (*batch).Moment, law: (*law).Moment, view: deepEnough, trend: withCrowding},
	{name: "mean_q", meaning: "the mean number waiting",
		mm1: (*batch).MeanQ, law: (*law).MeanQ, trend: withCrowding},
	{name: "var_q", meaning: "the variance of the number waiting",
		mm1: (*batch).VarQ, law: (*law).VarQ},
	{name: "sd_q", meaning: "the standard deviation of the number waiting",
		mm1: (*batch).SDQ, law: (*law).SDQ},
	{name: "moment_q", arg: &order, meaning: "the mean of the number waiting to the power K",
		mm1: (*batch).MomentQ, law: (*law).MomentQ, view: deepEnough, trend: withCrowding},

	{name: "p_empty", meaning: "P(L = 0)",
		mm1: (*batch).Empty, law: (*law).Empty, trend: againstCrowding},
	{name: "p_eq", arg: &level, meaning: "P(L = N)",
		mm1: (*batch).Equal, law: (*law).Equal},
	{name: "p_le", arg: &level, meaning: "P(L ≤ N)",
		mm1: (*batch).AtMost, law: (*law).AtMost, trend: againstCrowding},
	{name: "p_ge", arg: &level, meaning: "P(L ≥ N)",
		mm1: (*batch).AtLeast, law: (*law).AtLeast, trend: withCrowding},
	{name: "quantile", arg: &chance, meaning: "the least n with P(L ≤ n) ≥ P",
		mm1: (*batch).Quantile, law: (*law).Quantile, trend: withCrowding},
	{name: "p_full", meaning: "P(L ≥ capacity): an arrival at t is lost",
		mm1: (*batch).Full, law: (*law).Full, trend: withLosses},

	{name: "utilization", meaning: "the mean share of the servers that are busy",
		mm1: (*batch).Utilization, law: (*law).Utilization, trend: withCrowding},
	{name: "throughput", meaning: "the rate of departures",
		mm1: (*batch).Throughput, law: (*law).Throughput, trend: withTraffic},
	{name: "mean_wait", meaning: "the mean wait before service of a customer admitted at t",
		mm1: (*batch).MeanWait, law: (*law).MeanWait, trend: withCrowding},
	{name: "p_wait_gt", arg: &wait, meaning: "P(that wait is longer than W)", refuses: generalService,
		mm1: (*batch).WaitOver, law: (*law).WaitOver, trend: withCrowding},

	{name: "mean_avg", meaning: "the average of the mean of L over [0, t]",
		mm1: (*batch).MeanAvg, law: (*law).Mean, view: averaged, trend: withCrowding},
	{name: "mean_q_avg", meaning: "mean_q of the distribution averaged over [0, t]",
		mm1: (*batch).MeanQAvg, law: (*law).MeanQ, view: averaged, trend: withCrowding},
	{name: "utilization_avg", meaning: "utilization of that distribution",
		mm1: (*batch).UtilizationAvg, law: (*law).Utilization, view: averaged, trend: withCrowding},
	{name: "p_full_avg", meaning: "p_full of that distribution",
		mm1: (*batch).Full, law: (*law).Full, view: averaged, trend: withLosses},
	{name: "mean_wait_avg", meaning: "mean_wait of that distribution",
		mm1: (*batch).MeanWaitAvg, law: (*law).MeanWait, view: averaged, trend: withCrowding},
	{name: "p_wait_gt_avg", arg: &wait, meaning: "p_wait_gt of that distribution", refuses: generalService,
		law: (*law).WaitOver, view: averaged, trend: withCrowding},

	{name: "p_emptied", meaning: "P(the system has been empty by t)",
		mm1: (*batch).Emptied, law: (*law).Empty, view: untilEmpty, trend: againstCrowding},
	{name: "emptied_pdf", meaning: "the density at t of the time at which it first empties",
		mm1: (*batch).EmptiedDensity, law: (*law).EmptyingRate, view: untilEmpty},
	{name: "p_eq_unemptied", arg: &level, meaning: "P(L = N and the system has not been empty)",
		mm1: (*batch).EqualUnemptied, law: (*law).Occupied, view: untilEmpty},
	{name: "p_reached", arg: &level, meaning: "P(L has been N or more by t)",
		law: (*law).AtLeast, view: untilLevel, trend: withCrowding},
	{name: "walk_p_eq", arg: &position, meaning: "P(i + arrivals − potential services = N)", refuses: everyModel,
		mm1: (*batch).WalkEqual},

	{name: "relaxation_time", meaning: "Abate and Whitt's time constant of the mean, from an empty start", refuses: everyModel,
		mm1: (*batch).RelaxationTime},
	{name: "mean_approx", meaning: "Abate and Whitt's estimate of the mean, from an empty start", refuses: everyModel,
		mm1: (*batch).MeanApprox},
	{name: "mean_q_approx", meaning: "Roth's estimate of the mean number waiting, from an empty start", refuses: exponential,
		mm1: (*batch).MeanQApprox, ofSCV: true},
}
