// Package chain computes the distribution of L for any queue that package model describes, and reduces it to measures.
//
// A [Solver] answers a [Question] with a [Law]. It takes a closed form where the queue supports one (steady.go,
// images.go, jump.go). Otherwise it steps the queue's Markov chain (process.go) to the time asked for, by a rational
// rule (rational.go) or by uniformization (track.go), unless the chain has provably settled by then (settle.go)
// or the work is past the limit (work.go).
//
// A level is a value of L, and a state is a level with a phase. What differs between kinds of chain is behind the family interface.
package chain
