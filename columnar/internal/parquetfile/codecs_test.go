package parquetfile

import (
	"testing"

	"github.com/apache/arrow-go/v18/parquet/compress"
)

func decode(kind compress.Compression, size int, page []byte) ([]byte, error) {
	codec, err := compress.GetCodec(kind)
	if err != nil {
		return nil, err
	}
	return compress.Decode(codec, make([]byte, size), page)
}

// An LZ4 block of n literals is the byte n<<4 and then those.
const framedLZ4 = "\x00\x00\x00\x02\x00\x00\x00\x03\x20ab" + "\x00\x00\x00\x01\x00\x00\x00\x02\x10c"

func TestCodecs(t *testing.T) {
	for _, c := range []struct {
		kind       compress.Compression
		page, want string
	}{
		{hadoopLZ4Number, framedLZ4, "abc"},
		{hadoopLZ4Number, "\x90abcdefghi", "abcdefghi"},
		{snappyNumber, "", ""},
	} {
		if got, err := decode(c.kind, len(c.want), []byte(c.page)); err != nil || string(got) != c.want {
			t.Errorf("%s %q: got %q, %v", c.kind, c.page, got, err)
		}
	}
}

func FuzzHadoopLZ4(f *testing.F) {
	f.Add([]byte(framedLZ4), uint8(3))
	raw, _ := compress.GetCodec(compress.Codecs.Lz4Raw)
	f.Fuzz(func(t *testing.T, page []byte, size uint8) {
		room := make([]byte, int(size)+1)
		if (hadoopLZ4{raw}).decodeFrames(room[:size], page); room[size] != 0 {
			t.Error("wrote past the page")
		}
	})
}
