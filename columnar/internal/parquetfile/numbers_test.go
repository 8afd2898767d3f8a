package parquetfile

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/schema"
)

// drawFile has arrow-go write one column in a way that the seed picks. A null is 0 in values and in levels.
func drawFile(t testing.TB, seed uint64, rows int) (data []byte, values []int64, levels []int16) {
	r := rand.New(rand.NewPCG(seed, 2))
	optional, distinct, run := r.IntN(3) > 0, 1+r.Int64N(1<<r.IntN(18)), 1+r.IntN(1<<r.IntN(7))
	var present []int64
	for len(values) < rows {
		value, level := 1+r.Int64N(distinct)*0x1234567, int16(1)
		if optional && r.IntN(4) == 0 {
			value, level = 0, 0
		}
		for range min(1+r.IntN(run), rows-len(values)) {
			if values, levels = append(values, value), append(levels, level); level == 1 {
				present = append(present, value)
			}
		}
	}
	repetition := map[bool]parquet.Repetition{true: parquet.Repetitions.Optional, false: parquet.Repetitions.Required}[optional]
	root := schema.MustGroup(schema.NewGroupNode("schema", parquet.Repetitions.Required, schema.FieldList{schema.NewInt64Node("x", repetition, -1)}, -1))
	var out bytes.Buffer
	w := file.NewParquetWriter(&out, root, file.WithWriterProps(parquet.NewWriterProperties(
		parquet.WithDictionaryDefault(r.IntN(4) > 0),
		parquet.WithDictionaryPageSizeLimit(64<<r.IntN(16)),
		parquet.WithDataPageSize(64<<r.IntN(12)),
		parquet.WithBatchSize(int64(1+r.IntN(1000))),
		parquet.WithDataPageVersion([]parquet.DataPageVersion{parquet.DataPageV1, parquet.DataPageV2}[r.IntN(2)]),
		parquet.WithCompression([]compress.Compression{compress.Codecs.Uncompressed, compress.Codecs.Snappy, compress.Codecs.Lz4Raw}[r.IntN(3)]),
	)))
	group, err := w.AppendRowGroupChecked()
	check(t, err)
	column, err := group.NextColumn()
	check(t, err)
	_, err = column.(*file.Int64ColumnChunkWriter).WriteBatch(present, levels, nil)
	check(t, err)
	check(t, w.Close())
	return out.Bytes(), values, levels
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(data []byte) (*File, error) {
	return Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
}

func FuzzNumbersReadWhatArrowGoWrites(f *testing.F) {
	for seed := range uint64(150) {
		f.Add(seed, uint16(40_000>>(seed%6*3)), uint16(seed*seed))
	}
	f.Fuzz(func(t *testing.T, seed uint64, rows, step uint16) {
		data, want, levels := drawFile(t, seed, int(rows)+1)
		f, err := open(data)
		check(t, err)
		g, err := f.Group(0)
		check(t, err)
		if simple, err := g.Chunk(0).Verify(); !simple || err != nil {
			t.Fatal(simple, err)
		}
		d := NewNumbers[uint64](g.Chunk(0))
		defer d.Close()
		for len(want) > 0 {
			values, valid := slices.Repeat([]uint64{9}, int(step)+1), bytes.Repeat([]byte{0xa5}, int(step)/8+1)
			n, nulls, err := d.Read(values, valid)
			if err != nil || n != min(len(values), len(want)) || nulls != n-present(levels[:n], 1) {
				t.Fatalf("%d rows and %d nulls, with %d left: %v", n, nulls, len(want), err)
			}
			for i, v := range values[:n] {
				if int64(v) != want[i] || nulls > 0 && bitutil.BitIsSet(valid, i) != (levels[i] == 1) {
					t.Fatalf("with %d left, row %d is %d, want %d", len(want), i, v, want[i])
				}
			}
			want, levels = want[n:], levels[n:]
		}
	})
}

// Nothing here may panic or hang, whatever the footer and the pages hold.
func FuzzOpen(f *testing.F) {
	for seed := range uint64(12) {
		data, _, _ := drawFile(f, seed, 40)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		f, err := open(data)
		for index := 0; err == nil && index < f.NumGroups(); index++ {
			g, err := f.Group(index)
			for column := 0; err == nil && column < len(f.Columns); column++ {
				for _, c := range g.Chunks(column) {
					if stored, err := c.Stored(); err == nil && stored.Size() > int64(len(data)) {
						t.Errorf("a chunk has %d of the file's %d bytes", stored.Size(), len(data))
					}
					_, _, _ = c.Bloom(), c.Column(), c.CheckRows()
					if simple, err := c.Verify(); simple && err == nil {
						d := NewNumbers[uint32](c)
						d.Read(make([]uint32, 64), make([]byte, 8))
						d.Close()
					}
				}
			}
		}
	})
}
