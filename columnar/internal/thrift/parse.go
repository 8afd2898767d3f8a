package thrift

import (
	"encoding/binary"
	"errors"
	"io"
)

const (
	longList = 15 // a list of this many has its length after its head, not in it
	maxDepth = 64 // Apache Thrift's own limit on nesting
)

var errMalformed = errors.New("its Thrift encoding is malformed")

// Parse reads the struct that starts data, and returns its length. The fields share data's memory.
// If more bytes might complete the struct, the error is io.ErrUnexpectedEOF.
func Parse(data []byte) (Struct, int, error) {
	r := reader{data: data}
	var room [16]Field // on the stack
	s := room[:0]
	for id := int16(0); ; {
		var kind byte
		if id, kind = r.fieldHead(id); kind == kindStop {
			break
		}
		s = append(s, Field{id, r.value(kind)})
	}
	if r.err != nil {
		return nil, 0, r.err
	}
	return append(Struct(nil), s...), r.at, nil
}

// A reader gives zeros once it has failed, which end every loop.
type reader struct {
	data      []byte
	at, depth int
	err       error
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
	r.at = len(r.data)
}

func (r *reader) byte() byte {
	if r.at == len(r.data) {
		r.fail(io.ErrUnexpectedEOF)
		return 0
	}
	r.at++
	return r.data[r.at-1]
}

func (r *reader) uvarint() uint64 {
	v, n := binary.Uvarint(r.data[r.at:])
	switch {
	case n == 0:
		r.fail(io.ErrUnexpectedEOF)
	case n < 0:
		r.fail(errMalformed)
	default:
		r.at += n
	}
	return v
}

// count checks a number of things that each take a byte at least.
func (r *reader) count(n uint64) int {
	if n > uint64(len(r.data)-r.at) {
		r.fail(io.ErrUnexpectedEOF)
		return 0
	}
	return int(n)
}

func (r *reader) skipBytes(n uint64) {
	size := r.count(n)
	r.at += size
}

func (r *reader) fieldHead(last int16) (id int16, kind byte) {
	head := r.byte()
	if kind = head & 15; kind == kindStop || head>>4 != 0 {
		return last + int16(head>>4), kind
	}
	zigzag := r.uvarint()
	return int16(zigzag>>1) ^ -int16(zigzag&1), kind
}

func (r *reader) listHead() (kind byte, n int) {
	head := r.byte()
	if head>>4 == longList {
		return head & 15, r.count(r.uvarint())
	}
	return head & 15, r.count(uint64(head >> 4))
}

func (r *reader) value(kind byte) Value {
	from := r.at
	r.skip(kind)
	return Value{kind, r.data[from:r.at:r.at]}
}

// skip passes a field's value.
func (r *reader) skip(kind byte) {
	if r.depth++; r.depth > maxDepth {
		r.fail(errMalformed)
	}
	switch kind {
	case kindTrue, kindFalse:
	case kindI8:
		r.skipBytes(1)
	case kindI16, kindI32, kindI64:
		r.uvarint()
	case kindDouble:
		r.skipBytes(8)
	case kindUUID:
		r.skipBytes(16)
	case kindBinary:
		r.skipBytes(r.uvarint())
	case kindList, kindSet:
		element, n := r.listHead()
		r.skipElements(n, element)
	case kindMap:
		if n := r.count(r.uvarint()); n > 0 {
			kinds := r.byte()
			r.skipElements(n, kinds>>4, kinds&15)
		}
	case kindStruct:
		for _, kind := r.fieldHead(0); kind != kindStop; _, kind = r.fieldHead(0) {
			r.skip(kind)
		}
	default:
		r.fail(errMalformed)
	}
	r.depth--
}

// skipElements passes n values of each kind in turn. Unlike a field, a boolean element takes a byte.
func (r *reader) skipElements(n int, kinds ...byte) {
	for ; n > 0 && r.err == nil; n-- {
		for _, kind := range kinds {
			if kind == kindTrue || kind == kindFalse {
				kind = kindI8
			}
			r.skip(kind)
		}
	}
}
