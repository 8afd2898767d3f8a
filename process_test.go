//go:build unix

package mm1filter_test

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A process is the command running between pipes that the test holds open.
type process struct {
	*exec.Cmd
	t      *testing.T
	in     io.WriteCloser
	out    io.ReadCloser
	lines  *bufio.Reader
	stderr bytes.Buffer
}

func startProcess(t *testing.T, args ...string) *process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // turns a hang into a failure
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, builtCommand, args...), t: t}
	p.Stderr = &p.stderr
	var err error
	p.in, err = p.StdinPipe()
	p.must(err)
	p.out, err = p.StdoutPipe()
	p.must(err)
	p.lines = bufio.NewReader(p.out)
	p.must(p.Start())
	return p
}

func (p *process) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p *process) send(text string) {
	p.t.Helper()
	_, err := io.WriteString(p.in, text)
	p.must(err)
}

func (p *process) expect(want string) {
	p.t.Helper()
	if got, err := p.lines.ReadString('\n'); got != want {
		p.t.Fatalf("read %q, %v; want %q", got, err, want)
	}
}

func (p *process) endsSilently() {
	p.t.Helper()
	if err := p.Wait(); err != nil || p.stderr.Len() > 0 {
		p.t.Errorf("ended with %v and %q", err, &p.stderr)
	}
}

func TestRowsAreFlushedWhenInputPauses(t *testing.T) {
	p := startProcess(t, "-m", "mean", "--digits", "6")
	p.send("lambda,mu,t\n")
	p.expect("lambda,mu,t,mean\n")
	p.send("1,2,inf\n3,4,")
	p.expect("1,2,inf,1.0\n")
	p.send("inf\n")
	p.expect("3,4,inf,3.0\n")
	p.must(p.in.Close())
	p.endsSilently()
}

// The second row is days of work, so whatever the command does, it does before that row is scored.
func TestSlowRunWritesAsItGoesAndCanBeEnded(t *testing.T) {
	start := func(t *testing.T, flags ...string) *process {
		p := startProcess(t, append(flags, "-m", "mean", "--digits", "6", "--keep", "none", "--max-work", "1e30")...)
		p.send("lambda,mu,t,duration,capacity,ramp\n2,0,3,3,99,\n\n1e6,1e6,1e6,1e6,99,1e6\n")
		p.expect("mean\n")
		p.expect("6.0\n")
		p.expect("\n")
		return p
	}
	t.Run("interrupt", func(t *testing.T) {
		p := start(t, "--threads", "1")
		p.must(p.Process.Signal(syscall.SIGTERM))
		err := p.Wait()
		if status := p.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGTERM {
			t.Errorf("ended with %v, not by the signal", err)
		}
	})
	t.Run("closed pipe", func(t *testing.T) {
		if runtime.GOOS != "linux" {
			t.Skip("other systems may not report a closed pipe until it is written")
		}
		p := start(t, "--schedule")
		p.must(p.out.Close())
		p.endsSilently()
	})
}

func TestBadRowEndsTheRunWhileInputIsIdle(t *testing.T) {
	p := startProcess(t)
	p.send("lambda,mu,t\n1,-2,3\n")
	p.must(checkStatus(p.Wait(), 1))
	if !strings.HasPrefix(p.stderr.String(), `stdin:2: mu is "-2"`) {
		t.Errorf("stderr is %q", &p.stderr)
	}
}

func TestClosedPipeEndsTheRunSilently(t *testing.T) {
	t.Run("busy", func(t *testing.T) {
		p := startProcess(t, "grid", "t=1:1000000000")
		p.expect("t\n")
		p.must(p.out.Close())
		p.endsSilently()
	})
	t.Run("idle", func(t *testing.T) {
		if runtime.GOOS != "linux" {
			t.Skip("other systems may not report a closed pipe until it is written")
		}
		p := startProcess(t, "-m", "mean")
		p.send("lambda,mu,t\n")
		p.expect("lambda,mu,t,mean\n")
		p.must(p.out.Close())
		p.endsSilently()
	})
}

func TestSignalLeavesTheEarlierOutput(t *testing.T) {
	for name, input := range map[string]string{"before the header": "", "among the rows": "lambda,mu,t\n1,2,3\n"} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, "out.csv")
			if err := os.WriteFile(path, []byte("earlier"), 0o666); err != nil {
				t.Fatal(err)
			}
			p := startProcess(t, "-o", path)
			p.send(input)
			files := func() int {
				entries, err := os.ReadDir(dir)
				p.must(err)
				return len(entries)
			}
			for tries := 0; files() < 2; tries++ {
				if tries == 60_000 {
					t.Fatal("no temporary file appeared")
				}
				time.Sleep(time.Millisecond)
			}
			p.must(p.Process.Signal(syscall.SIGTERM))
			err := p.Wait()
			if status := p.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGTERM {
				t.Errorf("ended with %v, not by the signal", err)
			}
			if text, _ := os.ReadFile(path); string(text) != "earlier" || files() != 1 {
				t.Errorf("left %d files, and %q in the output", files(), text)
			}
		})
	}
}
