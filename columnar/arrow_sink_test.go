package columnar_test

import (
	"bytes"
	"cmp"
	"io"
	"strings"
	"testing"

	"mm1filter/columnar"
)

// transcribe copies a table's first column as o asks.
func transcribe(input string, o columnar.WriteOptions) (string, error) {
	src, err := columnar.Open(nil, columnar.ReadOptions{Stdin: strings.NewReader(input)})
	if err != nil {
		return "", err
	}
	defer src.Close()
	var out bytes.Buffer
	sink, err := columnar.NewSink(&out, src, columnar.Layout{Keep: []int{0}}, o)
	if err != nil {
		return "", err
	}
	for err == nil {
		err = transcribeChunk(src, sink)
	}
	if err == io.EOF {
		err = nil
	}
	err = cmp.Or(err, sink.Close())
	return out.String(), err
}

func transcribeChunk(src columnar.Source, sink columnar.Sink) error {
	chunk, err := src.Next()
	if err != nil {
		return err
	}
	batch, err := chunk.Decode()
	if batch == nil || err != nil {
		return err
	}
	block, err := sink.Encode(columnar.Rows{Batch: batch})
	batch.Release()
	if err != nil {
		return err
	}
	return sink.Write(block)
}

func TestOutputFormatIsChosenByFlagThenNameThenInput(t *testing.T) {
	const text, streamStart = "id\n007\n", "\xff\xff\xff\xff"
	parquet, err := transcribe(text, columnar.WriteOptions{Format: columnar.Parquet})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		options columnar.WriteOptions
		start   string
	}{
		{columnar.WriteOptions{}, "PAR1"},
		{columnar.WriteOptions{Path: "out.data"}, "PAR1"},
		{columnar.WriteOptions{Terminal: true}, text},
		{columnar.WriteOptions{Path: "out.feather"}, "ARROW1"},
		{columnar.WriteOptions{Path: "out.csv", Format: columnar.ArrowStream}, streamStart},
		{columnar.WriteOptions{Path: "out.arrows.gz"}, "\x1f\x8b"},
		{columnar.WriteOptions{Path: "out.csv.zst"}, "\x28\xb5\x2f\xfd"},
	} {
		out, err := transcribe(parquet, c.options)
		if err != nil || !strings.HasPrefix(out, c.start) {
			t.Errorf("%+v: %.12q, %v", c.options, out, err)
		}
		if back, err := transcribe(out, columnar.WriteOptions{Format: columnar.CSV}); back != text {
			t.Errorf("%+v reads back as %q, %v", c.options, back, err)
		}
	}
}

func TestImpossibleOutputIsRefusedUpFront(t *testing.T) {
	for want, o := range map[string]columnar.WriteOptions{
		"terminal":       {Format: columnar.Parquet, Terminal: true},
		"brotli":         {Compression: "rar"},
		"lz4, zstd or":   {Path: "out.arrow", Compression: "snappy"},
		".gz":            {Path: "out.csv", Compression: "gzip"},
		"int64, float64": {Types: map[string]string{"id": "date"}},
	} {
		if err := o.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v, want a mention of %q", o, err, want)
		}
	}
}

func TestRowsBeforeALateConflictAreWritten(t *testing.T) {
	good := "id\n" + strings.Repeat("1\n", 150_000)
	out, err := transcribe(good+"2.5\n3\n", columnar.WriteOptions{Format: columnar.Parquet})
	if err == nil || !strings.HasPrefix(err.Error(), `stdin:150002: id is "2.5"`) || !strings.Contains(err.Error(), "--type id=float64") {
		t.Errorf("the error is %v", err)
	}
	if back, err := transcribe(out, columnar.WriteOptions{Format: columnar.CSV}); back != good {
		t.Errorf("%d bytes read back, want %d: %v", len(back), len(good), err)
	}
}

func TestDialectsAreTypedByValueAndLabelsStayText(t *testing.T) {
	for input, want := range map[string]string{
		"x;y\n1.234,5;0,5\n0,25;1\n": "x\n1234.5\n0.25\n",
		"x;y\n1.234;0,5\n":           "x\n1234\n",
		"x;y\n192.168.100.200;0,5\n": "x\n192.168.100.200\n",
		"x,y\n555 123 456,0.5\n":     "x\n555 123 456\n",
		"x,y\n\"1,234,567\",0.5\n":   "x\n1234567\n",
		"x,y\ncaf\xe9,0.5\n":         "x\ncafé\n",
	} {
		parquet, err := transcribe(input, columnar.WriteOptions{Format: columnar.Parquet})
		if err != nil {
			t.Fatalf("%q: %v", input, err)
		}
		if got, err := transcribe(parquet, columnar.WriteOptions{Format: columnar.CSV}); got != want {
			t.Errorf("%q reads back as %q, %v", input, got, err)
		}
	}
}
