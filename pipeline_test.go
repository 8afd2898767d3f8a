package mm1filter_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	// The command is built apart from this test, which go test would otherwise
	// take from its cache after the packages have changed.
	_ "mm1filter/pipeline"
)

// builtCommand is the path of the mm1filter that these tests run.
var builtCommand string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "mm1filter-test")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	builtCommand = filepath.Join(dir, "mm1filter")
	if runtime.GOOS == "windows" {
		builtCommand += ".exe"
	}
	if out, err := exec.Command("go", "build", "-o", builtCommand, "./cmd/mm1filter").CombinedOutput(); err != nil {
		log.Panicf("%v: %s", err, out)
	}
	m.Run()
}

// TestScripts runs testdata/script. Its expected measures are closed forms: the steady
// state, t = 0, and the Poisson laws of a queue with no service or no arrivals.
func TestScripts(t *testing.T) {
	// Listing the command's sources ties go test's cached result to them too.
	if _, err := os.ReadDir(filepath.Join("cmd", "mm1filter")); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", filepath.Dir(builtCommand)+string(os.PathListSeparator)+env.Getenv("PATH"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is the script command "exits STATUS ARG...", which runs mm1filter and checks its exit status.
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) == 0 {
		ts.Fatalf("usage: exits STATUS ARG...")
	}
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	ts.Check(checkStatus(ts.Exec("mm1filter", args[1:]...), want))
}

func checkStatus(err error, want int) error {
	got := 0
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else if err != nil {
		return err
	}
	if got != want {
		return fmt.Errorf("exit status %d, want %d", got, want)
	}
	return nil
}
