// Package model describes queues. It holds the one table of parameters, and the models that they select.
//
// A row whose parameters are all at their neutral values is M/M/1. Each other value selects
// a [Model], which changes the row's [Queue]: its rates at each level, or its phases. A queue supports
// only the measures and shortcuts that all of its models have opted into.
//
// Nothing here evaluates anything. Package chain does that, from the description alone.
package model
