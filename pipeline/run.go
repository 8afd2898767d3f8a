// Package pipeline binds a table's columns to queueing scenarios, and streams the
// table through the kernels: read, score and write, on all cores, in order and in
// bounded memory.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"mm1filter/columnar"
	"mm1filter/kernels"
)

// Run reads scenarios and writes them with their measures appended. A fault in the
// options is a *UsageError. If ctx ends first, Run returns its cause.
//
// After an error, a read of Stdin or a write to Stdout that was blocked may still be pending.
func Run(ctx context.Context, o Options) error {
	if _, err := kernels.SIMD(); err != nil {
		return &UsageError{err}
	}
	r, err := newRequest(o)
	if err != nil {
		return err
	}
	return writeTo(ctx, o.Output, o.Stdout, func(w io.Writer) error { return filter(ctx, o, r, w) })
}

func filter(ctx context.Context, o Options, r *request, w io.Writer) error {
	progress := &meter{report: o.Progress}
	if o.Progress != nil {
		r.read.Progress = progress.readTo
	}
	src, err := columnar.Open(o.Inputs, r.read)
	if err != nil {
		return err
	}
	defer src.Close()
	p, err := newPlan(r, src.Names())
	if err != nil {
		return o.inHeader(err)
	}
	o.warn(p.lookalikes())
	sink, err := columnar.NewSink(w, src, p.layout, r.write)
	if err != nil {
		return err
	}
	if o.Progress != nil {
		src, sink = meteredSource{src, progress}, meteredSink{sink, progress}
	}
	total, err := stream(ctx, src, sink, scoring{p.newScorer, r.scheduled, r.threads})
	// The rows before a bad one are still a table, so the sink is closed either way.
	if err := cmp.Or(err, sink.Close()); err != nil {
		return err
	}
	o.warn(total.report(p))
	return nil
}

// inHeader says which input has the header that err is about.
func (o Options) inHeader(err error) error {
	if _, ok := errors.AsType[*UsageError](err); ok {
		return err
	}
	name := "stdin"
	if len(o.Inputs) > 0 && o.Inputs[0] != "-" {
		name = o.Inputs[0]
	}
	return fmt.Errorf("%s: %w", name, err)
}

func (o Options) warn(messages []string) {
	if o.Warn == nil {
		return
	}
	for _, message := range messages {
		o.Warn(message)
	}
}
