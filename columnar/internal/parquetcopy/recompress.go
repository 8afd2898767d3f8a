package parquetcopy

import (
	"github.com/apache/arrow-go/v18/parquet/compress"

	"mm1filter/columnar/internal/parquetfile"
)

// recompressedChunk has the same pages, encodings and statistics under another codec.
func recompressedChunk(c parquetfile.Chunk, codec compress.Compression, room *store) (chunk, error) {
	in, out := c.Pages(), &spool{store: room}
	defer in.Close()
	var dictionarySize int64
	err := in.Each(func(p parquetfile.Page) error {
		if !p.IsData() && !p.IsDictionary() {
			return nil
		}
		plain, err := in.Plain(p)
		if err != nil {
			return err
		}
		packed, err := p.Pack(plain, codec)
		if err != nil {
			return err
		}
		if p.IsDictionary() {
			dictionarySize = int64(len(packed.Header) + len(packed.Body))
		}
		out.addPage(packed)
		return nil
	})
	return spooledChunk(c.Meta, out, codec, dictionarySize), err
}
