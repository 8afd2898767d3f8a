package pipeline

import (
	"errors"

	"mm1filter/pipeline/internal/usage"
)

// A UsageError is a fault in the options, as opposed to one in the data.
type UsageError struct{ Err error }

func (e *UsageError) Error() string { return e.Err.Error() }
func (e *UsageError) Unwrap() error { return e.Err }

// exportUsage turns the internal packages' mark of a fault in the options into the exported one.
func exportUsage(err error) error {
	if e, ok := errors.AsType[*usage.Error](err); ok {
		return &UsageError{e.Err}
	}
	return err
}
