package kernels

import (
	"cmp"
	"fmt"
	"slices"
)

// A RowError says why a row was refused.
type RowError struct {
	Row       int
	Parameter string // the parameter at fault, as in [CheckParameter], or ""
	Column    int    // the index of the column whose argument is at fault, or -1; a goal's targets count on after the columns
	Reason    string // such as "a rate must be 0 or more"
}

func (e RowError) Error() string {
	if e.Parameter == "" {
		return fmt.Sprintf("row %d: column %d: %s", e.Row, e.Column, e.Reason)
	}
	return fmt.Sprintf("row %d: %s: %s", e.Row, e.Parameter, e.Reason)
}

// RowErrors lists the refused rows in order, with one reason for each.
type RowErrors []RowError

func (e RowErrors) Error() string {
	switch len(e) {
	case 0:
		return "no rows refused"
	case 1:
		return e[0].Error()
	}
	return fmt.Sprintf("%v (and %d more)", e[0], len(e)-1)
}

// sorted returns each row's first reason in row order, or nil if there is none.
func (e RowErrors) sorted() error {
	if len(e) == 0 {
		return nil
	}
	slices.SortStableFunc(e, func(x, y RowError) int { return cmp.Compare(x.Row, y.Row) })
	return slices.CompactFunc(e, func(x, y RowError) bool { return x.Row == y.Row })
}
