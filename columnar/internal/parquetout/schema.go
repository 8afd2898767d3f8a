package parquetout

import (
	"bytes"
	"encoding/base64"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// StoredSchema returns an Arrow schema as a footer holds it.
func StoredSchema(schema *arrow.Schema) (string, error) {
	var message bytes.Buffer
	payload := ipc.GetSchemaPayload(schema, memory.DefaultAllocator)
	defer payload.Release()
	_, err := payload.WritePayload(&message)
	return base64.StdEncoding.EncodeToString(message.Bytes()), err
}
