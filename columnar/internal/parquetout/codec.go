package parquetout

import (
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/klauspost/compress/s2"
)

// arrow-go finds a column's codec by its number, in one registry for the whole program.
// To leave Snappy alone for other packages, fastSnappy is registered under a number that Parquet
// does not use ("mmw" and a byte). Columns are encoded with that, and the footer gives Snappy's own.
const (
	fastSnappyNumber = 0x6d6d7701
	snappyNumber     = 1 // compress.Codecs.Snappy, whose type in a footer cannot be named outside arrow-go
)

// fastSnappy is for pages that the packers do not take. The library's encoder searches harder than a page is worth.
type fastSnappy struct{ compress.Codec }

func (fastSnappy) Encode(dst, src []byte) []byte { return s2.EncodeSnappy(dst, src) }

func (c fastSnappy) EncodeLevel(dst, src []byte, _ int) []byte { return c.Encode(dst, src) }

func init() {
	if codec, err := compress.GetCodec(compress.Codecs.Snappy); err == nil {
		compress.RegisterCodec(fastSnappyNumber, fastSnappy{codec})
	}
}

// encoderFor returns the number of the registered codec that writes codec's format.
func encoderFor(codec compress.Compression) compress.Compression {
	if codec == compress.Codecs.Snappy {
		return fastSnappyNumber
	}
	return codec
}
