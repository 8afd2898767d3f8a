// Package parquetgo checks mm1filter against a second Go implementation of Parquet.
// It is a module of its own, so that the command does not depend on that library.
package parquetgo

import (
	"os/exec"
	"path/filepath"
	"reflect"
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

// With mu = lambda + 1, the steady mean is lambda. Every seventh mu is null.
func TestEachReadsWhatTheOtherWrites(t *testing.T) {
	in, out := filepath.Join(t.TempDir(), "in.parquet"), filepath.Join(t.TempDir(), "out.parquet")
	file, err := local.NewLocalFileWriter(in)
	check(t, err)
	w, err := writer.NewParquetWriter(file, new(scenario), 1)
	check(t, err)
	want := make([]scored, 100_000)
	for n := range want {
		row := scored{Name: []string{"north", "south"}[n%2], Lambda: float64(n)}
		if n%7 != 0 {
			row.Mu, row.Mean = new(int32(n+1)), new(float64(n))
		}
		want[n] = row
		check(t, w.Write(scenario{row.Name, row.Lambda, row.Mu}))
	}
	check(t, w.WriteStop())
	check(t, file.Close())

	run := exec.Command("go", "run", "-C", "../..", "./cmd/mm1filter", "--set", "t=inf", "-m", "mean", in, "-o", out)
	if text, err := run.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, text)
	}

	file, err = local.NewLocalFileReader(out)
	check(t, err)
	defer file.Close()
	r, err := reader.NewParquetReader(file, new(scored), 1)
	check(t, err)
	defer r.ReadStop()
	got := make([]scored, r.GetNumRows())
	check(t, r.Read(&got))
	if !reflect.DeepEqual(got, want) {
		t.Errorf("read back %d rows that differ from the %d expected", len(got), len(want))
	}
}
