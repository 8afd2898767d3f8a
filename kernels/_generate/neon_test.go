package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/arch/arm64/arm64asm"
)

func TestEveryWordDisassemblesToItsComment(t *testing.T) {
	set, seen := setsFor("arm64")[0], map[string]bool{}
	text := assembled(t, load(lanesDir), set) + assembled(t, loadFormulas(), set)
	words := regexp.MustCompile(`WORD +\$(\w+) // ((\w+).*)`).FindAllStringSubmatch(text, -1)
	for _, word := range words {
		bits, _ := strconv.ParseUint(word[1], 0, 32)
		instruction, err := arm64asm.Decode(binary.LittleEndian.AppendUint32(nil, uint32(bits)))
		if got := arm64asm.GNUSyntax(instruction); err != nil || got != word[2] {
			t.Fatalf("%s is %q (%v), and is meant to be %q", word[1], got, err, word[2])
		}
		seen[word[3]] = true
	}
	if len(words) != strings.Count(text, "WORD") || len(seen) != 12 {
		t.Errorf("checked %d of %d words, which are %v", len(words), strings.Count(text, "WORD"), seen)
	}
}

// neonCheck is a test of the formulas' package. It compares every cell, those outside the rows too.
const neonCheck = `package formulas

import ("math"; "math/rand/v2"; "slices"; "testing")

func check(t *testing.T, name string, plain func(int, []float64, []float64, []float64, float64, int),
	vector func(int, int, []float64, []float64, []float64, float64, int), values ...float64) {
	for _, trips := range []int{1, 5} {
		var got, want [3][]float64
		random := rand.New(rand.NewPCG(1, uint64(trips)))
		for i := range got {
			for range 40 {
				got[i] = append(got[i], values[random.IntN(len(values))])
			}
			want[i] = slices.Clone(got[i])
		}
		vector(1, 33, got[0], got[1], got[2], 3, trips)
		for row := 1; row < 33; row++ {
			plain(row, want[0], want[1], want[2], 3, trips)
		}
		for i := range got {
			if !slices.EqualFunc(got[i], want[i], func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }) {
				t.Errorf("%s, %d trips: got %v, and %v in Go", name, trips, got[i], want[i])
			}
		}
	}
}
`

// The instructions run on this processor if it is arm64, and otherwise under qemu.
func TestNEONComputesWhatTheGoDoes(t *testing.T) {
	arguments := []string{"test", "."}
	if runtime.GOARCH != "arm64" {
		emulator, err := exec.LookPath("qemu-aarch64")
		if err != nil {
			t.Skip("qemu-aarch64 is not installed")
		}
		arguments = []string{"test", "-exec", emulator, "."}
	}
	dir, src := t.TempDir(), loadFormulas()
	save := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	declarations, checks := "package formulas\n", ""
	for _, count := range []int{32, 7, 5, 4} {
		set := setsFor("arm64")[0]
		set.name, set.registers = fmt.Sprint("with", count), count
		save(set.file(), assembled(t, src, set))
		for _, k := range src.kernels {
			declarations += fmt.Sprintf("func %s%s\n", set.symbol(k), k.signature())
			checks += fmt.Sprintf("check(t, %q, %s, %[1]s, -9, -4, -2, -1, 0, 1, 2, 3, 5, 8)\n", set.symbol(k), k.Name.Name)
			if k.Name.Name == "Comparisons" {
				checks += fmt.Sprintf("check(t, %q, Comparisons, %[1]s, math.NaN(), math.Inf(-1), 1)\n", set.symbol(k))
			}
		}
	}
	save("go.mod", "module formulas\ngo 1.26\n")
	save("formulas.go", string(must(os.ReadFile("internal/formulas/formulas.go"))))
	save("declarations.go", declarations)
	save("formulas_test.go", neonCheck+"func Test(t *testing.T) {\n"+checks+"}\n")
	test := exec.CommandContext(t.Context(), "go", arguments...)
	test.Dir, test.Env = dir, append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0")
	if out, err := test.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
