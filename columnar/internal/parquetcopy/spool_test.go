package parquetcopy

import (
	"bufio"
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestSpoolsShareMemoryAndThenAFile(t *testing.T) {
	const memory = 10_000
	t.Setenv("TMPDIR", t.TempDir())
	r, room := rand.New(rand.NewPCG(1, 2)), &store{room: memory}
	defer room.close()
	for range 3 { // as row groups do
		spools, want := []spool{{store: room}, {store: room}}, make([][]byte, 2)
		for n := range 100 {
			i, data := r.IntN(2), bytes.Repeat([]byte{byte(n)}, r.IntN(900))
			want[i] = append(want[i], data...)
			if spools[i].add(data); room.room < 0 {
				t.Fatalf("%d bytes too many are in memory", -room.room)
			}
		}
		if room.end == 0 {
			t.Error("nothing went to the file")
		}
		var got bytes.Buffer
		out := &output{buffer: bufio.NewWriter(&got)}
		for i := range spools {
			if err := spools[i].drain(out); err != nil {
				t.Fatal(err)
			}
		}
		if out.buffer.Flush(); !bytes.Equal(got.Bytes(), slices.Concat(want...)) || out.size != int64(got.Len()) || room.room != memory || room.end != 0 {
			t.Errorf("%d bytes came back changed, or did not free their room", got.Len())
		}
	}
	if left, _ := os.ReadDir(os.TempDir()); len(left) > 0 {
		t.Errorf("left behind %v", left)
	}
}

func TestMemoryServesWithoutATemporaryFolder(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "absent"))
	s := spool{store: &store{room: 1}}
	s.add([]byte("ab"))
	s.add([]byte("cd"))
	var got bytes.Buffer
	out := &output{buffer: bufio.NewWriter(&got)}
	if err := s.drain(out); err != nil || out.buffer.Flush() != nil || got.String() != "abcd" {
		t.Errorf("got %q, %v", got.String(), err)
	}
}
