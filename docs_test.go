package mm1filter_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"mm1filter/kernels"
)

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestManualNamesEveryMeasure(t *testing.T) {
	manual := readText(t, "docs/usage.md")
	for _, m := range kernels.Measures() {
		if name := strings.TrimSuffix(m.Name+":"+m.Arg, ":"); !strings.Contains(manual, "`"+name+"`") {
			t.Errorf("docs/usage.md lacks %s", name)
		}
	}
}

// Every sample has a command in samples/README.md, which scores all its rows without a warning.
func TestSampleCommands(t *testing.T) {
	samples, err := os.ReadDir("samples")
	if err != nil {
		t.Fatal(err)
	}
	index := readText(t, "samples/README.md")
	for _, sample := range samples {
		if sample.Name() == "README.md" {
			continue
		}
		path := "samples/" + sample.Name()
		command := regexp.MustCompile("`mm1filter ([^`]*" + path + ")`").FindStringSubmatch(index)
		if command == nil {
			t.Errorf("%s has no command", path)
			continue
		}
		out, err := exec.Command(builtCommand, strings.Fields(command[1])...).CombinedOutput()
		if err != nil || strings.Count(string(out), "\n") != strings.Count(readText(t, path), "\n") {
			t.Errorf("%s: %v\n%s", command[0], err, out)
		}
	}
}
