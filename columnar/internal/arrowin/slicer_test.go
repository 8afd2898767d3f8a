package arrowin

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// oneColumn gives a slicer one record batch.
type oneColumn struct{ column arrow.Array }

func (o *oneColumn) done() float64 { return 0 }

func (o *oneColumn) read() (arrow.RecordBatch, error) {
	column := o.column
	if o.column = nil; column == nil {
		return nil, io.EOF
	}
	schema := arrow.NewSchema([]arrow.Field{{Name: "x", Type: column.DataType()}}, nil)
	return array.NewRecordBatch(schema, []arrow.Array{column}, int64(column.Len())), nil
}

func piecesOf(column arrow.Array) (rows []int, err error) {
	s := &slicer{records: &oneColumn{column}}
	for {
		p, err := s.next()
		if err == io.EOF {
			return rows, nil
		}
		if err == nil {
			_, err = p.load()
		}
		if err != nil {
			return nil, err
		}
		rows = append(rows, int(p.rows))
	}
}

func int32Buffer(values ...int32) *memory.Buffer {
	return memory.NewBufferBytes(arrow.GetBytes(values))
}

func arrayOf(dt arrow.DataType, rows int, children []arrow.ArrayData, buffers ...*memory.Buffer) arrow.Array {
	return array.MakeFromData(array.NewData(dt, rows, append([]*memory.Buffer{nil}, buffers...), children, 0, 0))
}

// repeats returns a column of each layout that stores a value once. The first
// short rows are empty, and the rest have width bytes.
func repeats(rows, short, width int) []arrow.Array {
	long := memory.NewBufferBytes([]byte(strings.Repeat("n", width)))
	values := arrayOf(arrow.BinaryTypes.String, 2, nil, int32Buffer(0, 0, int32(width)), long)
	codes, views := make([]int32, rows), make([]arrow.ViewHeader, rows)
	for row := short; row < rows; row++ {
		codes[row] = 1
		views[row].SetBytes(long.Bytes())
	}
	dictionary := array.NewDictionaryArray(&arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: values.DataType()},
		arrayOf(arrow.PrimitiveTypes.Int32, rows, nil, int32Buffer(codes...)), values)
	inner := []arrow.ArrayData{dictionary.Data()}
	return []arrow.Array{
		dictionary,
		arrayOf(arrow.BinaryTypes.StringView, rows, nil, memory.NewBufferBytes(arrow.GetBytes(views)), long),
		array.NewRunEndEncodedArray(arrayOf(arrow.PrimitiveTypes.Int32, 2, nil, int32Buffer(int32(short), int32(rows))), values, rows, 0),
		arrayOf(arrow.ListViewOf(values.DataType()), rows, []arrow.ArrayData{values.Data()}, int32Buffer(codes...), int32Buffer(codes...)),
		arrayOf(arrow.FixedSizeListOf(1, dictionary.DataType()), rows, inner),
		arrayOf(arrow.StructOf(arrow.Field{Name: "f", Type: dictionary.DataType()}), rows, inner),
	}
}

func TestPiecesAreSizedByDecodedWidth(t *testing.T) {
	const rows, short = 43_000, 40_000 // the average row is far shorter than the last ones
	for _, width := range []int{20_000, 3 * maxBytes} {
		for _, column := range repeats(rows, short, width) {
			if column.DataType().ID() == arrow.STRING_VIEW && width > maxBytes {
				continue // validating these takes a pass over every row's text
			}
			pieces, err := piecesOf(column)
			at := 0
			for _, n := range pieces {
				if long := at + n - max(at, short); long > 1 && long*width > 2*maxBytes {
					t.Fatalf("%s: a piece has %d values of %d bytes", column.DataType(), long, width)
				}
				at += n
			}
			if most := short/10_000 + (rows-short)/max(1, maxBytes/2/width); err != nil || at != rows || len(pieces) > most {
				t.Errorf("%s: got %d rows in %d pieces, %v; want %d in at most %d", column.DataType(), at, len(pieces), err, rows, most)
			}
		}
	}
}

func TestShortValuesKeepEvenPieces(t *testing.T) {
	for _, column := range repeats(90_000, 1, 100) {
		if got, err := piecesOf(column); !slices.Equal(got, []int{30_000, 30_000, 30_000}) {
			t.Errorf("%s: got pieces of %v rows, %v", column.DataType(), got, err)
		}
	}
}

func TestAnIndexOutsideItsDictionaryIsReportedByColumn(t *testing.T) {
	column := repeats(10, 1, 100)[0]
	arrow.GetData[int32](column.Data().Buffers()[1].Bytes())[5] = 99
	if _, err := piecesOf(column); err == nil || !strings.Contains(err.Error(), `column "x"`) {
		t.Errorf("got %v, want an error that names the column", err)
	}
}
