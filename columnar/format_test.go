package columnar

import (
	"bytes"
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

func TestEveryFormatReadsWhatItWritesWithoutBeingNamed(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	open := func(data []byte) (Source, Batch) {
		src, err := Open(nil, ReadOptions{Stdin: bytes.NewReader(data)})
		check(err)
		t.Cleanup(func() { src.Close() })
		chunk, err := src.Next()
		check(err)
		batch, err := chunk.Decode()
		check(err)
		t.Cleanup(batch.Release)
		return src, batch
	}
	for _, e := range formats {
		src, batch := open([]byte("PARENT,t\nx,1\ny,2\n"))
		var file bytes.Buffer
		sink, err := NewSink(&file, src, Layout{Keep: []int{0}, Numbers: []string{"mean"}}, WriteOptions{Format: e.name})
		check(err)
		block, err := sink.Encode(Rows{Batch: batch, Numbers: [][]float64{{0.5, 3}}})
		check(err)
		check(sink.Write(block))
		check(sink.Close())

		src, batch = open(file.Bytes())
		means, _ := batch.Numbers(1, false)
		if !slices.Equal(src.Names(), []string{"PARENT", "mean"}) || batch.Text(0, 1) != "y" || !slices.Equal(means, []float64{0.5, 3}) {
			t.Errorf("%s: read back the columns %q, with means %v", e.name, src.Names(), means)
		}
	}
}
