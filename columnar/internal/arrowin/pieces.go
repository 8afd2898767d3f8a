package arrowin

import (
	"slices"

	"github.com/apache/arrow-go/v18/parquet"

	"mm1filter/columnar/internal/parquetfile"
	"mm1filter/columnar/internal/thrift"
)

const (
	shortValue   = maxBytes / maxRows // the longest text of which a full batch fits in maxBytes
	printedBytes = 20                 // what a float64 may become in text output
)

// pieces says where a row group is cut: every step rows, and wherever long values have added up.
type pieces struct {
	rows, step int64
	cuts       []int64 // in order
}

// end returns the row after the last of the piece that starts at from.
func (p pieces) end(from int64) int64 {
	end := min(p.rows, (from/p.step+1)*p.step)
	if i, _ := slices.BinarySearch(p.cuts, from+1); i < len(p.cuts) {
		return min(end, p.cuts[i])
	}
	return end
}

// planPieces bounds the decoded size of the chunks' pieces. It leaves damage for the decoding to report.
func planPieces(rows int64, chunks []parquetfile.Chunk) pieces {
	var size int64
	var expanding []parquetfile.Chunk
	for _, c := range chunks {
		size += max(decodedSize(c), printedBytes*c.Values())
		if c.Leaf.PhysicalType() == parquet.Types.ByteArray && mayExpand(c) {
			expanding = append(expanding, c)
		}
	}
	p := pieces{rows: rows, step: batchRows(rows, size)}
	for _, c := range expanding {
		p.cuts = append(p.cuts, cutsByLength(c, maxBytes/len(expanding))...)
	}
	slices.Sort(p.cuts)
	return p
}

// decodedSize goes by the footer alone, and so misses text that is stored once and repeated.
func decodedSize(c parquetfile.Chunk) int64 {
	return max(c.Meta.Get(parquetfile.MetaPlainSize).Int(), c.Values()*int64(max(8, c.Leaf.TypeLength())))
}

// mayExpand reports whether text may be far longer decoded than stored:
// if each value may repeat the start of the one before, or a dictionary has a long entry.
func mayExpand(c parquetfile.Chunk) bool {
	if slices.ContainsFunc(c.Meta.Get(parquetfile.MetaEncodings).List(), thrift.I32(parquet.Encodings.DeltaByteArray).Equal) {
		return true
	}
	for entry := range c.DictionaryTexts {
		if len(entry) > shortValue {
			return true
		}
	}
	return false
}

// cutsByLength reads through a chunk of text, and returns the rows before which it has reached limit bytes again.
func cutsByLength(c parquetfile.Chunk, limit int) (cuts []int64) {
	const run = 64 // values that may each be a long copy
	row, size, present := int64(-1), 0, c.Leaf.MaxDefinitionLevel()
	_ = parquetfile.EachRun(c, run, func(e parquetfile.Entries[parquet.ByteArray]) bool {
		for i, level := range e.Definition {
			if e.Repetition[i] == 0 {
				if row++; size >= limit {
					cuts, size = append(cuts, row), 0
				}
			}
			if level == present {
				size, e.Values = size+len(e.Values[0]), e.Values[1:]
			}
		}
		return true
	})
	return cuts
}
