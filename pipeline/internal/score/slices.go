package score

import "slices"

// resize returns a slice of length n with any content, reusing s if it can.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// zeroed returns n zero values, reusing s if it can.
func zeroed[T any](s []T, n int) []T {
	s = resize(s, n)
	clear(s)
	return s
}

// repeat returns n copies of value, given nil or its own earlier result.
func repeat(s []float64, value float64, n int) []float64 {
	if cap(s) < n {
		s = slices.Clip(slices.Repeat([]float64{value}, n+n/8))
	}
	return s[:n]
}

// gather returns the values of from at the given rows, reusing to if it can. A nil column stays nil.
func gather[T any](to, from []T, rows []int) []T {
	if from == nil {
		return nil
	}
	to = resize(to, len(rows))
	for i, row := range rows {
		to[i] = from[row]
	}
	return to
}

// scatter is the reverse of gather: it puts the values of from at the given rows of to.
func scatter[T any](to, from []T, rows []int) {
	for i, row := range rows {
		to[row] = from[i]
	}
}

// cut returns the rows from ≤ row < to of each column, reusing parts if it can.
func cut(parts, columns [][]float64, from, to int) [][]float64 {
	parts = resize(parts, len(columns))
	for i, column := range columns {
		parts[i] = column[from:to]
	}
	return parts
}
