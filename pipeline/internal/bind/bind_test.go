package bind_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"mm1filter/pipeline"
	"mm1filter/pipeline/internal/runtest"
)

// The steady-state mean is rho / (1 − rho), which is 3 for rho = 3/4.
func TestBinding(t *testing.T) {
	for _, c := range []struct {
		input string
		o     pipeline.Options
		want  string
	}{
		{" Arrival-Rate ,SERVICE  RATE,Time\n3,4,inf", pipeline.Options{}, "3.0"},
		{"λ,\u00b5,t\n3,4,inf", pipeline.Options{}, "3.0"},
		{"Λ,\u03bc,t\n3,4,inf", pipeline.Options{}, "3.0"},
		{"lambda,mu,t,InitialState\n3,4,0,7.0", pipeline.Options{}, "7.0"},
		{"lambda,mu,T,t,time,_i\n3,4,0,inf,0,x", pipeline.Options{}, "3.0"},
		{"rho,service_time,t\n75%,0.1,inf", pipeline.Options{}, "3.0"},
		{"rho,service_time,t\n1,49,inf", pipeline.Options{}, "inf"},
		{"lambda,rho,Rho,mu,t\n3,x,y,4,inf", pipeline.Options{}, "3.0"},
		{"rho,mu,servers,t\n1,0.1,3,inf", pipeline.Options{}, "inf"},
		{"lambda,mu,t,capacity,ramp\n3,4,inf,NA,", pipeline.Options{}, "3.0"},
		{"lambda,mu,t,System Capacity\n1,1,inf,6", pipeline.Options{Threads: 2}, "3.0"},
		{"lambda,mu,t\n1,4,inf", pipeline.Options{Set: strings.Fields("rho=75%")}, "3.0"},
		{"lambda,mu,t\n3,x,y", pipeline.Options{Set: strings.Fields("service_time=0.25 Time=inf")}, "3.0"},
		{"lambda,mu,t\n4,3,inf", pipeline.Options{Columns: strings.Fields("lambda=mu mu=lambda")}, "3.0"},
		{"Calls,capacity,t\n3,4,inf", pipeline.Options{Columns: strings.Fields("lambda=calls mu=capacity")}, "3.0"},
		{"lambda,mu,t,i\n3,4,0,1", pipeline.Options{Set: strings.Fields("i=5"), Measures: strings.Fields("p_eq:i")}, "1.0"},
		{"lambda,mu,t,j\n3,4,inf,NA", pipeline.Options{Measures: strings.Fields("mean p_eq:j")}, ","},
	} {
		c.o.Keep = strings.Fields("none")
		out, _, err := runtest.Text(t, c.input, c.o)
		if _, row, _ := strings.Cut(out, "\n"); err != nil || row != c.want+"\n" {
			t.Errorf("%q: got %q, %v; want %s", c.input, out, err, c.want)
		}
	}
}

func TestHeaderErrors(t *testing.T) {
	for _, c := range []struct {
		input string
		o     pipeline.Options
		want  string
	}{
		{"lambda,mu,T,time", pipeline.Options{}, `stdin: "T" (column 3) and "time" (column 4) could both be t: choose one with --col t=T`},
		{"lambda,mu,t,t", pipeline.Options{}, "rename or remove one"},
		{"lambda;mu;t", pipeline.Options{Delimiter: ","}, "--delimiter"},
		{"x,t", pipeline.Options{}, "no column lambda or rho"},
		{"lambda,mu,t,error", pipeline.Options{OnError: "keep"}, "--prefix"},
	} {
		_, _, err := runtest.Text(t, c.input, c.o)
		if _, usage := errors.AsType[*pipeline.UsageError](err); usage || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%q: got %v (usage: %v), want %s", c.input, err, usage, c.want)
		}
	}
}

func TestUsageErrors(t *testing.T) {
	for want, o := range map[string]pipeline.Options{
		"--on-error":          {OnError: "ignore"},
		"--threads":           {Threads: -1},
		"--digits":            {Digits: 18},
		"--from":              {From: "xml"},
		"--to":                {To: "xml"},
		"--delimiter":         {Delimiter: "ab"},
		"needs an argument":   {Measures: strings.Fields("p_eq")},
		"takes no argument":   {Measures: strings.Fields("mean:3")},
		"whole number":        {Measures: strings.Fields("p_eq:1.5")},
		`no column "j"`:       {Measures: strings.Fields("p_eq:j")},
		"mean twice":          {Measures: strings.Fields("mean mean")},
		"equals sign":         {Set: strings.Fields("mu")},
		"not a parameter":     {Set: strings.Fields("speed=1")},
		"a number is needed":  {Set: strings.Fields("mu=NA")},
		"--set mu=-1: a rate": {Set: strings.Fields("mu=-1")},
		"both give lambda":    {Set: strings.Fields("lambda=1 rho=1")},
		"both give mu":        {Set: strings.Fields("mu=1"), Columns: strings.Fields("mu=t")},
		`no column "calls"`:   {Columns: strings.Fields("lambda=calls")},
		`no column "id"`:      {Keep: strings.Fields("id")},
		`"t" twice`:           {Keep: strings.Fields("t T")},
	} {
		out, _, err := runtest.Text(t, "lambda,mu,t\n1,2,3\n", o)
		if _, ok := errors.AsType[*pipeline.UsageError](err); !ok || out != "" || !strings.Contains(err.Error(), want) {
			t.Errorf("got %q, %v; want a usage error with %s", out, err, want)
		}
	}
}

func TestLookalikesAreWarnedOfUnlessUsed(t *testing.T) {
	const input = "lambda,mu,t,K\n1,2,3,4\n"
	_, warnings, err := runtest.Text(t, input, pipeline.Options{})
	if err != nil || !strings.Contains(warnings, "--col servers=K") || !strings.Contains(warnings, "--col capacity=K") {
		t.Errorf("got %q, %v", warnings, err)
	}
	if _, warnings, err := runtest.Text(t, input, pipeline.Options{Measures: strings.Fields("p_eq:k")}); err != nil || warnings != "" {
		t.Errorf("got %q, %v", warnings, err)
	}
}

// FuzzFlags checks that whatever is typed for the flags is either obeyed or refused.
func FuzzFlags(f *testing.F) {
	f.Add("p_ge:3", "lambda=x", "rho=5%")
	f.Add("p_eq:x", "i=x", "t=inf")
	f.Fuzz(func(t *testing.T, measure, column, set string) {
		o := pipeline.Options{Measures: []string{measure}, Columns: []string{column}, Set: []string{set}, Threads: 1}
		if out, _, err := runtest.Text(t, "lambda,mu,t,x\n1,2,3,4\n", o); err == nil && !strings.Contains(out, "\n1,2,3,4,") {
			t.Errorf("the row was lost: %q", out)
		}
	})
}
