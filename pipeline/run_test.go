package pipeline

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

// runText scores input, by default for the mean alone to 6 digits.
func runText(t *testing.T, input string, o Options) (output, warnings string, err error) {
	var out strings.Builder
	o.Stdin, o.Stdout = strings.NewReader(input), &out
	o.Warn = func(message string) { warnings += message + "\n" }
	if o.Measures == nil {
		o.Measures = []string{"mean"}
	}
	if o.Digits == 0 {
		o.Digits = 6
	}
	err = Run(t.Context(), o)
	return out.String(), warnings, err
}

func list(words string) []string { return strings.Fields(words) }

// The steady-state mean is rho / (1 − rho), which is 3 for rho = 3/4.
func TestBinding(t *testing.T) {
	for _, c := range []struct {
		input string
		o     Options
		want  string
	}{
		{" Arrival-Rate ,SERVICE  RATE,Time\n3,4,inf", Options{}, "3.0"},
		{"λ,\u00b5,t\n3,4,inf", Options{}, "3.0"},
		{"Λ,\u03bc,t\n3,4,inf", Options{}, "3.0"},
		{"lambda,mu,t,InitialState\n3,4,0,7.0", Options{}, "7.0"},
		{"lambda,mu,T,t,time,_i\n3,4,0,inf,0,x", Options{}, "3.0"},
		{"rho,service_time,t\n75%,0.1,inf", Options{}, "3.0"},
		{"rho,service_time,t\n1,49,inf", Options{}, "inf"},
		{"lambda,rho,Rho,mu,t\n3,x,y,4,inf", Options{}, "3.0"},
		{"rho,mu,servers,t\n1,0.1,3,inf", Options{}, "inf"},
		{"lambda,mu,t,capacity,ramp\n3,4,inf,NA,", Options{}, "3.0"},
		{"lambda,mu,t,System Capacity\n1,1,inf,6", Options{Threads: 2}, "3.0"},
		{"lambda,mu,t\n1,4,inf", Options{Set: list("rho=75%")}, "3.0"},
		{"lambda,mu,t\n3,x,y", Options{Set: list("service_time=0.25 Time=inf")}, "3.0"},
		{"lambda,mu,t\n4,3,inf", Options{Columns: list("lambda=mu mu=lambda")}, "3.0"},
		{"Calls,capacity,t\n3,4,inf", Options{Columns: list("lambda=calls mu=capacity")}, "3.0"},
		{"lambda,mu,t,i\n3,4,0,1", Options{Set: list("i=5"), Measures: list("p_eq:i")}, "1.0"},
		{"lambda,mu,t,j\n3,4,inf,NA", Options{Measures: list("mean p_eq:j")}, ","},
	} {
		c.o.Keep = list("none")
		out, _, err := runText(t, c.input, c.o)
		if _, row, _ := strings.Cut(out, "\n"); err != nil || row != c.want+"\n" {
			t.Errorf("%q: got %q, %v; want %s", c.input, out, err, c.want)
		}
	}
}

func TestDataErrors(t *testing.T) {
	for _, c := range []struct {
		input string
		o     Options
		want  string
	}{
		{"lambda,mu,T,time", Options{}, `stdin: "T" (column 3) and "time" (column 4) could both be t: choose one with --col t=T`},
		{"lambda,mu,t,t", Options{}, "rename or remove one"},
		{"lambda;mu;t", Options{Delimiter: ","}, "--delimiter"},
		{"x,t", Options{}, "no column lambda or rho"},
		{"lambda,mu,t,error", Options{OnError: "keep"}, "--prefix"},
		{"rho,mu,t\n-1,0,1", Options{}, `stdin:2: rho is "-1"`},
		{"rho,mu,t\ninf,0,1", Options{}, `rho is "inf"`},
		{"rho,mu,t\n0.5,-1,1", Options{}, `mu is "-1"`},
		{"rho,mu,t\n0,inf,1", Options{}, `mu is "inf"`},
		{"rho,mu,t\n1e200,1e200,0", Options{}, `rho is "1e200": lambda = rho × servers × mu, and a rate must be finite`},
		{"rho,service_time,t\n0.5,0,1", Options{}, `service_time is "0"`},
		{"rho,service_time,t\n0.5,-inf,1", Options{}, `service_time is "-inf"`},
		{"lambda,mu,t\n85%,1,1", Options{}, `lambda is "85%"`},
		{"lambda,mu,t,i\nNA,1,1,2.5", Options{}, `i is "2.5"`},
		{"lambda,mu\n1,1", Options{Set: list("t=1e30")}, `stdin:2: t (from --set) is "1e30"`},
		{"lambda,mu,t,j\n1,1,1,-3", Options{Measures: list("mean p_eq:j")}, `j is "-3"`},
		{"=x,mu,t\nbad,1,1", Options{Columns: list("lambda==x")}, `"=x" is "bad"`},
		{"lambda,mu,t\n1,-1,1\n1,1,1,1", Options{}, `stdin:2: mu`},
	} {
		_, _, err := runText(t, c.input, c.o)
		if _, usage := errors.AsType[*UsageError](err); usage || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%q: got %v (usage: %v), want %s", c.input, err, usage, c.want)
		}
	}
}

func TestUsageErrors(t *testing.T) {
	for want, o := range map[string]Options{
		"--on-error":          {OnError: "ignore"},
		"--threads":           {Threads: -1},
		"--digits":            {Digits: 18},
		"--from":              {From: "xml"},
		"--to":                {To: "xml"},
		"--delimiter":         {Delimiter: "ab"},
		"needs an argument":   {Measures: list("p_eq")},
		"takes no argument":   {Measures: list("mean:3")},
		"whole number":        {Measures: list("p_eq:1.5")},
		`no column "j"`:       {Measures: list("p_eq:j")},
		"mean twice":          {Measures: list("mean mean")},
		"equals sign":         {Set: list("mu")},
		"not a parameter":     {Set: list("speed=1")},
		"a number is needed":  {Set: list("mu=NA")},
		"--set mu=-1: a rate": {Set: list("mu=-1")},
		"both give lambda":    {Set: list("lambda=1 rho=1")},
		"both give mu":        {Set: list("mu=1"), Columns: list("mu=t")},
		`no column "calls"`:   {Columns: list("lambda=calls")},
		`no column "id"`:      {Keep: list("id")},
		`"t" twice`:           {Keep: list("t T")},
	} {
		out, _, err := runText(t, "lambda,mu,t\n1,2,3\n", o)
		if _, ok := errors.AsType[*UsageError](err); !ok || out != "" || !strings.Contains(err.Error(), want) {
			t.Errorf("got %q, %v; want a usage error with %s", out, err, want)
		}
	}
}

func TestLookalikesAreWarnedOfUnlessUsed(t *testing.T) {
	const input = "lambda,mu,t,K\n1,2,3,4\n"
	_, warnings, err := runText(t, input, Options{})
	if err != nil || !strings.Contains(warnings, "--col servers=K") || !strings.Contains(warnings, "--col capacity=K") {
		t.Errorf("got %q, %v", warnings, err)
	}
	if _, warnings, err := runText(t, input, Options{Measures: list("p_eq:k")}); err != nil || warnings != "" {
		t.Errorf("got %q, %v", warnings, err)
	}
}

// Row n starts with n customers at t = 0, so its mean is n. Every 1000th row from
// firstBad on is bad, and 500 after each of those a cell is missing.
func TestManyChunksKeepTheirOrder(t *testing.T) {
	const rows, firstBad = 100_000, 70_000
	input := []byte("lambda,i\n")
	skipped, stopped := []byte("lambda,i,mean\n"), ""
	for n := range rows {
		if n == firstBad {
			stopped = string(skipped)
		}
		switch {
		case n >= firstBad && n%1000 == 0:
			input = fmt.Appendf(input, "-1,%d\n", n)
		case n >= firstBad && n%1000 == 500:
			input, skipped = fmt.Appendf(input, ",%d\n", n), fmt.Appendf(skipped, ",%d,\n", n)
		default:
			input, skipped = fmt.Appendf(input, "1,%d\n", n), fmt.Appendf(skipped, "1,%d,%d.0\n", n, n)
		}
	}
	for _, threads := range []int{1, 3, 64} {
		o := Options{Threads: threads, Set: list("mu=2 t=0")}
		out, _, err := runText(t, string(input), o)
		if out != stopped || !strings.HasPrefix(fmt.Sprint(err), "stdin:70002: ") {
			t.Errorf("%d threads, stop: %d bytes, want %d; error %v", threads, len(out), len(stopped), err)
		}
		o.OnError = "skip"
		out, warnings, err := runText(t, string(input), o)
		if out != string(skipped) || err != nil || strings.Count(warnings, "30 rows ") != 2 {
			t.Errorf("%d threads, skip: %d bytes, want %d; %v, %q", threads, len(out), len(skipped), err, warnings)
		}
	}
}

// fullDisk takes one write, the header, and then fails.
type fullDisk struct{ written bool }

var errFull = errors.New("no space left")

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.written {
		return 0, errFull
	}
	d.written = true
	return len(p), nil
}

func TestWriteErrorIsReturned(t *testing.T) {
	err := Run(t.Context(), Options{Stdin: strings.NewReader("lambda,mu,t\n1,2,3\n"), Stdout: &fullDisk{}})
	if !errors.Is(err, errFull) {
		t.Errorf("got %v", err)
	}
}

// FuzzFlags checks that whatever is typed for the flags is either obeyed or refused.
func FuzzFlags(f *testing.F) {
	f.Add("p_ge:3", "lambda=x", "rho=5%")
	f.Add("p_eq:x", "i=x", "t=inf")
	f.Fuzz(func(t *testing.T, measure, column, set string) {
		o := Options{Measures: []string{measure}, Columns: []string{column}, Set: []string{set}, Threads: 1}
		if out, _, err := runText(t, "lambda,mu,t,x\n1,2,3,4\n", o); err == nil && !strings.Contains(out, "\n1,2,3,4,") {
			t.Errorf("the row was lost: %q", out)
		}
	})
}
