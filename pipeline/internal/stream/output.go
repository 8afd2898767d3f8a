package stream

import (
	"context"
	"io"

	"mm1filter/columnar"
)

// IsStdout reports whether an output path means standard output.
func IsStdout(path string) bool { return path == "" || path == "-" }

// WriteTo lets produce write to stdout, or to a file that replaces path only if all
// goes well. Once ctx ends it returns at once, even if produce is stuck on a pipe.
func WriteTo(ctx context.Context, path string, stdout io.Writer, produce func(io.Writer) error) error {
	if IsStdout(path) {
		return await(ctx, func() error { return produce(stdout) })
	}
	out, err := columnar.CreateOutput(path)
	if err != nil {
		return err
	}
	defer out.Abort()
	if err := await(ctx, func() error { return produce(out) }); err != nil {
		return err
	}
	return await(ctx, out.Commit) // it may wait long for the disk
}

// await runs f, and gives up on it when ctx ends. An end of ctx outranks success: the
// interrupt that ended it may also have cut short the program that feeds the input.
func await(ctx context.Context, f func() error) error {
	done := make(chan error, 1)
	go func() { done <- f() }()
	select {
	case err := <-done:
		if err != nil {
			return err
		}
	case <-ctx.Done():
	}
	return context.Cause(ctx)
}
