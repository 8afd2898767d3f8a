package arrowin

import (
	"bytes"
	"io"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
)

func FuzzCheckedStreamChangesNothing(f *testing.F) {
	var seed bytes.Buffer
	schema := arrow.NewSchema([]arrow.Field{{Name: "x", Type: arrow.ListOf(arrow.BinaryTypes.String)}}, nil)
	if err := ipc.NewWriter(&seed, ipc.WithSchema(schema)).Close(); err != nil {
		f.Fatal(err)
	}
	f.Add(seed.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := io.ReadAll(&checkedStream{in: bytes.NewReader(data)})
		if !bytes.HasPrefix(data, got) || err == nil && len(got) != len(data) {
			t.Errorf("got %q, %v", got, err)
		}
	})
}
