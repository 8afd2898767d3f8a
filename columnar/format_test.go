package columnar

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestEveryNameAndExtensionLeadsToItsEntry(t *testing.T) {
	for _, e := range formats {
		for _, name := range append([]string{string(e.name)}, e.otherNames...) {
			if got, err := ParseFormat(strings.ToUpper(name)); got != e.name || err != nil {
				t.Errorf("the name %s gives %q, %v, want %s", name, got, err, e.name)
			}
		}
		for _, ext := range e.extensions {
			if got, err := formatOfPath("study" + ext + ".gz"); got != e.name || err != nil {
				t.Errorf("the extension %s gives %q, %v, want %s", ext, got, err, e.name)
			}
		}
		for _, magic := range e.magic {
			if got := sniffFormat([]byte(magic + "\x00")); got != e.name || len(magic) > magicBytes {
				t.Errorf("the magic %q gives %q, want %s", magic, got, e.name)
			}
		}
	}
}

// firstBatch opens data in whatever format it has.
func firstBatch(t *testing.T, data []byte) (Source, Batch) {
	t.Helper()
	src, err := Open(nil, ReadOptions{Stdin: bytes.NewReader(data)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { src.Close() })
	chunk, err := src.Next()
	if err != nil {
		t.Fatal(err)
	}
	batch, err := chunk.Decode()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(batch.Release)
	return src, batch
}

// writeAs writes a short text in a format, with the added columns.
func writeAs(t *testing.T, text string, layout Layout, added [][]float64, format Format) []byte {
	t.Helper()
	src, batch := firstBatch(t, []byte(text))
	var file bytes.Buffer
	sink, err := NewSink(&file, src, layout, WriteOptions{Format: format})
	if err != nil {
		t.Fatal(err)
	}
	block, err := sink.Encode(Rows{Batch: batch, Numbers: added})
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(sink.Write(block), sink.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestEveryFormatReadsWhatItWritesWithoutBeingNamed(t *testing.T) {
	for _, e := range formats {
		layout := Layout{Keep: []int{0}, Numbers: []string{"mean"}}
		src, batch := firstBatch(t, writeAs(t, "PARENT,t\nx,1\ny,2\n", layout, [][]float64{{0.5, 3}}, e.name))
		means, _ := batch.Numbers(1, false)
		if !slices.Equal(src.Names(), []string{"PARENT", "mean"}) || batch.Text(0, 1) != "y" || !slices.Equal(means, []float64{0.5, 3}) {
			t.Errorf("%s: read back the columns %q, with means %v", e.name, src.Names(), means)
		}
	}
}
