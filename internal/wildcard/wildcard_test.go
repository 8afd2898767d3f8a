package wildcard

import (
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestExpand(t *testing.T) {
	t.Chdir(t.TempDir())
	files := fstest.MapFS{}
	for _, name := range strings.Fields("a.csv b.csv ÉTÉ.CSV .c.csv ~$a.csv a[1].txt a1.txt w1/x.csv w2/x.csv w3/y.csv w4") {
		files[name] = &fstest.MapFile{}
	}
	if err := os.CopyFS(".", files); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]string{
		"*.csv":            "a.csv b.csv ÉTÉ.CSV",
		"ét?.*":            "ÉTÉ.CSV",
		".*":               ".c.csv",
		"a[1].*":           "a[1].txt",
		"w*/x.csv":         "w1/x.csv w2/x.csv",
		"./w?/*":           "./w1/x.csv ./w2/x.csv ./w3/y.csv",
		"w*/":              "w1/ w2/ w3/",
		"- absent ?.csv -": "- absent a.csv b.csv -",
	} {
		if got, err := Expand(strings.Fields(args)); err != nil || !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s gives %q, %v; want %s", args, got, err, want)
		}
	}
	for _, pattern := range []string{"*.parquet", "absent/*", "w*/absent", "[*"} {
		if _, err := Expand([]string{"a.csv", pattern}); err == nil || !strings.Contains(err.Error(), pattern) {
			t.Errorf("%s gives the error %v, want one that names it", pattern, err)
		}
	}
}
