// Package thrift reads and edits structs in Thrift's compact protocol, in which Parquet describes its pages.
//
// It needs no schema. A field keeps its encoded bytes, so one that a later version of
// Parquet adds is passed on, where generated code would drop it.
package thrift

import (
	"encoding/binary"
	"slices"
)

// The kinds of value, as the protocol numbers them. A boolean field's kind is its value.
const (
	kindStop = iota
	kindTrue
	kindFalse
	kindI8
	kindI16
	kindI32
	kindI64
	kindDouble
	kindBinary
	kindList
	kindSet
	kindMap
	kindStruct
	kindUUID
)

// A Value is encoded and well formed. The zero Value is an absent field.
// Asked for a kind that it is not, a Value gives the zero of that kind.
type Value struct {
	kind byte
	data []byte
}

// A Field is a struct's member.
type Field struct {
	ID    int16
	Value Value
}

// A Struct is its fields, in the order that they are stored.
type Struct []Field

// IsSet reports whether the field is present.
func (v Value) IsSet() bool { return v.kind != kindStop }

// Equal reports whether two values have the same encoding.
func (v Value) Equal(w Value) bool { return v.kind == w.kind && string(v.data) == string(w.data) }

// Bool returns a boolean field.
func (v Value) Bool() bool { return v.kind == kindTrue }

// Int returns an i16, i32 or i64.
func (v Value) Int() int64 {
	if v.kind < kindI16 || v.kind > kindI64 {
		return 0
	}
	n, _ := binary.Varint(v.data)
	return n
}

// Text returns a string or binary.
func (v Value) Text() string {
	if v.kind != kindBinary {
		return ""
	}
	_, n := binary.Uvarint(v.data)
	return string(v.data[n:])
}

// Struct returns a struct's or a union's fields.
func (v Value) Struct() Struct {
	if v.kind != kindStruct {
		return nil
	}
	s, _, _ := Parse(v.data)
	return s
}

// List returns the elements of a list of anything but booleans.
func (v Value) List() []Value {
	if v.kind != kindList {
		return nil
	}
	r := reader{data: v.data}
	kind, n := r.listHead()
	if kind == kindTrue || kind == kindFalse {
		return nil
	}
	values := make([]Value, n)
	for i := range values {
		values[i] = r.value(kind)
	}
	return values
}

// Get returns a field. Of several with one number it is the last, as in generated code.
func (s Struct) Get(id int16) Value {
	for _, f := range slices.Backward(s) {
		if f.ID == id {
			return f.Value
		}
	}
	return Value{}
}

// Without returns a copy that lacks the given fields.
func (s Struct) Without(ids ...int16) Struct {
	return slices.DeleteFunc(slices.Clone(s), func(f Field) bool { return slices.Contains(ids, f.ID) })
}

// With returns a copy in which a field has the given value, or is absent for the zero Value.
func (s Struct) With(id int16, v Value) Struct {
	edited, placed := make(Struct, 0, len(s)+1), !v.IsSet()
	for _, f := range s {
		if f.ID > id && !placed {
			edited, placed = append(edited, Field{id, v}), true
		}
		if f.ID != id {
			edited = append(edited, f)
		}
	}
	if !placed {
		edited = append(edited, Field{id, v})
	}
	return edited
}

// Append appends the struct's encoding.
func (s Struct) Append(dst []byte) []byte {
	var last int
	for _, f := range s {
		if step := int(f.ID) - last; 0 < step && step < 16 {
			dst = append(dst, byte(step)<<4|f.Value.kind)
		} else {
			dst = binary.AppendVarint(append(dst, f.Value.kind), int64(f.ID))
		}
		dst, last = append(dst, f.Value.data...), int(f.ID)
	}
	return append(dst, kindStop)
}

// Value encodes the struct.
func (s Struct) Value() Value {
	size := 1
	for _, f := range s {
		size += 1 + len(f.Value.data)
	}
	return Value{kindStruct, s.Append(make([]byte, 0, size))}
}

// Bool encodes a boolean field.
func Bool(b bool) Value {
	if b {
		return Value{kind: kindTrue}
	}
	return Value{kind: kindFalse}
}

// I32 encodes an i32 or an enum.
func I32[T ~int | ~int32 | ~int64](n T) Value {
	return Value{kindI32, binary.AppendVarint(nil, int64(int32(n)))}
}

// I64 encodes an i64.
func I64(n int64) Value { return Value{kindI64, binary.AppendVarint(nil, n)} }

// Text encodes a string or binary.
func Text(s string) Value {
	return Value{kindBinary, append(binary.AppendUvarint(nil, uint64(len(s))), s...)}
}

// List encodes values of one kind, which is not boolean. Without any, it is a list of structs.
func List(values ...Value) Value {
	kind, size := byte(kindStruct), 1+binary.MaxVarintLen32
	for _, v := range values {
		kind, size = v.kind, size+len(v.data)
	}
	data := append(make([]byte, 0, size), byte(min(len(values), longList))<<4|kind)
	if len(values) >= longList {
		data = binary.AppendUvarint(data, uint64(len(values)))
	}
	for _, v := range values {
		data = append(data, v.data...)
	}
	return Value{kindList, data}
}
