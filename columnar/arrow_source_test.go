package columnar

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/flight"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"
	"golang.org/x/sync/errgroup"
)

var (
	int64Type  = arrow.PrimitiveTypes.Int64
	stringType = arrow.BinaryTypes.String
	codedType  = &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int8, ValueType: stringType}
)

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// oneColumn makes a column x of JSON values.
func oneColumn(t *testing.T, kind arrow.DataType, values string) arrow.RecordBatch {
	a, _, err := array.FromJSON(memory.DefaultAllocator, kind, strings.NewReader("["+values+"]"))
	noError(t, err)
	schema := arrow.NewSchema([]arrow.Field{{Name: "x", Type: kind, Nullable: true}}, nil)
	return array.NewRecordBatch(schema, []arrow.Array{a}, int64(a.Len()))
}

// encodeRecords uses arrow-go's own writers.
func encodeRecords(t *testing.T, format Format, records ...arrow.RecordBatch) []byte {
	var out bytes.Buffer
	var w interface {
		Write(arrow.RecordBatch) error
		Close() error
	}
	var err error
	switch schema := records[0].Schema(); format {
	case Parquet:
		w, err = pqarrow.NewFileWriter(schema, &out, parquet.NewWriterProperties(), pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema()))
	case Arrow:
		w, err = ipc.NewFileWriter(&out, ipc.WithSchema(schema), ipc.WithLZ4())
	default:
		w = ipc.NewWriter(&out, ipc.WithSchema(schema), ipc.WithDictionaryDeltas(true))
	}
	noError(t, err)
	for _, record := range records {
		noError(t, w.Write(record))
	}
	noError(t, w.Close())
	return out.Bytes()
}

func saveInput(t *testing.T, path string, data []byte) string {
	noError(t, os.MkdirAll(filepath.Dir(path), 0o777))
	noError(t, os.WriteFile(path, data, 0o666))
	return path
}

// tableText returns the types and then the rows, with spaces between rows.
func tableText(stdin []byte, paths ...string) (string, error) {
	src, err := Open(paths, ReadOptions{Stdin: bytes.NewReader(stdin)})
	if err != nil {
		return "", err
	}
	defer src.Close()
	var out strings.Builder
	if schema := src.(*source).schema(); schema != nil {
		for _, field := range schema.Fields() {
			fmt.Fprintf(&out, "%s:%s;", field.Name, field.Type.Name())
		}
	}
	for {
		chunk, err := src.Next()
		if err == io.EOF {
			return out.String(), nil
		} else if err != nil {
			return "", err
		}
		batch, err := chunk.Decode()
		if err != nil {
			return "", err
		}
		for row := range batch.Len() {
			for column := range src.Names() {
				out.WriteString(" ,"[min(column, 1):][:1] + batch.Text(column, row))
			}
		}
		batch.Release()
	}
}

func wantTable(t *testing.T, want string, stdin []byte, paths ...string) {
	t.Helper()
	if got, err := tableText(stdin, paths...); err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func wantRefusal(t *testing.T, cause string, stdin []byte, paths ...string) {
	t.Helper()
	if got, err := tableText(stdin, paths...); err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %q, %v; want an error with %q", got, err, cause)
	}
}

func TestBinaryFormatsAreKnownByTheirContent(t *testing.T) {
	dir, spool := t.TempDir(), t.TempDir()
	t.Setenv("TMPDIR", spool)
	for _, format := range []Format{Parquet, Arrow, ArrowStream} {
		data := encodeRecords(t, format, oneColumn(t, int64Type, "1, null"), oneColumn(t, int64Type, ""), oneColumn(t, int64Type, "3"))
		var zipped bytes.Buffer
		w := gzip.NewWriter(&zipped)
		w.Write(data)
		noError(t, w.Close())
		for _, data := range [][]byte{data, zipped.Bytes()} {
			wantTable(t, "x:int64; 1  3", data)
			wantTable(t, "x:int64; 1  3", nil, saveInput(t, filepath.Join(dir, "misnamed.csv"), data))
		}
		wantTable(t, "x:utf8;", encodeRecords(t, format, oneColumn(t, stringType, "")))
	}
	if left, _ := os.ReadDir(spool); len(left) > 0 {
		t.Errorf("left behind %v", left)
	}
	wantTable(t, " 1,2", []byte("PARENT,b\n1,2\n"))
	wantTable(t, " 1,2", []byte("PAR1,b\n1,2\n"))
}

func TestNullColumnsInIPC(t *testing.T) {
	wantTable(t, "x:list; [null]", encodeRecords(t, ArrowStream, oneColumn(t, arrow.ListOf(arrow.Null), "[null]")))
}

func TestChunksDecodeInAnyOrderAfterTheSourceIsClosed(t *testing.T) {
	const rows = 100_000
	var values strings.Builder
	for i := range rows {
		fmt.Fprintf(&values, ",%d", i)
	}
	record := oneColumn(t, int64Type, values.String()[1:])
	for _, format := range []Format{Parquet, Arrow, ArrowStream} {
		path := saveInput(t, filepath.Join(t.TempDir(), "big"), encodeRecords(t, format, record.NewSlice(0, 10), record.NewSlice(10, rows)))
		var done, total int64
		src, err := Open([]string{path}, ReadOptions{Progress: func(d, t int64) { done, total = d, t }})
		noError(t, err)
		var chunks []Chunk
		for chunk, err := src.Next(); err != io.EOF; chunk, err = src.Next() {
			noError(t, err)
			chunks = append(chunks, chunk)
		}
		noError(t, src.Close())
		var group errgroup.Group
		batches := make([]Batch, len(chunks))
		for i, chunk := range slices.Backward(chunks) {
			group.Go(func() (err error) { batches[i], err = chunk.Decode(); return err })
		}
		noError(t, group.Wait())
		next := 0
		for _, batch := range batches {
			if got := batch.Where(0); got != fmt.Sprintf("%s: row %d", path, next+1) || batch.Len() > 1<<16 {
				t.Errorf("%s: %d rows at %s, after %d", format, batch.Len(), got, next)
			}
			numbers, _ := batch.Numbers(0, false)
			for _, v := range numbers {
				if next++; v != float64(next-1) {
					t.Fatalf("%s: row %d is %v", format, next, v)
				}
			}
		}
		if next != rows || total == 0 || done != total {
			t.Errorf("%s: %d rows, and %d of %d bytes", format, next, done, total)
		}
	}
}

func TestStreamBatchDoesNotWaitForTheNext(t *testing.T) {
	data := encodeRecords(t, ArrowStream, oneColumn(t, int64Type, "7"))
	r, w := io.Pipe()
	defer w.Close()
	go w.Write(data[:len(data)-8]) // all but the end marker
	src, err := Open(nil, ReadOptions{Stdin: r})
	noError(t, err)
	chunk, err := src.Next()
	noError(t, err)
	if batch, err := chunk.Decode(); err != nil || batch.Text(0, 0) != "7" {
		t.Errorf("got %v, %v", batch, err)
	}
}

func TestDictionariesGrowAndChange(t *testing.T) {
	for _, format := range []Format{Parquet, ArrowStream} {
		data := encodeRecords(t, format, oneColumn(t, codedType, `"a"`), oneColumn(t, codedType, `"a", "b"`), oneColumn(t, codedType, `"c"`))
		wantTable(t, "x:dictionary; a a b c", data)
	}
}

func TestDamagedInputIsRefusedWithItsCause(t *testing.T) {
	record := oneColumn(t, stringType, `"a", "b", "c"`)
	for _, format := range []Format{Parquet, Arrow, ArrowStream} {
		data := encodeRecords(t, format, record)
		for size := magicBytes; size < len(data); size++ {
			if format != ArrowStream || size%8 != 0 { // a stream may end between messages
				wantRefusal(t, "truncated", data[:size])
			}
		}
	}
	stream := encodeRecords(t, ArrowStream, record)
	wantRefusal(t, "more data follows", slices.Concat(stream, stream))
	offsets := []byte{1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0}
	wantRefusal(t, "corrupt", bytes.Replace(stream, offsets, slices.Concat([]byte{99}, offsets[1:]), 1))
	wantRefusal(t, "encrypted", []byte("PARE\x10\x00\x00\x00PARE"))
	wantRefusal(t, "Feather version 1", []byte("FEA1\x00\x00\x00\x00FEA1"))
}

func TestNoCorruptByteCrashes(t *testing.T) {
	record := oneColumn(t, arrow.ListOf(codedType), `["a", null], null, ["b"]`)
	for _, format := range []Format{Parquet, Arrow, ArrowStream} {
		data := encodeRecords(t, format, record)
		for at := range data {
			damaged := slices.Clone(data)
			damaged[at] ^= 0x7f
			if got, err := tableText(damaged); err == nil && at >= magicBytes && strings.Count(got, " ") != 3 {
				t.Errorf("%s, byte %d: read as %q", format, at, got)
			}
		}
	}
}

func TestRowsAreCheckedAgainstTheRowGroup(t *testing.T) {
	data := encodeRecords(t, Parquet, oneColumn(t, int64Type, strings.Repeat("1,", 36)+"1"))
	// The row group's count is the footer's last Thrift i64 of 37, which is stored doubled.
	at := bytes.LastIndex(data, []byte{0x16, 2 * 37}) + 1
	data[at] = 2 * 38
	wantRefusal(t, "only 37 of the 38 rows", data)
	data[at] = 2 * 36
	wantRefusal(t, "more than the 36 rows", data)
}

func TestTypesThatDifferBetweenFiles(t *testing.T) {
	types, dir := arrow.PrimitiveTypes, t.TempDir()
	files := func(a, b arrow.RecordBatch) []string {
		return []string{
			saveInput(t, filepath.Join(dir, "a"), encodeRecords(t, Parquet, a)),
			saveInput(t, filepath.Join(dir, "b"), encodeRecords(t, Arrow, b)),
		}
	}
	for want, pair := range map[string][2]arrow.RecordBatch{
		"x:int64; -1 255":        {oneColumn(t, types.Int8, "-1"), oneColumn(t, types.Uint8, "255")},
		"x:float64; 1.0 0.5":     {oneColumn(t, int64Type, "1"), oneColumn(t, types.Float32, "0.5")},
		"x:utf8;  a":             {oneColumn(t, arrow.Null, "null"), oneColumn(t, stringType, `"a"`)},
		"x:large_utf8; a b":      {oneColumn(t, codedType, `"a"`), oneColumn(t, arrow.BinaryTypes.StringView, `"b"`)},
		"x:list; [1] [2,null]":   {oneColumn(t, arrow.ListOf(types.Int8), "[1]"), oneColumn(t, arrow.ListOf(int64Type), "[2, null]")},
		"x:decimal; 1.50 100.25": {oneColumn(t, &arrow.Decimal128Type{Precision: 2, Scale: 1}, `"1.5"`), oneColumn(t, &arrow.Decimal128Type{Precision: 5, Scale: 2}, `"100.25"`)},
	} {
		wantTable(t, want, nil, files(pair[0], pair[1])...)
	}
	wantRefusal(t, "does not fit float64", nil, files(oneColumn(t, int64Type, "9007199254740993"), oneColumn(t, types.Float64, "1"))...)
	wantRefusal(t, "does not fit timestamp", nil, files(
		oneColumn(t, arrow.FixedWidthTypes.Timestamp_ms, "253402214400000"), oneColumn(t, arrow.FixedWidthTypes.Timestamp_ns, "1"))...)

	paths := files(oneColumn(t, types.Int8, "1"), oneColumn(t, stringType, `"1"`))
	text := saveInput(t, filepath.Join(dir, "c"), []byte("x\n1\n"))
	for _, paths := range [][]string{paths, {paths[0], text}, {text, paths[0]}} {
		if _, err := Open(paths, ReadOptions{}); err == nil {
			t.Errorf("%v were opened", paths)
		}
	}
	wantRefusal(t, "name this input first", encodeRecords(t, ArrowStream, oneColumn(t, int64Type, "300")), paths[0], "-")
}

func TestParquetDurationsKeepTheirLengthInAFinerUnit(t *testing.T) {
	// Parquet holds a duration as an int64, with its unit in the stored Arrow schema.
	stored := flight.SerializeSchema(oneColumn(t, arrow.FixedWidthTypes.Duration_s, "").Schema(), memory.DefaultAllocator)
	record := oneColumn(t, int64Type, "2")
	var seconds bytes.Buffer
	w, err := pqarrow.NewFileWriter(record.Schema(), &seconds, nil, pqarrow.DefaultWriterProps())
	noError(t, err)
	noError(t, w.Write(record))
	noError(t, w.AppendKeyValueMetadata("ARROW:schema", base64.StdEncoding.EncodeToString(stored)))
	noError(t, w.Close())
	finer := encodeRecords(t, Arrow, oneColumn(t, arrow.FixedWidthTypes.Duration_ms, "3"))
	wantTable(t, "x:duration; PT2.000S PT0.003S", seconds.Bytes(), "-", saveInput(t, filepath.Join(t.TempDir(), "b"), finer))
}

func TestFolderOfParts(t *testing.T) {
	dir := t.TempDir()
	wantRefusal(t, "without Parquet files", nil, dir)
	for i, folder := range []string{
		"id=007/n=1/mu=0.5/day=2024-02-29",
		"id=8/n=__HIVE_DEFAULT_PARTITION__/mu=2.0/day=__HIVE_DEFAULT_PARTITION__",
		"id=a%2Fb+c/n=-3/mu=1.0/day=2024-03-01",
	} {
		saveInput(t, filepath.Join(dir, folder, "part-0.parquet"), encodeRecords(t, Parquet, oneColumn(t, int64Type, fmt.Sprint(i))))
	}
	for _, name := range []string{"_SUCCESS", ".part-0.parquet.crc", "_temporary/0/part-1.parquet"} {
		saveInput(t, filepath.Join(dir, name), nil)
	}
	wantTable(t, "x:int64;id:utf8;n:int64;mu:float64;day:date32; 0,007,1,0.5,2024-02-29 1,8,,2.0, 2,a/b+c,-3,1.0,2024-03-01", nil, dir)
	saveInput(t, filepath.Join(dir, "part-9.parquet"), nil)
	wantRefusal(t, "truncated", nil, dir)
	saveInput(t, filepath.Join(dir, "_delta_log/0.json"), nil)
	wantRefusal(t, "Delta Lake", nil, dir)
}
