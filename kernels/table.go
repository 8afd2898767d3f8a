package kernels

import (
	"mm1filter/kernels/internal/chain"
	"mm1filter/kernels/internal/mm1"
	"mm1filter/kernels/internal/model"
)

// A measure is one entry of the table.
type measure struct {
	name, meaning string
	arg           *model.Domain // nil if it takes none
	needs         model.Support // what a model must support for it to be served
	scale         scale

	// mm1 computes a block of M/M/1 rows. Where it is nil, they go the way of the other models.
	mm1 func(b *mm1.Batch, arg, out []float64)
	// law reduces a distribution of L. Where it is nil, mm1 serves every model that is served.
	law func(l *chain.Law, arg float64) float64
	// view says which distribution that is. nil is the queue's own, at time t.
	view func(arg float64) view
	// trend is what solving may assume of it.
	trend trend
	// ofParameter gives mm1 that parameter's column in place of an argument.
	ofParameter string
}

// A scale says which bounds on a measure can be solved for.
type scale int

const (
	amount scale = iota // a real number, which may near 0 without reaching it
	share               // a probability or a fraction, which may near 1 too
	count               // a whole number
)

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
		needs: model.Lengths, mm1: (*batch).Mean, law: (*law).Mean, trend: withCrowding},
	{name: "var", meaning: "the variance of L",
		needs: model.Lengths, mm1: (*batch).Var, law: (*law).Var},
	{name: "sd", meaning: "the standard deviation of L",
		needs: model.Lengths, mm1: (*batch).SD, law: (*law).SD},
	{name: "moment", arg: &order, meaning: "the mean of L to the power K",
		needs: model.Lengths, mm1: (*batch).Moment, law: (*law).Moment, view: deepEnough, trend: withCrowding},
	{name: "mean_q", meaning: "the mean number waiting",
		needs: model.Lengths, mm1: (*batch).MeanQ, law: (*law).MeanQ, trend: withCrowding},
	{name: "var_q", meaning: "the variance of the number waiting",
		needs: model.Lengths, mm1: (*batch).VarQ, law: (*law).VarQ},
	{name: "sd_q", meaning: "the standard deviation of the number waiting",
		needs: model.Lengths, mm1: (*batch).SDQ, law: (*law).SDQ},
	{name: "moment_q", arg: &order, meaning: "the mean of the number waiting to the power K",
		needs: model.Lengths, mm1: (*batch).MomentQ, law: (*law).MomentQ, view: deepEnough, trend: withCrowding},

	{name: "p_empty", meaning: "P(L = 0)",
		needs: model.Lengths, scale: share, mm1: (*batch).Empty, law: (*law).Empty, trend: againstCrowding},
	{name: "p_eq", arg: &model.Customers, meaning: "P(L = N)",
		needs: model.Lengths, scale: share, mm1: (*batch).Equal, law: (*law).Equal},
	{name: "p_le", arg: &model.Customers, meaning: "P(L ≤ N)",
		needs: model.Lengths, scale: share, mm1: (*batch).AtMost, law: (*law).AtMost, trend: againstCrowding},
	{name: "p_ge", arg: &model.Customers, meaning: "P(L ≥ N)",
		needs: model.Lengths, scale: share, mm1: (*batch).AtLeast, law: (*law).AtLeast, trend: withCrowding},
	{name: "quantile", arg: &chance, meaning: "the least n with P(L ≤ n) ≥ P",
		needs: model.Lengths, scale: count, mm1: (*batch).Quantile, law: (*law).Quantile, trend: withCrowding},
	{name: "p_full", meaning: "P(L ≥ capacity): an arrival at t is lost",
		needs: model.Flows, scale: share, mm1: (*batch).Full, law: (*law).Full, trend: withLosses},

	{name: "utilization", meaning: "the mean share of the servers that are busy",
		needs: model.Flows, scale: share, mm1: (*batch).Utilization, law: (*law).Utilization, trend: withCrowding},
	{name: "throughput", meaning: "the rate of departures",
		needs: model.Flows, mm1: (*batch).Throughput, law: (*law).Throughput, trend: withTraffic},
	{name: "mean_wait", meaning: "the mean wait before service of a customer admitted at t",
		needs: model.MeanWaits, mm1: (*batch).MeanWait, law: (*law).MeanWait, trend: withCrowding},
	{name: "p_wait_gt", arg: &wait, meaning: "P(that wait is longer than W)",
		needs: model.WaitLaws, scale: share, mm1: (*batch).WaitOver, law: (*law).WaitOver, trend: withCrowding},

	{name: "mean_avg", meaning: "the average of the mean of L over [0, t]",
		needs: model.Lengths, mm1: (*batch).MeanAvg, law: (*law).Mean, view: averaged, trend: withCrowding},
	{name: "mean_q_avg", meaning: "mean_q of the distribution averaged over [0, t]",
		needs: model.Lengths, mm1: (*batch).MeanQAvg, law: (*law).MeanQ, view: averaged, trend: withCrowding},
	{name: "utilization_avg", meaning: "utilization of that distribution",
		needs: model.Flows, scale: share, mm1: (*batch).UtilizationAvg, law: (*law).Utilization, view: averaged, trend: withCrowding},
	{name: "p_full_avg", meaning: "p_full of that distribution",
		needs: model.Flows, scale: share, mm1: (*batch).Full, law: (*law).Full, view: averaged, trend: withLosses},
	{name: "mean_wait_avg", meaning: "mean_wait of that distribution",
		needs: model.MeanWaits, mm1: (*batch).MeanWaitAvg, law: (*law).MeanWait, view: averaged, trend: withCrowding},
	{name: "p_wait_gt_avg", arg: &wait, meaning: "p_wait_gt of that distribution",
		needs: model.WaitLaws, scale: share, law: (*law).WaitOver, view: averaged, trend: withCrowding},

	{name: "p_emptied", meaning: "P(the system has been empty by t)",
		needs: model.Lengths, scale: share, mm1: (*batch).Emptied, law: (*law).Empty, view: untilEmpty, trend: againstCrowding},
	{name: "emptied_pdf", meaning: "the density at t of the time at which it first empties",
		needs: model.Lengths, mm1: (*batch).EmptiedDensity, law: (*law).EmptyingRate, view: untilEmpty},
	{name: "p_eq_unemptied", arg: &model.Customers, meaning: "P(L = N and the system has not been empty)",
		needs: model.Lengths, scale: share, mm1: (*batch).EqualUnemptied, law: (*law).Occupied, view: untilEmpty},
	{name: "p_reached", arg: &model.Customers, meaning: "P(L has been N or more by t)",
		needs: model.Lengths, scale: share, law: (*law).AtLeast, view: untilLevel, trend: withCrowding},
	{name: "walk_p_eq", arg: &position, meaning: "P(i + arrivals − potential services = N)",
		needs: model.SingleServerFormulas, scale: share, mm1: (*batch).WalkEqual},

	{name: "relaxation_time", meaning: "Abate and Whitt's time constant of the mean, from an empty start",
		needs: model.SingleServerFormulas, mm1: (*batch).RelaxationTime},
	{name: "mean_approx", meaning: "Abate and Whitt's estimate of the mean, from an empty start",
		needs: model.SingleServerFormulas, mm1: (*batch).MeanApprox},
	{name: "mean_q_approx", meaning: "Roth's estimate of the mean number waiting, from an empty start",
		needs: model.RothEstimate, mm1: (*batch).MeanQApprox, ofParameter: "scv"},
}
