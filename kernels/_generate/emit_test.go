package main

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"sync"
	"testing"

	"mm1filter/kernels/generate/internal/formulas"
)

type formula func(row int, out, x, y []float64, w float64, trips int)

var plainGo = map[string]formula{
	"Arithmetic": formulas.Arithmetic, "Fused": formulas.Fused, "Bits": formulas.Bits,
	"Comparisons": formulas.Comparisons, "Branches": formulas.Branches, "Composites": formulas.Composites,
	"Loop": formulas.Loop, "InPlace": formulas.InPlace, "Crowded": formulas.Crowded,
	"Upward": formulas.Upward, "Downward": formulas.Downward,
}

var loadFormulas = sync.OnceValue(func() *source { return load("internal/formulas") })

func assembled(t *testing.T, src *source, set instructionSet) string {
	t.Helper()
	file, err := assemble(src, set)
	if err != nil {
		t.Fatal(err)
	}
	return string(file)
}

// checkAgainstGo runs a kernel both ways on cells drawn from values. It compares every
// cell, those outside the rows too.
func checkAgainstGo(t *testing.T, set instructionSet, file string, k kernel, values []float64, trips int) {
	const from, to, cells, w = 1, 33, 40, 3.0
	random := rand.New(rand.NewPCG(1, uint64(trips)))
	m := &machine{t: t, lanes: set.lanes, memory: map[uint64]uint64{}}
	m.params = map[string]uint64{"from": from, "to": to, "w": math.Float64bits(w), "trips": uint64(trips)}
	want := map[string][]float64{}
	for i, name := range []string{"out", "x", "y"} {
		base := uint64(i+3) << 20
		m.params[name+"_base"] = base
		for cell := range uint64(cells) {
			value := values[random.IntN(len(values))]
			want[name], m.memory[base+8*cell] = append(want[name], value), math.Float64bits(value)
		}
	}
	m.run(file, set.symbol(k))
	for row := from; row < to; row++ {
		plainGo[k.Name.Name](row, want["out"], want["x"], want["y"], w, trips)
	}
	for name, column := range want {
		for row, value := range column {
			got := math.Float64frombits(m.memory[m.params[name+"_base"]+8*uint64(row)])
			if got != value && !(math.IsNaN(got) && math.IsNaN(value)) {
				t.Fatalf("%d trips: %s[%d] is %v, and %v in Go", trips, name, row, got, value)
			}
		}
	}
}

// With 4 registers, the fewest that an instruction can need, nearly every value is spilled.
func TestInstructionsComputeWhatTheGoDoes(t *testing.T) {
	src := loadFormulas()
	if len(src.kernels) != len(plainGo) {
		t.Fatalf("found %d kernels, want %d", len(src.kernels), len(plainGo))
	}
	for _, set := range setsFor("amd64") {
		for _, count := range []int{set.registers, 7, 5, 4} {
			set.registers = count
			file := assembled(t, src, set)
			for _, k := range src.kernels {
				t.Run(fmt.Sprint(set.symbol(k), "/", count, " registers"), func(t *testing.T) {
					for _, trips := range []int{1, 5} {
						checkAgainstGo(t, set, file, k, []float64{-9, -4, -2, -1, 0, 1, 2, 3, 5, 8}, trips)
					}
				})
			}
		}
	}
}

func TestComparisonsTreatNaNAsGoDoes(t *testing.T) {
	src := loadFormulas()
	k := src.kernels[slices.IndexFunc(src.kernels, func(k kernel) bool { return k.Name.Name == "Comparisons" })]
	for _, set := range setsFor("amd64") {
		checkAgainstGo(t, set, assembled(t, src, set), k, []float64{math.NaN(), math.Inf(-1), 1}, 1)
	}
}

func TestValuesAreSpilledOnlyWhenRegistersRunOut(t *testing.T) {
	spill := regexp.MustCompile(`VMOVUPD +[YZ]\d+, \d*\(\w+\)$`) // a store that is not indexed by the row
	for _, set := range setsFor("amd64") {
		file := assembled(t, loadFormulas(), set)
		spills := func(name string) int {
			_, lines := code(t, file, name+`AVX\d+`)
			return len(slices.DeleteFunc(lines, func(line string) bool { return !spill.MatchString(line) }))
		}
		if few, many := spills("Bits"), spills("Crowded"); few != 0 || many < 2 { // one store is the parameter w
			t.Errorf("%s: Bits has %d stores to the frame, and Crowded %d", set.name, few, many)
		}
	}
}

func TestAVX2HalvesItsRowsOnlyForKernelsThatSpillMuch(t *testing.T) {
	src, avx2 := load(lanesDir), setsFor("amd64")[0]
	// The series carries 12 values from term to term, and a sweep's sums need both ways.
	for name, want := range map[string]int{"sumSeries": 1, "classify": 2, "eliminatePairs": 2} {
		k := src.kernels[slices.IndexFunc(src.kernels, func(k kernel) bool { return k.Name.Name == name })]
		if got := widthFor(src, avx2, k).ways; got != want {
			t.Errorf("%s has %d ways, want %d", name, got, want)
		}
	}
}

func TestCommittedAssemblyIsCurrent(t *testing.T) {
	src := load(lanesDir)
	for _, set := range instructionSets {
		committed, err := os.ReadFile(filepath.Join(lanesDir, set.file()))
		if err != nil {
			t.Fatal(err)
		}
		if string(bytes.ReplaceAll(committed, []byte("\r"), nil)) != assembled(t, src, set) {
			t.Errorf("the %s assembly is stale: run go generate ./kernels/...", set.name)
		}
	}
}
