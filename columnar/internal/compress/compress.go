// Package compress reads and writes gzip and zstd streams around any format.
package compress

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// HeadBytes is how much of an input Sniff needs.
const HeadBytes = 4

// maxWindow bounds the memory that a zstd frame may ask for, as the zstd command does.
const maxWindow = 128 << 20

// Sniff reports whether an input that starts with head is compressed.
func Sniff(head []byte) bool { return isGzip(head) || isZstd(head) }

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte("\x1f\x8b")) }

// isZstd also knows the skippable frame with which pzstd starts.
func isZstd(head []byte) bool {
	return bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")) ||
		len(head) >= HeadBytes && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
}

// NewReader decompresses in, which must start with bytes that Sniff accepts.
// Members that follow one another are read as one, and a stream that is cut
// short is an error other than io.ErrUnexpectedEOF, which callers of
// io.ReadFull take for a short input. The reader needs no closing.
func NewReader(in io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(in, 64<<10)
	if head, _ := buffered.Peek(HeadBytes); isGzip(head) {
		r, err := gzip.NewReader(buffered)
		return reader{r, "gzip"}, explain(err, "gzip")
	}
	// With a concurrency of 1 the decoder starts no goroutine.
	r, err := zstd.NewReader(buffered, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	return reader{r, "zstd"}, explain(err, "zstd")
}

type reader struct {
	in    io.Reader
	codec string
}

func (r reader) Read(p []byte) (int, error) {
	n, err := r.in.Read(p)
	return n, explain(err, r.codec)
}

func explain(err error, codec string) error {
	switch {
	case err == nil, err == io.EOF:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is truncated: copy or download the file again", codec)
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("the zstd window is past the limit of %d MiB: pipe the file through zstd -dc --long=31", maxWindow>>20)
	}
	return fmt.Errorf("cannot decompress the %s data: %w", codec, err)
}

// NewWriter compresses as path's extension asks, which may be not at all.
// Close completes the stream, and does not close w.
func NewWriter(w io.Writer, path string) (io.WriteCloser, error) {
	switch strings.ToLower(path[len(TrimExt(path)):]) {
	case "":
		return uncompressed{w}, nil
	case ".gz", ".gzip":
		return gzip.NewWriter(w), nil
	}
	return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1))
}

type uncompressed struct{ io.Writer }

func (uncompressed) Close() error { return nil }

// TrimExt returns path without the extension that names a compression, if it has one.
func TrimExt(path string) string {
	switch ext := filepath.Ext(path); strings.ToLower(ext) {
	case ".gz", ".gzip", ".zst", ".zstd":
		return strings.TrimSuffix(path, ext)
	}
	return path
}
