package columnar

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/file"
)

func TestArrowGoKeepsItsOwnCodecs(t *testing.T) {
	for number := compress.Codecs.Uncompressed; number <= compress.Codecs.Lz4Raw; number++ {
		codec, err := compress.GetCodec(number)
		if err == nil && reflect.TypeOf(codec).PkgPath() != reflect.TypeOf(number).PkgPath() {
			t.Errorf("%s is a %T", number, codec)
		}
	}
}

func TestFooterNamesSnappyForTextAndNumbers(t *testing.T) {
	data := writeAs(t, "name,t\nx,1\ny,2.5\n", Layout{Keep: []int{0, 1}}, nil, Parquet)
	r, err := file.NewParquetReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	var codecs []string
	for _, column := range r.MetaData().RowGroups[0].Columns {
		codecs = append(codecs, column.MetaData.Codec.String())
	}
	if got := strings.Join(codecs, " "); got != "SNAPPY SNAPPY" {
		t.Errorf("the columns' codecs are %s", got)
	}
}
