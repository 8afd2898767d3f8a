package arrowin

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/apache/arrow-go/v18/arrow/ipc"
)

const (
	continuation     = "\xff\xff\xff\xff" // precedes a message's length, since Arrow 0.15
	maxMetadataBytes = 64 << 20
)

// IsLegacyStream reports whether head starts a stream from before Arrow 0.15. That has no marker:
// it opens with the length of the schema's flatbuffer, and the offset of that buffer's root table.
// The offset is a control character and three NULs, which text in no encoding has there.
func IsLegacyStream(head []byte) bool {
	if len(head) < 8 {
		return false
	}
	const maxRoot = 28 // only the message's vtable and padding come before the root
	length, root := binary.LittleEndian.Uint32(head), binary.LittleEndian.Uint32(head[4:])
	return length%4 == 0 && maxRoot < length && length <= maxMetadataBytes && root%4 == 0 && 0 < root && root <= maxRoot
}

// readHead reads a message up to its body, and checks it. A stream's end marker is a head too.
func readHead(in io.Reader) (head []byte, bodyLength int64, err error) {
	var buffer bytes.Buffer // grows with the bytes that come, whatever the length says
	read := func(n int64) error {
		_, err := io.CopyN(&buffer, in, n)
		if err == io.EOF && buffer.Len() > 0 {
			return io.ErrUnexpectedEOF
		}
		return err
	}
	if err = read(4); err == nil && buffer.String() == continuation {
		err = read(4)
	}
	if err != nil {
		return nil, 0, err
	}
	start := buffer.Len()
	length := int64(binary.LittleEndian.Uint32(buffer.Bytes()[start-4:]))
	if length == 0 {
		return buffer.Bytes(), 0, nil
	}
	if length > maxMetadataBytes {
		return nil, 0, refusalf("it is corrupt or is not Arrow: a message's metadata is past the limit of %d MiB", maxMetadataBytes>>20)
	}
	if err := read(length); err != nil {
		return nil, 0, err
	}
	bodyLength, err = guarded(func() (int64, error) { return checkMessage(buffer.Bytes()[start:]), nil })
	return buffer.Bytes(), bodyLength, err
}

// A checkedStream passes on an IPC stream, each message once readHead has accepted it.
type checkedStream struct {
	in   io.Reader
	head []byte // still to pass on
	body int64  // likewise
	size int64  // of all the bodies so far
}

func (s *checkedStream) Read(p []byte) (n int, err error) {
	if len(s.head) == 0 && s.body <= 0 {
		if s.head, s.body, err = readHead(s.in); err != nil {
			s.head, s.body = nil, 0
			return 0, err
		}
		s.size += s.body
	}
	if len(s.head) > 0 {
		n = copy(p, s.head)
		s.head = s.head[n:]
		return n, nil
	}
	n, err = s.in.Read(p[:min(int64(len(p)), s.body)])
	s.body -= int64(n)
	return n, err
}

// checkIPCFile checks the footer of a file that has passed checkFrame, and the messages it lists.
func checkIPCFile(f *File) error {
	var word [4]byte
	end := f.size - int64(len(ipc.Magic)+len(word))
	if _, err := f.data.ReadAt(word[:], end); err != nil {
		return err
	}
	length := int64(binary.LittleEndian.Uint32(word[:]))
	if length > end {
		return errors.New("its footer is longer than the file")
	}
	data := make([]byte, length)
	if _, err := f.data.ReadAt(data, end-length); err != nil {
		return err
	}
	footer := rootOf(data)
	footer.child(footerSchema).checkSchema()

	const blockBytes = 24 // an offset, the length of the head, and at 16 that of the body
	var last int64
	for _, block := range slices.Concat(footer.vector(footerDictionaries, blockBytes), footer.vector(footerBatches, blockBytes)) {
		offset, headLength := footer.GetInt64(block), int64(footer.GetInt32(block+8))
		if _, _, err := readHead(io.NewSectionReader(f.data, offset, headLength)); err != nil {
			return err
		}
		last = max(last, offset+headLength+footer.GetInt64(block+16))
	}
	if f.has(continuation, last) && !f.has("\x00\x00\x00\x00", last+4) {
		return errors.New("it has a batch that its footer does not list")
	}
	return nil
}
