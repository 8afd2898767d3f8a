package reshape

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// A dictionary is the union of many. A value's code is its rank by first sight.
type dictionary struct {
	dataType *arrow.DictionaryType
	codes    map[string]int
	parts    []arrow.Array // the values, by code
	order    []int         // the codes, as the union lists them

	last      arrow.ArrayData // batches mostly share their dictionary with the one before
	lastCodes []int

	values arrow.ArrayData // set by finish
	places []int           // each code's place in values
}

// add merges values, used or not, and returns their codes, with -1 for a null.
func (m *dictionary) add(values arrow.ArrayData) []int {
	if values == m.last {
		return m.lastCodes
	}
	key, known := keys(values), len(m.codes)
	codes := presentRows(values)
	var fresh []int
	for i, row := range codes {
		if row < 0 || values.DataType().ID() == arrow.NULL {
			codes[i] = -1
			continue
		}
		code, ok := m.codes[string(key(row))]
		if !ok {
			code = len(m.codes)
			m.codes[string(key(row))] = code
			fresh = append(fresh, row)
		}
		codes[i] = code
	}
	if len(fresh) > 0 || len(m.parts) == 0 {
		m.parts = append(m.parts, Array(Take(values, fresh)))
		m.place(codes, known)
	}
	values.Retain()
	if m.last != nil {
		m.last.Release()
	}
	m.last, m.lastCodes = values, codes
	return codes
}

// keys returns a reader of bytes that tell values apart.
func keys(values arrow.ArrayData) func(row int) []byte {
	if raw := RawValues(values); raw != nil {
		return raw
	}
	arr := array.MakeFromData(values)
	return func(row int) []byte { return []byte(arr.ValueStr(row)) }
}

// place gives the codes from known onwards their places. In an ordered dictionary
// each goes before the known value that follows it, so that low < high and
// low < mid < high make the latter. Otherwise they go last.
func (m *dictionary) place(codes []int, known int) {
	before, next := map[int][]int{}, known
	var waiting []int
	for _, code := range codes {
		switch {
		case code == next:
			waiting = append(waiting, code)
			next++
		case m.dataType.Ordered && code >= 0 && code < known && waiting != nil:
			before[code], waiting = append(before[code], waiting...), nil
		}
	}
	if len(before) > 0 {
		order := make([]int, 0, len(m.codes))
		for _, code := range m.order {
			order = append(append(order, before[code]...), code)
		}
		m.order = order
	}
	m.order = append(m.order, waiting...)
}

// finish lays out the union, unless no value has come since it last did.
func (m *dictionary) finish() {
	if m.values != nil && len(m.places) == len(m.order) {
		return
	}
	all, err := array.Concatenate(m.parts, memory.DefaultAllocator)
	if err != nil {
		panic(err)
	}
	defer all.Release()
	m.values, m.places = Take(all.Data(), m.order), make([]int, len(m.order))
	for place, code := range m.order {
		m.places[code] = place
	}
}
