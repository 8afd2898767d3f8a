package kernels

import (
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"mm1filter/kernels/internal/lanes"
)

// workload draws rows as bench/workload.py does.
func workload(n int) Scenarios {
	r := rand.New(rand.NewPCG(1, 1))
	var s Scenarios
	for range n {
		mu := 0.5 + 1.5*r.Float64()
		s.Lambda = append(s.Lambda, math.Round(1e4*mu*(0.05+1.45*r.Float64()))/1e4)
		s.Mu = append(s.Mu, math.Round(1e4*mu)/1e4)
		s.T = append(s.T, math.Round(1e3*math.Pow(10, 4*r.Float64()-1))/1e3)
		s.I = append(s.I, float64(r.IntN(51)))
	}
	return s
}

// paperRule returns the nanoseconds that the paper's rule takes for a row, or 0 without a C compiler.
func paperRule(b *testing.B) float64 {
	program := filepath.Join(b.TempDir(), "paper275")
	build := exec.Command("cc", "-O3", "-march=native", "-mprefer-vector-width=512", "-ffast-math",
		"../bench/testdata/paper275.c", "-o", program, "-lmvec", "-lm")
	if out, err := build.CombinedOutput(); err != nil {
		b.Logf("no baseline: %v: %s", err, out)
		return 0
	}
	out, err := exec.Command(program).Output()
	if err != nil {
		b.Fatal(err)
	}
	nanoseconds, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	if err != nil {
		b.Fatal(err)
	}
	return nanoseconds
}

// timeRows reports and returns the nanoseconds for a row.
func timeRows(b *testing.B, rows Scenarios, specs ...string) float64 {
	columns := columnsFor(len(rows.T), specs...)
	var e Evaluator
	b.ReportAllocs()
	for b.Loop() {
		if err := e.Evaluate(rows, columns...); err != nil {
			b.Fatal(err)
		}
	}
	each := float64(b.Elapsed()) / float64(b.N*len(rows.T))
	b.ReportMetric(each, "ns/row")
	return each
}

func BenchmarkDefaultMeasures(b *testing.B) {
	rows, paper := workload(1<<16), paperRule(b)
	for _, tier := range lanes.Available() {
		b.Run(tier.Name, func(b *testing.B) {
			force(b, tier)
			if each := timeRows(b, rows, "mean", "sd", "mean_q", "p_empty"); paper > 0 {
				b.ReportMetric(paper/each, "×paper275")
			}
		})
	}
}

func BenchmarkTail(b *testing.B) { timeRows(b, workload(1<<16), "p_ge:20") }

// withCapacity has room for 200 and mu·t = 50, with any load and start.
func withCapacity(n int, servers float64) Scenarios {
	rows, r := workload(n), rand.New(rand.NewPCG(2, 2))
	for row := range n {
		rows.T[row], rows.I[row] = 50/rows.Mu[row]/servers, float64(r.IntN(201))
		rows.Lambda[row] *= servers
		rows.Servers, rows.Capacity = append(rows.Servers, servers), append(rows.Capacity, 200)
	}
	return rows
}

func BenchmarkCapacity(b *testing.B) {
	timeRows(b, withCapacity(1<<12, 1), "mean", "sd", "mean_q", "p_empty")
}

func BenchmarkServers(b *testing.B) {
	timeRows(b, withCapacity(1<<12, 5), "mean", "sd", "mean_q", "p_empty")
}

// Its time for a row, beside that of BenchmarkServers, shows what sharing saves.
func BenchmarkOneQueueAtManyTimes(b *testing.B) {
	rows := systems(slices.Repeat([]system{mmck(4, 1, 0, 100, 5, 200)}, 1<<12)...)
	for row := range rows.T {
		rows.T[row] = 9 + 2*float64(row)/float64(len(rows.T))
	}
	timeRows(b, rows, "mean", "sd", "mean_q", "p_empty")
}
