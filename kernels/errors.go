package kernels

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A RowError says why a row was refused.
type RowError struct {
	Row       int
	Parameter string // the parameter at fault, as in [CheckParameter], or ""
	Column    int    // the index of the column whose argument is at fault, or -1; a goal's targets count on after the columns, and then their Bounds
	Reason    string // such as "a rate must be 0 or more"
}

func (e RowError) Error() string {
	if e.Parameter == "" {
		return fmt.Sprintf("row %d: column %d: %s", e.Row, e.Column, e.Reason)
	}
	return fmt.Sprintf("row %d: %s: %s", e.Row, e.Parameter, e.Reason)
}

// ErrMaxWork is what a [RowError] matches, by [errors.Is], if a greater [Evaluator.MaxWork] might serve its row.
var ErrMaxWork = errors.New("past the work limit")

// Is reports whether the target is [ErrMaxWork] and the row was refused for that.
func (e RowError) Is(target error) bool {
	return target == ErrMaxWork && strings.Contains(e.Reason, pastWorkLimit)
}

const pastWorkLimit = "state updates, past the limit of"

func tooMuchWork(work, limit float64) string {
	amount := fmt.Sprintf("about %.2g", work)
	if !(work <= math.MaxFloat64) {
		amount = "countless"
	}
	return fmt.Sprintf("this would take %s %s %.3g", amount, pastWorkLimit, limit)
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
