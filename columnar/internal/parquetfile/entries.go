package parquetfile

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/apache/arrow-go/v18/parquet/file"
)

// Entries is a run of a chunk's entries as Parquet stores them, which loses nothing of any type.
// An entry is a value, a null or an empty list. It starts a row if its repetition level is 0.
type Entries[T any] struct {
	Definition, Repetition []int16 // of each entry
	Values                 []T     // of the entries whose definition level is the leaf's greatest
}

// EachRun calls use on the chunk's entries, at most n at a time, until it returns false. T is arrow-go's
// type for the leaf. The entries last until use returns.
func EachRun[T any](c Chunk, n int, use func(Entries[T]) (more bool)) (err error) {
	defer Recover(&err)
	column, err := c.group.File.Library.RowGroup(c.group.Index).Column(c.index)
	if err != nil {
		return err
	}
	defer column.Close()
	reader := column.(interface {
		file.ColumnChunkReader
		ReadBatchInPage(n int64, values []T, definition, repetition []int16) (int64, int, error)
	})
	definition, repetition, values := make([]int16, n), make([]int16, n), make([]T, n)
	stalls, emptyPages := 0, sync.OnceValue(c.emptyPages)
	for left := c.Values(); left > 0; {
		entries, found, err := reader.ReadBatchInPage(min(int64(n), left), values, definition, repetition)
		if err = cmp.Or(err, reader.Err()); err != nil {
			return err
		}
		if entries == 0 && stalls < emptyPages() { // arrow-go takes such a page, which pyarrow can write, for the end
			stalls++
			continue
		}
		if entries == 0 || found != present(definition[:entries], c.Leaf.MaxDefinitionLevel()) {
			return fmt.Errorf("only %d of the %d values in row group %d can be read", c.Values()-left, c.Values(), c.group.Index+1)
		}
		if !use(Entries[T]{definition[:entries], repetition[:entries], values[:found]}) {
			break
		}
		left -= entries
	}
	return nil
}

func (c Chunk) emptyPages() (n int) {
	_ = c.Pages().Each(func(p Page) error {
		if p.IsData() && p.Values() == 0 {
			n++
		}
		return nil
	})
	return n
}

func present(levels []int16, greatest int16) (n int) {
	for _, level := range levels {
		if level == greatest {
			n++
		}
	}
	return n
}
