// Package parquetgo checks mm1filter against a second Go implementation of Parquet.
// It is a module of its own, so that the command does not depend on that library.
package parquetgo

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/xitongsys/parquet-go-source/local"
	"github.com/xitongsys/parquet-go/reader"
	"github.com/xitongsys/parquet-go/writer"
)

type scenario struct {
	Name   string  `parquet:"name=name, type=BYTE_ARRAY, convertedtype=UTF8, encoding=PLAIN_DICTIONARY"`
	Lambda float64 `parquet:"name=lambda, type=DOUBLE"`
	Mu     *int32  `parquet:"name=mu, type=INT32, repetitiontype=OPTIONAL"`
}

type scored struct {
	Name   string   `parquet:"name=name, type=BYTE_ARRAY, convertedtype=UTF8"`
	Lambda float64  `parquet:"name=lambda, type=DOUBLE"`
	Mu     *int32   `parquet:"name=mu, type=INT32, repetitiontype=OPTIONAL"`
	Mean   *float64 `parquet:"name=mean, type=DOUBLE, repetitiontype=OPTIONAL"`
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// writeScenarios writes a file of several row groups, and returns its good rows as they should be scored.
// With mu = lambda + 1, the steady mean is lambda. Every seventh mu is null, and the bad rows have a negative lambda.
func writeScenarios(t *testing.T, path string, bad []int) []scored {
	t.Helper()
	const rows, groupRows = 100_000, 30_000
	file, err := local.NewLocalFileWriter(path)
	check(t, err)
	w, err := writer.NewParquetWriter(file, new(scenario), 1)
	check(t, err)
	var good []scored
	for n := range rows {
		row := scored{Name: []string{"north", "south"}[n%2], Lambda: float64(n)}
		if n%7 != 0 {
			row.Mu, row.Mean = new(int32(n+1)), new(float64(n))
		}
		if slices.Contains(bad, n) {
			row.Lambda = -1
		} else {
			good = append(good, row)
		}
		check(t, w.Write(scenario{row.Name, row.Lambda, row.Mu}))
		if (n+1)%groupRows == 0 {
			check(t, w.Flush(true))
		}
	}
	check(t, w.WriteStop())
	check(t, file.Close())
	return good
}

func readScored(t *testing.T, path string) []scored {
	t.Helper()
	file, err := local.NewLocalFileReader(path)
	check(t, err)
	defer file.Close()
	r, err := reader.NewParquetReader(file, new(scored), 1)
	check(t, err)
	defer r.ReadStop()
	rows := make([]scored, r.GetNumRows())
	check(t, r.Read(&rows))
	return rows
}

func run(t *testing.T, name string, args ...string) {
	t.Helper()
	if text, err := exec.Command(name, args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
}

// binary returns the command that MM1FILTER_BINARY names, or else a fresh build.
func binary(t *testing.T) string {
	t.Helper()
	if path := os.Getenv("MM1FILTER_BINARY"); path != "" {
		return path
	}
	path := filepath.Join(t.TempDir(), "mm1filter")
	run(t, "go", "build", "-C", "../..", "-o", path, "./cmd/mm1filter")
	return path
}

func TestEachReadsWhatTheOtherWrites(t *testing.T) {
	mm1filter := binary(t)
	for _, test := range []struct {
		name  string
		flags []string
		bad   []int
	}{
		{name: "copied"},
		{name: "recompressed", flags: []string{"--compression", "gzip"}},
		{name: "rows dropped", flags: []string{"--on-error", "skip"}, bad: []int{30_000, 45_001, 99_999}},
	} {
		t.Run(test.name, func(t *testing.T) {
			in, out := filepath.Join(t.TempDir(), "in.parquet"), filepath.Join(t.TempDir(), "out.parquet")
			want := writeScenarios(t, in, test.bad)
			run(t, mm1filter, append(test.flags, "--set", "t=inf", "-m", "mean", in, "-o", out)...)
			if got := readScored(t, out); !reflect.DeepEqual(got, want) {
				t.Errorf("read back %d rows that differ from the %d expected", len(got), len(want))
			}
		})
	}
}
