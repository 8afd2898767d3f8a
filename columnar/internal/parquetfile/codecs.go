package parquetfile

import (
	"encoding/binary"
	"fmt"

	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/metadata"
)

// arrow-go finds a column's codec by its number, in one registry for the whole program.
// To leave Snappy and LZ4 alone for other packages, the decoders here are registered under
// numbers that Parquet does not use ("mmr" and a byte), and the footer in memory points to them.
const (
	snappyNumber    = 0x6d6d7201
	hadoopLZ4Number = 0x6d6d7202
)

func init() {
	if raw, err := compress.GetCodec(compress.Codecs.Lz4Raw); err == nil {
		compress.RegisterCodec(hadoopLZ4Number, hadoopLZ4{raw})
	}
	if codec, err := compress.GetCodec(compress.Codecs.Snappy); err == nil {
		compress.RegisterCodec(snappyNumber, snappy{codec})
	}
}

// chooseCodecs points a footer's columns to the decoders here.
func chooseCodecs(footer *metadata.FileMetaData) {
	for _, group := range footer.RowGroups {
		for _, column := range group.Columns {
			switch compress.Compression(column.MetaData.Codec) {
			case compress.Codecs.Snappy:
				column.MetaData.Codec = snappyNumber
			case compress.Codecs.Lz4:
				column.MetaData.Codec = hadoopLZ4Number
			}
		}
	}
}

// codecFor returns the decoder of the codec that a file names, or refuses it.
func codecFor(named compress.Compression) (compress.Codec, error) {
	switch named {
	case compress.Codecs.Snappy:
		return compress.GetCodec(snappyNumber)
	case compress.Codecs.Lz4:
		return compress.GetCodec(hadoopLZ4Number)
	}
	codec, err := compress.GetCodec(named)
	if err != nil || named >= snappyNumber {
		return nil, Unsupported(fmt.Sprintf("its %s compression is not supported: write it with Snappy or zstd", named))
	}
	return codec, nil
}

// snappy accepts no bytes for no values, which is how Spark writes a version 2 page of nulls.
type snappy struct{ compress.Codec }

func (c snappy) Decode(dst, src []byte) []byte {
	if len(src) == 0 && len(dst) == 0 {
		return dst
	}
	return c.Codec.Decode(dst, src)
}

// hadoopLZ4 reads Parquet's older LZ4 codec, which Spark writes and arrow-go lacks. A page
// is a series of LZ4 blocks, each after its two big-endian sizes, or from some writers
// a single bare block. It is not for writing.
type hadoopLZ4 struct{ compress.Codec }

func (c hadoopLZ4) Decode(dst, src []byte) []byte {
	if c.decodeFrames(dst, src) {
		return dst
	}
	return c.Codec.Decode(dst, src)
}

func (c hadoopLZ4) decodeFrames(dst, src []byte) bool {
	for len(src) >= 8 {
		plain, packed := int(binary.BigEndian.Uint32(src)), int(binary.BigEndian.Uint32(src[4:]))
		if src = src[8:]; plain > len(dst) || packed > len(src) {
			return false
		}
		if out, err := compress.Decode(c.Codec, dst[:plain:plain], src[:packed]); err != nil || len(out) != plain {
			return false
		}
		dst, src = dst[plain:], src[packed:]
	}
	return len(src) == 0 && len(dst) == 0
}
