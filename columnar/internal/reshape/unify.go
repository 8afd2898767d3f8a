package reshape

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// A Unifier gives the batches of one column the same dictionaries. Each batch
// goes through Strip, and once all have, through Restore.
type Unifier struct {
	stripped arrow.Field
	merged   []*dictionary // one for each dictionary in the type, depth first
}

// NewUnifier starts with empty dictionaries. A column that has none passes through as it is.
func NewUnifier(f arrow.Field) *Unifier {
	u := &Unifier{stripped: f}
	if !Contains(f.Type, IsDictionary) {
		return u
	}
	u.stripped = Retype(f, func(dt arrow.DataType) arrow.DataType {
		dict, ok := dt.(*arrow.DictionaryType)
		if !ok {
			return nil
		}
		u.merged = append(u.merged, &dictionary{dataType: dict, codes: map[string]int{}})
		return arrow.PrimitiveTypes.Int32
	})
	return u
}

// Stripped describes what Strip returns.
func (u *Unifier) Stripped() arrow.Field { return u.stripped }

// Strip replaces dictionary arrays with int32 codes that mean the same in every batch.
func (u *Unifier) Strip(d arrow.ArrayData) arrow.ArrayData {
	return u.convert(d, u.stripped.Type, func(m *dictionary, d arrow.ArrayData, to arrow.DataType) arrow.ArrayData {
		codes, rows := m.add(d.Dictionary()), indices(d)
		for i, index := range rows {
			if index >= 0 {
				rows[i] = codes[index]
			}
		}
		buffers, nulls := indexBuffers(rows, arrow.INT32)
		return array.NewData(to, len(rows), buffers, nil, nulls, 0)
	})
}

// Restore undoes Strip. The type is that of a field which Widen has returned.
func (u *Unifier) Restore(d arrow.ArrayData, to arrow.DataType) arrow.ArrayData {
	return u.convert(d, to, func(m *dictionary, d arrow.ArrayData, to arrow.DataType) arrow.ArrayData {
		m.finish()
		code, rows := integers(d, 1, arrow.INT32), presentRows(d)
		for i, row := range rows {
			if row >= 0 {
				rows[i] = m.places[code(row)]
			}
		}
		buffers, nulls := indexBuffers(rows, storage(to).(*arrow.DictionaryType).IndexType.ID())
		return array.NewDataWithDictionary(to, len(rows), buffers, nulls, 0, m.values.(*array.Data))
	})
}

// Widen returns the column's field f with int32 in place of each index type
// that is too narrow for the values merged so far.
func (u *Unifier) Widen(f arrow.Field) arrow.Field {
	if len(u.merged) == 0 {
		return f
	}
	next := 0
	return Retype(f, func(dt arrow.DataType) arrow.DataType {
		dict, ok := dt.(*arrow.DictionaryType)
		if !ok {
			return nil
		}
		size, bits := len(u.merged[next].order), dict.BitWidth()
		next++
		if arrow.IsSignedInteger(dict.IndexType.ID()) {
			bits--
		}
		if bits >= 31 || size <= 1<<bits {
			return dict
		}
		return &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: dict.ValueType, Ordered: dict.Ordered}
	})
}

// convert calls each where either d or the new type has a dictionary.
func (u *Unifier) convert(d arrow.ArrayData, to arrow.DataType, each func(*dictionary, arrow.ArrayData, arrow.DataType) arrow.ArrayData) arrow.ArrayData {
	if len(u.merged) == 0 {
		d.Retain()
		return d
	}
	next := 0
	var visit conversion
	visit = func(d arrow.ArrayData, to arrow.DataType) arrow.ArrayData {
		if !IsDictionary(storage(d.DataType())) && !IsDictionary(storage(to)) {
			return relabel(d, to, visit)
		}
		next++
		return each(u.merged[next-1], d, to)
	}
	return visit(d, to)
}

// indexBuffers stores indices, of which -1 is a null, and overwrites them.
func indexBuffers(indices []int, id arrow.Type) (buffers []*memory.Buffer, nulls int) {
	bits := make([]byte, (len(indices)+7)/8)
	for i, index := range indices {
		if index < 0 {
			indices[i] = 0
			nulls++
		} else {
			bits[i/8] |= 1 << (i % 8)
		}
	}
	return []*memory.Buffer{memory.NewBufferBytes(bits), pack(indices, id)}, nulls
}
