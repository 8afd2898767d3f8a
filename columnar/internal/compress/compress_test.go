package compress

import (
	"bytes"
	"io"
	"strings"
	"testing"
)

func TestMembersAreJoinedAndTruncationIsAnError(t *testing.T) {
	text := strings.Repeat("0.9,1,10\n", 50)
	for _, path := range []string{"a.csv.gz", "a.csv.ZST"} {
		var member bytes.Buffer
		w, err := NewWriter(&member, path)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.WriteString(w, text); err != nil || w.Close() != nil || !Sniff(member.Bytes()) {
			t.Fatalf("%s: wrote %q, %v", path, &member, err)
		}
		two := bytes.Repeat(member.Bytes(), 2)
		for n := HeadBytes; n <= len(two); n++ {
			var got []byte
			r, err := NewReader(bytes.NewReader(two[:n]))
			if err == nil {
				got, err = io.ReadAll(r)
			}
			whole := n%member.Len() == 0
			if whole != (err == nil) || whole && string(got) != strings.Repeat(text, n/member.Len()) {
				t.Errorf("%s cut at %d of %d gives %d bytes, %v", path, n, len(two), len(got), err)
			}
		}
	}
}
