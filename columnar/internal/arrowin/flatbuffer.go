package arrowin

import (
	"errors"

	flatbuffers "github.com/google/flatbuffers/go"
)

// arrow-go allocates by the counts in IPC metadata without checking them, and running out
// of memory cannot be recovered from. These functions look at the counts first. They
// panic on an offset that is out of range, and so must run under guarded.

// The slots of fields, from the Arrow format's Message.fbs, Schema.fbs and File.fbs.
const (
	messageKind, messageHeader, messageBodyLength, messageMetadata = 1, 2, 3, 4
	schemaFields, schemaMetadata                                   = 1, 2
	fieldKind, fieldType, fieldChildren, fieldMetadata             = 2, 3, 5, 6
	footerSchema, footerDictionaries, footerBatches                = 1, 2, 3

	unionTypeIDs, dictionaryData      = 1, 1
	batchBuffers, batchVariadicCounts = 2, 4
)

// Values of messageKind and of fieldKind.
const schemaKind, dictionaryKind, batchKind, unionKind = 1, 2, 3, 14

const maxDepth = 64 // of nested types, which is arrow-go's limit too

var errCounts = errors.New("its metadata counts more items than it has room for")

// A node is a table of a flatbuffer.
type node struct {
	flatbuffers.Table
	room *int // items that the whole buffer could still hold, which also ends cycles
}

func rootOf(data []byte) node {
	room := len(data)
	return node{flatbuffers.Table{Bytes: data, Pos: flatbuffers.GetUOffsetT(data)}, &room}
}

func vtableOffset(slot int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*slot) }

func (n node) at(offset flatbuffers.UOffsetT) node {
	n.Pos = n.Indirect(offset)
	return n
}

func (n node) child(slot int) node {
	offset := n.Offset(vtableOffset(slot))
	if offset == 0 {
		panic(errors.New("its metadata is incomplete"))
	}
	return n.at(n.Pos + flatbuffers.UOffsetT(offset))
}

func (n node) spend(items int64) {
	if items < 0 || items > int64(*n.room) {
		panic(errCounts)
	}
	*n.room -= int(items)
}

// vector returns where each item of a vector is, given their size.
func (n node) vector(slot, size int) []flatbuffers.UOffsetT {
	offset := flatbuffers.UOffsetT(n.Offset(vtableOffset(slot)))
	if offset == 0 {
		return nil
	}
	n.spend(int64(n.VectorLen(offset)))
	items := make([]flatbuffers.UOffsetT, n.VectorLen(offset))
	for i := range items {
		items[i] = n.Vector(offset) + flatbuffers.UOffsetT(i*size)
	}
	return items
}

func (n node) checkSchema() {
	n.vector(schemaMetadata, 4)
	n.checkFields(schemaFields, 0)
}

func (n node) checkFields(slot, depth int) {
	if depth > maxDepth {
		panic(refusalf("its types are nested deeper than the limit of %d", maxDepth))
	}
	for _, offset := range n.vector(slot, 4) {
		field := n.at(offset)
		field.vector(fieldMetadata, 4)
		if field.GetByteSlot(vtableOffset(fieldKind), 0) == unionKind {
			field.child(fieldType).vector(unionTypeIDs, 4)
		}
		field.checkFields(fieldChildren, depth+1)
	}
}

// checkBatch returns how much of the body a record batch's buffers take.
func (n node) checkBatch() (end int64) {
	for _, offset := range n.vector(batchVariadicCounts, 8) {
		n.spend(n.GetInt64(offset))
	}
	for _, buffer := range n.vector(batchBuffers, 16) { // each an offset and a length
		end = max(end, n.GetInt64(buffer)+n.GetInt64(buffer+8))
	}
	return end
}

// checkMessage checks a message's metadata, and returns the length of its body.
func checkMessage(metadata []byte) int64 {
	message := rootOf(metadata)
	message.vector(messageMetadata, 4)
	var used int64
	switch message.GetByteSlot(vtableOffset(messageKind), 0) {
	case schemaKind:
		message.child(messageHeader).checkSchema()
	case dictionaryKind:
		used = message.child(messageHeader).child(dictionaryData).checkBatch()
	case batchKind:
		used = message.child(messageHeader).checkBatch()
	}
	const maxPadding = 1 << 16
	length := message.GetInt64Slot(vtableOffset(messageBodyLength), 0)
	if length < 0 || length-used > maxPadding {
		panic(errors.New("a message's length disagrees with its buffers"))
	}
	return length
}
