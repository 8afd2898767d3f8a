// Package lanes holds the formulas that run in SIMD lanes, each written once,
// for one row, in plain Go. That Go is the portable tier, and
// kernels/_generate compiles it to AVX2, AVX-512 and NEON.
//
// A function marked //lanes:kernel takes its row first, and then any of
// pointers to structs, slices, float64s and an int. It and the functions that it calls
// keep to what the generator understands:
//
//   - float64, uint64 and bool arithmetic, complex128 products, and struct values
//   - min, max, and math's Abs, Sqrt, Ceil, Float64bits and Float64frombits
//   - if and else, whose arms both run in vector code and so may not store
//   - `for range` over a constant, and at most one `for range trips`, where trips ≥ 1 is the int parameter
//   - cells indexed by the row plus a constant, never read after being stored
//   - a return only as a function's last statement
//   - no plain exchange, such as x, y = y, x, of cells or of the variables of `for range trips`
//
// Nothing there crosses lanes, so a row's bits do not depend on its neighbours.
//
// A sweep is a kernel whose loop names its level, as `for n := range trips` or `for n := trips - 1; n >= 0; n--`.
// It may index a slice of structs by the level. A []float64 indexed by the level is shared by all rows: it can be
// read, or else added to once with +=, which sums over the rows in the same order on every vector tier.
package lanes
