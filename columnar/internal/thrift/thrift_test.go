package thrift

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	apache "github.com/apache/thrift/lib/go/thrift"
)

// sample has every kind of value, as Apache Thrift writes them.
func sample(t testing.TB) []byte {
	out, ctx := apache.NewTMemoryBuffer(), t.Context()
	p := apache.NewTCompactProtocolConf(out, nil)
	field := func(id int16, kind apache.TType) { p.WriteFieldBegin(ctx, "", kind, id) }
	p.WriteStructBegin(ctx, "")
	field(1, apache.I32)
	p.WriteI32(ctx, -7)
	field(2, apache.BOOL)
	p.WriteBool(ctx, true)
	field(3, apache.STRING)
	p.WriteString(ctx, "λ")
	field(4, apache.LIST)
	p.WriteListBegin(ctx, apache.I64, 20)
	for n := range int64(20) {
		p.WriteI64(ctx, n<<40)
	}
	field(40, apache.STRUCT)
	p.WriteStructBegin(ctx, "")
	field(1, apache.DOUBLE)
	p.WriteDouble(ctx, 0.5)
	field(2, apache.MAP)
	p.WriteMapBegin(ctx, apache.BYTE, apache.BOOL, 1)
	p.WriteByte(ctx, 9)
	p.WriteBool(ctx, false)
	field(3, apache.SET)
	p.WriteSetBegin(ctx, apache.UUID, 1)
	p.WriteUUID(ctx, apache.Tuuid{1})
	field(4, apache.I16)
	p.WriteI16(ctx, 300)
	p.WriteFieldStop(ctx)
	p.WriteStructEnd(ctx)
	p.WriteFieldStop(ctx)
	return out.Bytes()
}

func TestReadsWhatApacheThriftWrites(t *testing.T) {
	data := sample(t)
	s, n, err := Parse(append(slices.Clone(data), "more"...))
	if err != nil || n != len(data) {
		t.Fatalf("read %d of %d bytes: %v", n, len(data), err)
	}
	list := s.Get(4).List()
	if s.Get(1).Int() != -7 || !s.Get(2).Bool() || s.Get(3).Text() != "λ" || len(list) != 20 || list[19].Int() != 19<<40 ||
		s.Get(40).Struct().Get(4).Int() != 300 || s.Get(5).IsSet() || s.Get(3).Int() != 0 {
		t.Errorf("got %v", s)
	}
	for size := range len(data) {
		if _, _, err := Parse(data[:size]); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%d bytes: %v", size, err)
		}
	}
}

func TestWritesWhatApacheThriftWrites(t *testing.T) {
	want := sample(t)
	parsed, _, _ := Parse(want)
	var list []Value
	for n := range int64(20) {
		list = append(list, I64(n<<40))
	}
	s := Struct{}.With(40, parsed.Get(40)).With(3, Text("λ")).With(1, I32(1)).With(4, List(list...)).With(2, Bool(true)).
		With(9, I32(0)).With(1, I32(-7)).With(9, Value{})
	if got := s.Append(nil); !bytes.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	if _, _, err := Parse([]byte(strings.Repeat("\x1c", 1<<20))); err != errMalformed {
		t.Error(err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample(f))
	var visit func(Value)
	visit = func(v Value) {
		_, _ = v.Int(), v.Text()
		for _, element := range v.List() {
			visit(element)
		}
		for _, field := range v.Struct() {
			visit(field.Value)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, _, err := Parse(data)
		if err != nil {
			return
		}
		visit(s.Value())
		again, _, err := Parse(s.Append(nil))
		if err != nil || !slices.EqualFunc(s, again, func(a, b Field) bool { return a.ID == b.ID && a.Value.Equal(b.Value) }) {
			t.Errorf("%v came back as %v, %v", s, again, err)
		}
	})
}
