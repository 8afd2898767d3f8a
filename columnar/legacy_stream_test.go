package columnar

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
	flatbuffers "github.com/google/flatbuffers/go"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// legacyIPC returns the values 7 and 8 as a stream and as a file from before Arrow 0.15.
// The length of the column's name sets that of the first message.
func legacyIPC(t *testing.T, name string) (stream, file []byte) {
	t.Helper()
	schema := arrow.NewSchema([]arrow.Field{{Name: name, Type: arrow.PrimitiveTypes.Int64}}, nil)
	record, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader(`[{"`+name+`":7},{"`+name+`":8}]`))
	if err != nil {
		t.Fatal(err)
	}
	var modern bytes.Buffer
	w, err := ipc.NewFileWriter(&modern, ipc.WithSchema(schema))
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(w.Write(record), w.Close()); err != nil {
		t.Fatal(err)
	}
	// Each message loses its marker and gains as much padding, so the footer's offsets still hold.
	file = modern.Bytes()
	const start, versionSlot, bodyBytes = 8, 4, 16
	at := start
	for range 2 {
		length := int(binary.LittleEndian.Uint32(file[at+4:]))
		metadata := slices.Clone(file[at+8:][:length])
		message := flatbuffers.Table{Bytes: metadata, Pos: flatbuffers.GetUOffsetT(metadata)}
		message.MutateInt16Slot(versionSlot, int16(ipc.MetadataV4))
		copy(file[at:], slices.Concat(binary.LittleEndian.AppendUint32(nil, uint32(length+4)), metadata, make([]byte, 4)))
		at += 8 + length
	}
	at += bodyBytes
	if bytes.HasPrefix(file[at:], []byte("\xff\xff\xff\xff")) {
		clear(file[at:][:4])
	}
	return slices.Concat(file[start:at], make([]byte, 4)), file
}

func TestLegacyArrowIsKnownByItsContent(t *testing.T) {
	t.Chdir(t.TempDir())
	var lengthHadLineEnd bool
	for _, width := range []int{1, 2500, 3300, 68_000} {
		stream, file := legacyIPC(t, strings.Repeat("n", width))
		lengthHadLineEnd = lengthHadLineEnd || stream[1] == '\n'
		var zipped bytes.Buffer
		z := gzip.NewWriter(&zipped)
		if _, err := z.Write(stream); err != nil || z.Close() != nil {
			t.Fatal("cannot compress the stream")
		}
		for kind, data := range map[string][]byte{"stream": stream, "unended stream": stream[:len(stream)-4], "gzip": zipped.Bytes(), "file": file} {
			writeFile(t, "input", string(data))
			for _, asked := range []Format{"", Arrow, ArrowStream} {
				for _, paths := range [][]string{nil, {"input"}} {
					pipe := io.MultiReader(bytes.NewReader(data[:4]), bytes.NewReader(data[4:])) // the length comes first, alone
					got, err := firstColumn(paths, ReadOptions{Stdin: pipe, Format: asked})
					if err != nil || !slices.Equal(got, []string{"7", "8"}) {
						t.Errorf("%s with a name of %d bytes, as %q from %v: got %q, %.200v", kind, width, asked, paths, got, err)
					}
				}
			}
		}
	}
	if !lengthHadLineEnd {
		t.Error("no stream had a line feed in its first length")
	}
}

func firstColumn(paths []string, o ReadOptions) (cells []string, err error) {
	src, err := Open(paths, o)
	if err != nil {
		return nil, err
	}
	defer src.Close()
	for {
		chunk, err := src.Next()
		if err == io.EOF {
			return cells, nil
		} else if err != nil {
			return nil, err
		}
		batch, err := chunk.Decode()
		if err != nil {
			return nil, err
		}
		for row := range batch.Len() {
			cells = append(cells, batch.Text(0, row))
		}
		batch.Release()
	}
}

// A pause is a pipe that has nothing more to give yet.
type pause struct{}

func (pause) Read([]byte) (int, error) { return 0, errors.New("it waited for more") }

func TestTextIsNeitherTakenForLegacyArrowNorWaitedFor(t *testing.T) {
	encodings := []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM}
	for _, big := range []bool{false, true} {
		for _, marked := range []bool{false, true} {
			encodings = append(encodings,
				unicode.UTF16(unicode.Endianness(!big), map[bool]unicode.BOMPolicy{false: unicode.IgnoreBOM, true: unicode.UseBOM}[marked]),
				utf32.UTF32(utf32.Endianness(!big), map[bool]utf32.BOMPolicy{false: utf32.IgnoreBOM, true: utf32.UseBOM}[marked]))
		}
	}
	const characters = "\t\n\r ,04DLdlpt|äĀੴ一😀"
	for _, e := range encodings {
		for _, a := range characters {
			for _, b := range characters {
				for _, line := range []string{string(a), string(a) + string(b), string(a) + string(b) + "t,mu"} {
					text, err := e.NewEncoder().String(line + "\n")
					if err != nil {
						t.Fatal(err)
					}
					_, head, err := peekStream(io.MultiReader(strings.NewReader(text), pause{}))
					if got := sniffFormat(head); err != nil || got != "" {
						t.Fatalf("%q: got format %q, %v", text, got, err)
					}
				}
			}
		}
	}
}
