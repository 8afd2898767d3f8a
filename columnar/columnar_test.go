package columnar

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// copyTable writes src with the numbers of its last column added again.
func copyTable(w io.Writer, src Source, layout Layout, o WriteOptions) error {
	sink, err := NewSink(w, src, layout, o)
	if err != nil {
		return err
	}
	for {
		chunk, err := src.Next()
		if err == io.EOF {
			return sink.Close()
		} else if err != nil {
			return err
		}
		batch, err := chunk.Decode()
		if err != nil {
			return err
		}
		values, bad := batch.Numbers(len(src.Names())-1, false)
		rows := Rows{Batch: batch, Numbers: [][]float64{values}, Notes: make([]string, len(values)), Drop: make([]bool, len(values))}
		for _, cell := range bad {
			rows.Notes[cell.Row] = batch.Where(cell.Row) + `, "bad"`
			rows.Drop[cell.Row] = layout.Note == ""
		}
		block, err := sink.Encode(rows)
		batch.Release()
		if err != nil {
			return err
		}
		if err := sink.Write(block); err != nil {
			return err
		}
	}
}

func TestCopy(t *testing.T) {
	both := []int{0, 1}
	for name, c := range map[string]struct {
		in, want, note string
		keep           []int
		read           ReadOptions
		write          WriteOptions
	}{
		"bytes kept":   {keep: both, in: "\"a\",b\n\"x\r\n\"\"\",\"007\"\n5\" \xe9, 1e0 ", want: "\"a\",b,v\n\"x\r\n\"\"\",\"007\",7.0\n5\" \xe9, 1e0 ,1.0\n"},
		"CRLF and BOM": {keep: both, in: "\ufeffa,b\r\nx,1\r\n", want: "\ufeffa,b,v\r\nx,1,1.0\r\n"},
		"header only":  {keep: both, in: "a,b", want: "a,b,v\n"},
		"short row":    {keep: both, in: "a,b\nx\n\ny,NA\n", want: "a,b,v\nx,,\n\ny,NA,\n"},
		"reordered":    {keep: []int{2, 0, 1}, in: "a,b,c\nx,y,1\nz\n", want: "c,a,b,v\n1,x,y,1.0\n,z,,\n"},
		"none kept":    {in: "a,b\nx,1\ny,\n", want: "v\n1.0\n\"\"\n"},
		"dropped":      {keep: both, in: "a,b\nx,1e999\ny,2\n", want: "a,b,v\ny,2,2.0\n"},
		"noted":        {note: "error", in: "a,b\nx,oops\ny,2\n", want: "v,error\n,\"stdin:2, \"\"bad\"\"\"\n2.0,\n"},
		"TSV detected": {keep: both, in: "a,z\tb\nx,y\t1\n", want: "a,z\tb\tv\nx,y\t1\t1.0\n"},
		"TSV to CSV":   {keep: both, write: WriteOptions{Path: "o.CSV"}, in: "a\tb\nx,5\"\t1\n", want: "a,b,v\n\"x,5\"\"\",1,1.0\n"},
		"CSV to TSV":   {keep: both, write: WriteOptions{Format: TSV, Path: "o.csv"}, in: "a,b\n\"x,y\",1\nx\ty,2\n", want: "a\tb\tv\nx,y\t1\t1.0\n\"x\ty\"\t2\t2.0\n"},
		"delimiter":    {keep: both, read: ReadOptions{Delimiter: ";"}, write: WriteOptions{Digits: 2}, in: "a;b\nx;1.26\n", want: "a;b;v\nx;1.26;1.3\n"},
	} {
		t.Run(name, func(t *testing.T) {
			c.read.Stdin = strings.NewReader(c.in)
			src, err := Open(nil, c.read)
			if err != nil {
				t.Fatal(err)
			}
			var out strings.Builder
			err = copyTable(&out, src, Layout{Keep: c.keep, Numbers: []string{"v"}, Note: c.note}, c.write)
			if err != nil || out.String() != c.want {
				t.Errorf("got %q, %v; want %q", &out, err, c.want)
			}
		})
	}
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestFilesAreMatchedByColumnName(t *testing.T) {
	for second, want := range map[string]string{
		"b\ta\r\n2\ty,z\r\n": "a,b,v\nx,1,1.0\n\"y,z\",2,2.0\n",
		"b,a\n2,y\n":         "a,b,v\nx,1,1.0\ny,2,2.0\n",
		"a\ny\n":             `stdin: column "b" of`,
		"a,b,c\n":            `stdin: column "c" is not in`,
	} {
		first := filepath.Join(t.TempDir(), "first.csv")
		writeFile(t, first, "a,b\nx,1")
		src, err := Open([]string{first, "-"}, ReadOptions{Stdin: strings.NewReader(second)})
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		err = copyTable(&out, src, Layout{Keep: []int{0, 1}, Numbers: []string{"v"}}, WriteOptions{})
		if out.String() != want && !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%q gives %q, %v; want %q", second, &out, err, want)
		}
		src.Close()
	}
}

// paused stands for a pipe on which a read would block.
type paused struct{ t *testing.T }

func (p paused) Read([]byte) (int, error) {
	p.t.Error("waited for input while holding whole rows")
	return 0, io.EOF
}

func TestRowsDoNotWaitForMoreInput(t *testing.T) {
	src, err := Open(nil, ReadOptions{Stdin: io.MultiReader(strings.NewReader("a\n1\n2\n\"3\n"), paused{t})})
	if err != nil {
		t.Fatal(err)
	}
	chunk, err := src.Next()
	if err != nil {
		t.Fatal(err)
	}
	if batch, err := chunk.Decode(); err != nil || batch.Len() != 2 {
		t.Errorf("got %v, %v; want two rows", batch, err)
	}
}

// BenchmarkAppend reads four columns of a made-up study and appends four, on one thread.
func BenchmarkAppend(b *testing.B) {
	const count = 200_000
	r := rand.New(rand.NewPCG(1, 2))
	text := []byte("id,lambda,mu,t,i\n")
	for i := range count {
		text = fmt.Appendf(text, "%d,%.4f,%.4f,%.3f,%d\n", i, r.Float64(), r.Float64()*2, r.ExpFloat64()*50, r.IntN(51))
	}
	added := make([][]float64, 4)
	for i := range 4 * count {
		added[i%4] = append(added[i%4], r.ExpFloat64()*10)
	}
	must := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	for b.Loop() {
		src, err := Open(nil, ReadOptions{Stdin: bytes.NewReader(text)})
		must(err)
		sink, err := NewSink(io.Discard, src, Layout{Keep: []int{0, 1, 2, 3, 4}, Numbers: []string{"a", "b", "c", "d"}}, WriteOptions{})
		must(err)
		for chunk, err := src.Next(); err != io.EOF; chunk, err = src.Next() {
			must(err)
			batch, err := chunk.Decode()
			must(err)
			for column := range 4 {
				batch.Numbers(column+1, false)
			}
			block, err := sink.Encode(Rows{Batch: batch, Numbers: added})
			must(err)
			batch.Release()
			must(sink.Write(block))
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/row")
}
