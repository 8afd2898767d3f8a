// Package parquetout writes Arrow records as Parquet, on all cores.
//
// The library's writer encodes one column after another. Here it writes each
// column of each row group as a small file of its own, in the background, and
// the pages of those files are then joined under one footer.
package parquetout

import (
	"io"
	"runtime"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/parquet/compress"

	"mm1filter/columnar/internal/reshape"
)

const (
	groupRows  = 128 << 10
	groupBytes = 32 << 20 // a row group ends with the batch that reaches this
	backlog    = 1        // full row groups that are encoded while the next one fills
	// A full row group of fewer rows than this, at 2 KiB or more each, is written before the next
	// one starts. Its batches are as large as batches get, and leave no memory for a backlog.
	fewRows = 16 << 10
)

// Options says how a file is written.
type Options struct {
	Codec compress.Compression
	// Plain reports whether a column is known to have few repeats.
	Plain func(column int) bool
	// Metadata returns the file's, which may depend on its number of rows.
	Metadata func(rows int64) arrow.Metadata
}

// A Writer writes one file. Its bytes do not depend on the number of threads.
type Writer struct {
	options Options
	fields  []arrow.Field
	file    *file
	filling *group
	backlog []*group
	threads chan struct{} // holds a token for each column being encoded
}

type group struct {
	columns     []*column
	rows, bytes int
}

// NewWriter fails if a column cannot be stored. It writes nothing yet.
func NewWriter(out io.Writer, fields []arrow.Field, o Options) (*Writer, error) {
	for _, f := range fields {
		if err := checkStorable(f); err != nil {
			return nil, err
		}
	}
	file, err := newFile(out, fields)
	if err != nil {
		return nil, err
	}
	return &Writer{options: o, fields: fields, file: file, threads: make(chan struct{}, runtime.GOMAXPROCS(0))}, nil
}

// Write adds rows. An error may be about earlier ones.
func (w *Writer) Write(record arrow.RecordBatch) error {
	for from, n := 0, int(record.NumRows()); from < n; {
		if w.filling == nil {
			w.filling = w.newGroup()
		}
		g := w.filling
		to := min(n, from+groupRows-g.rows)
		for i, c := range g.columns {
			g.bytes += c.add(record.Column(i), from, to)
		}
		g.rows, from = g.rows+to-from, to
		if g.rows == groupRows || g.bytes >= groupBytes {
			if err := w.endGroup(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *Writer) newGroup() *group {
	g := new(group)
	for i, f := range w.fields {
		g.columns = append(g.columns, &column{field: f, plain: w.options.Plain(i), unifier: reshape.NewUnifier(f)})
	}
	return g
}

// endGroup starts to encode the row group that was filling.
func (w *Writer) endGroup() error {
	keep := backlog
	if w.filling.rows < fewRows {
		keep = 0
	}
	w.startEncoding()
	return w.drain(keep)
}

// startEncoding takes the columns in order, so that the first can be written, and
// their buffers reused, while the rest are encoded.
func (w *Writer) startEncoding() {
	g := w.filling
	w.filling, w.backlog = nil, append(w.backlog, g)
	for _, c := range g.columns {
		c.encoded.Add(1)
	}
	go func() {
		for _, c := range g.columns {
			w.threads <- struct{}{}
			go func() {
				c.err = c.encode(w.options.Codec)
				c.encoded.Done()
				<-w.threads
			}()
		}
	}()
}

// drain writes the oldest row groups, until no more than keep are left.
func (w *Writer) drain(keep int) error {
	for len(w.backlog) > keep {
		g := w.backlog[0]
		w.backlog[0], w.backlog = nil, w.backlog[1:]
		if err := w.file.addGroup(g.columns); err != nil {
			return err
		}
	}
	return nil
}

// Close writes the remaining rows and the footer.
func (w *Writer) Close() error {
	if w.filling != nil {
		w.startEncoding()
	}
	if err := w.drain(0); err != nil {
		return err
	}
	return w.file.finish(w.options.Metadata(w.file.footer.NumRows))
}
