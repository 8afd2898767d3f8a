package reshape

import (
	"sort"

	"github.com/apache/arrow-go/v18/arrow"
)

// A Sizer estimates the bytes of a range of an array's rows.
type Sizer func(from, to int) int

// DecodedSizer measures d's rows as if each held its own value. So an entry of a
// dictionary, a run's value or the target of a view counts once for each row that has it.
func DecodedSizer(d arrow.ArrayData) Sizer {
	size := sizerOf(d)
	return func(from, to int) int {
		if to <= from { // an empty array may lack its buffers
			return 0
		}
		return size(from, to)
	}
}

func sizerOf(d arrow.ArrayData) Sizer {
	switch dt := storage(d.DataType()).(type) {
	case *arrow.DictionaryType:
		index, value := integers(d, 1, dt.IndexType.ID()), DecodedSizer(d.Dictionary())
		return rowByRow(d, 4, func(row int) int {
			i := index(row)
			return value(i, i+1)
		})
	case arrow.FixedWidthDataType:
		bits := dt.BitWidth()
		return func(from, to int) int { return (to - from) * bits / 8 }
	case arrow.BinaryViewDataType:
		headers := arrow.GetData[arrow.ViewHeader](bytesOf(d, 1))
		return rowByRow(d, arrow.ViewHeaderSizeBytes, func(row int) int { return headers[d.Offset()+row].Len() })
	case *arrow.ListViewType, *arrow.LargeListViewType:
		span, items := spans(d), DecodedSizer(d.Children()[0])
		return rowByRow(d, 4, func(row int) int { return items(span(row)) })
	case arrow.BinaryDataType:
		return contiguous(d, func(from, to int) int { return to - from })
	case arrow.ListLikeType:
		return contiguous(d, DecodedSizer(d.Children()[0]))
	case *arrow.RunEndEncodedType:
		return runSizer(d)
	case *arrow.StructType, *arrow.SparseUnionType:
		children := childSizers(d)
		return func(from, to int) (size int) {
			for _, child := range children {
				size += child(d.Offset()+from, d.Offset()+to)
			}
			return size
		}
	case *arrow.DenseUnionType:
		code, offset, children := integers(d, 1, arrow.INT8), integers(d, 2, arrow.INT32), childSizers(d)
		return rowByRow(d, 5, func(row int) int { return children[dt.ChildIDs()[code(row)]](offset(row), offset(row)+1) })
	}
	return func(from, to int) int { return 8 * (to - from) }
}

func childSizers(d arrow.ArrayData) (sizers []Sizer) {
	for _, child := range d.Children() {
		sizers = append(sizers, DecodedSizer(child))
	}
	return sizers
}

// rowByRow counts fixed bytes for every row, and its value's for each that is not null.
func rowByRow(d arrow.ArrayData, fixed int, value func(row int) int) Sizer {
	hasNulls := d.NullN() != 0
	return func(from, to int) int {
		size := fixed * (to - from)
		for row := from; row < to; row++ {
			if !hasNulls || !isNull(d, row) {
				size += value(row)
			}
		}
		return size
	}
}

// contiguous measures strings or lists whose items lie in the order of the rows.
func contiguous(d arrow.ArrayData, items Sizer) Sizer {
	span := spans(d)
	return func(from, to int) int {
		first, _ := span(from)
		_, last := span(to - 1)
		return 4*(to-from) + items(first, last)
	}
}

func runSizer(d arrow.ArrayData) Sizer {
	ends := d.Children()[0]
	end, value := integers(ends, 1, ends.DataType().ID()), DecodedSizer(d.Children()[1])
	return func(from, to int) (size int) {
		from, to = d.Offset()+from, d.Offset()+to
		for run := sort.Search(ends.Len(), func(run int) bool { return end(run) > from }); from < to; run++ {
			next := min(end(run), to)
			size, from = size+(next-from)*value(run, run+1), next
		}
		return size
	}
}
