package compat

import (
	"os/exec"
	"testing"
)

func TestProgram(t *testing.T) {
	program := exec.Command(build(t, "./testdata/program"))
	program.Dir = t.TempDir()
	out, err := program.CombinedOutput()
	if want := readText(t, "testdata/program/output.txt"); err != nil || string(out) != want {
		t.Errorf("%v\ngot:\n%s\nwant:\n%s", err, out, want)
	}
}
