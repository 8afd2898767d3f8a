package stream

import (
	"cmp"
	"context"
	"io"

	"mm1filter/columnar"
)

// EachBatch calls use on the batches in order, while the next are read and decoded.
func EachBatch(ctx context.Context, src columnar.Source, use func(columnar.Batch) error) error {
	type decoded struct {
		batch columnar.Batch
		err   error
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	ahead := make(chan decoded, 1)
	go func() {
		defer close(ahead)
		for ctx.Err() == nil {
			var d decoded
			chunk, err := src.Next()
			if err == io.EOF {
				return
			}
			if d.err = err; err == nil {
				d.batch, d.err = chunk.Decode()
			}
			select {
			case ahead <- d:
			case <-ctx.Done():
			}
			if d.err != nil {
				return
			}
		}
	}()
	for d := range ahead {
		if d.batch != nil {
			d.err = cmp.Or(use(d.batch), d.err)
			d.batch.Release()
		}
		if d.err != nil {
			return d.err
		}
	}
	return context.Cause(ctx)
}
