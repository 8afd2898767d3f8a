package model

// Several servers and a capacity make M/M/c/K, Erlang's model of delay and loss.

const erlangSupport = Lengths | Flows | MeanWaits | WaitLaws | Schedules | Solving | Combining | ErlangRates | OneHump

var serverCounts = Domain{
	Least: 1, Most: MaxServers, Whole: true,
	Rule:  "the number of servers must be a whole number, 1 or more (for no service, set mu to 0)",
	Limit: "the number of servers is past the limit of 1e6",
}

var manyServers = Model{
	Name: "M/M/c/K", Phrase: "several servers", Supports: erlangSupport,
	Apply: func(q *Queue, servers float64) { q.Servers = int(servers) },
}

var capacities = Domain{
	Least: 1, Most: MaxLevel, Whole: true, Optional: true,
	Rule:  "a capacity must be a whole number, no less than the number of servers; empty or inf means none",
	Limit: "the capacity is past the limit of 1e9; empty or inf means none",
}

var limitedRoom = Model{
	Name: "M/M/c/K", Phrase: "a capacity", Supports: erlangSupport,
	Apply: func(q *Queue, capacity float64) { q.Capacity = int(capacity) },
	Check: func(q Queue, use Use) Fault {
		switch {
		case q.Capacity < q.Servers:
			return Fault{"capacity", "the capacity counts those in service too, so it cannot be below the number of servers"}
		case use.I > q.Capacity:
			return Fault{"i", "the initial length cannot be above the capacity"}
		}
		return Fault{}
	},
}
