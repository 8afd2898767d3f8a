package arrowin

import (
	"bufio"
	"errors"
	"io"
	"runtime"
	"sync"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"mm1filter/columnar/internal/arena"
)

// readAheadBytes bounds the record batches of a file that are decompressed ahead of their turn.
const readAheadBytes = 16 << 20

// maxExpansion is what zstd reaches on a run of one byte, and LZ4 never does.
const maxExpansion = 1 << 15

// A plausible allocator refuses a buffer that input of the given size could not decompress to.
type plausible struct {
	memory.Allocator
	input *int64
}

func (p plausible) Allocate(size int) []byte {
	if int64(size)/maxExpansion > *p.input {
		panic(errors.New("a buffer's length is more than the input could hold"))
	}
	return p.Allocator.Allocate(size)
}

func ipcOptions(inputSize *int64) []ipc.Option {
	// The allocator has the limit on a body, and names it.
	return []ipc.Option{ipc.WithAllocator(plausible{arena.Allocator, inputSize}), ipc.WithBodySizeLimit(0)}
}

// OpenStream reads an Arrow IPC stream. Next returns each batch as soon as it has come.
func OpenStream(in io.Reader, name string) (*Reader, error) {
	s := &stream{in: bufio.NewReader(in)}
	checked := &checkedStream{in: s.in}
	var err error
	if s.reader, err = ipc.NewReader(checked, ipcOptions(&checked.size)...); err != nil {
		if errors.Is(err, io.EOF) {
			err = refusalf("it is empty, and so is not an Arrow stream")
		}
		return nil, failure(name, 0, streamError(err))
	}
	return &Reader{name: name, schema: s.reader.Schema(), decoder: &slicer{records: s}}, nil
}

type stream struct {
	in     *bufio.Reader
	reader *ipc.Reader
}

func (s *stream) done() float64 { return 0 }

func (s *stream) read() (arrow.RecordBatch, error) {
	record, err := s.reader.Read()
	if err == nil {
		record.Retain()
		return record, nil
	}
	if !errors.Is(err, io.EOF) {
		return nil, streamError(err)
	}
	if _, err := s.in.Peek(1); err != nil {
		return nil, err
	}
	return nil, refusalf("more data follows the end of the Arrow stream: give each stream as a file of its own")
}

func streamError(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return refusalf("the Arrow stream is truncated: it ends in the middle of a message")
	}
	return err
}

// OpenIPC reads an Arrow IPC file, which Feather version 2 is too.
func OpenIPC(f *File, name string) (*Reader, error) {
	reader, err := guarded(func() (*ipc.FileReader, error) {
		if f.has("FEA1", 0) {
			return nil, refusalf("Feather version 1 is not supported: write it again as version 2, the default of pyarrow and of R's arrow")
		}
		if err := f.checkFrame(string(ipc.Magic), "an Arrow"); err != nil {
			return nil, err
		}
		if err := checkIPCFile(f); err != nil {
			return nil, err
		}
		return ipc.NewFileReader(f.section(), ipcOptions(&f.size)...)
	})
	if err != nil {
		return nil, failure(name, 0, err)
	}
	return &Reader{name: name, schema: reader.Schema(), decoder: &slicer{records: &ipcFile{reader: reader}}}, nil
}

// An ipcFile reads a few record batches ahead, in parallel. The first is read
// alone, since that joins the parts of the dictionaries which all of them share.
type ipcFile struct {
	reader *ipc.FileReader
	taken  int
	ahead  []func() (arrow.RecordBatch, error) // each waits for its batch
}

func (f *ipcFile) done() float64 { return float64(f.taken) / float64(max(1, f.reader.NumRecords())) }

func (f *ipcFile) read() (arrow.RecordBatch, error) {
	if f.taken == f.reader.NumRecords() {
		return nil, io.EOF
	}
	wait := f.load(f.taken)
	if len(f.ahead) > 0 {
		wait, f.ahead = f.ahead[0], f.ahead[1:]
	}
	f.taken++
	record, err := wait()
	if err != nil || record.NumRows() == 0 {
		return record, err
	}
	depth := min(runtime.GOMAXPROCS(0), int(readAheadBytes/max(1, recordBytes(record))), f.reader.NumRecords()-f.taken)
	for len(f.ahead) < depth {
		wait := f.load(f.taken + len(f.ahead))
		f.ahead = append(f.ahead, wait)
		go wait() // read gets the result from a call of its own
	}
	return record, nil
}

func (f *ipcFile) load(i int) func() (arrow.RecordBatch, error) {
	return sync.OnceValues(func() (arrow.RecordBatch, error) {
		return guarded(func() (arrow.RecordBatch, error) { return f.reader.RecordBatchAt(i) })
	})
}
