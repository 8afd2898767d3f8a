package arena

import (
	"bytes"
	"testing"
	"unsafe"

	"pgregory.net/rapid"
)

func TestBuffersAreZeroedAlignedAndKeptWhenResized(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.IntRange(1, 5*minRecycled)
		b, kept := Allocator.Allocate(sizes.Draw(t, "size")), 0
		for range 4 {
			want := append(bytes.Repeat([]byte{1}, kept), make([]byte, len(b)-kept)...)
			if !bytes.Equal(b, want) || uintptr(unsafe.Pointer(&b[0]))%64 != 0 {
				t.Fatalf("%d bytes at %p are not aligned, or not %d ones and then zeros", len(b), b, kept)
			}
			copy(b, bytes.Repeat([]byte{1}, len(b)))
			size := sizes.Draw(t, "resize")
			b, kept = Allocator.Reallocate(size, b), min(size, len(b))
		}
		Allocator.Free(b)
	})
}

func TestFreedBuffersAreReused(t *testing.T) {
	if n := testing.AllocsPerRun(10, func() { Allocator.Free(Allocator.Allocate(100_000)) }); n != 0 {
		t.Errorf("%v allocations for each buffer", n)
	}
}

func TestLimit(t *testing.T) {
	defer func() {
		if got := recover(); got != ErrTooLarge {
			t.Errorf("got %v", got)
		}
	}()
	Allocator.Allocate(MaxBytes + 1)
}
