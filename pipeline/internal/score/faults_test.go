package score_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"mm1filter/pipeline"
	"mm1filter/pipeline/internal/runtest"
)

func TestBadRowsBlameWhatWasTyped(t *testing.T) {
	for _, c := range []struct {
		input string
		o     pipeline.Options
		want  string
	}{
		{"rho,mu,t\n-1,0,1", pipeline.Options{}, `stdin:2: rho is "-1"`},
		{"rho,mu,t\ninf,0,1", pipeline.Options{}, `rho is "inf"`},
		{"rho,mu,t\n0.5,-1,1", pipeline.Options{}, `mu is "-1"`},
		{"rho,mu,t\n0,inf,1", pipeline.Options{}, `mu is "inf"`},
		{"rho,mu,t\n1e200,1e200,0", pipeline.Options{}, `rho is "1e200": lambda = rho × servers × mu, and a rate must be finite`},
		{"rho,service_time,t\n0.5,0,1", pipeline.Options{}, `service_time is "0"`},
		{"rho,service_time,t\n0.5,-inf,1", pipeline.Options{}, `service_time is "-inf"`},
		{"lambda,mu,t\n85%,1,1", pipeline.Options{}, `lambda is "85%"`},
		{"lambda,mu,t,i\nNA,1,1,2.5", pipeline.Options{}, `i is "2.5"`},
		{"lambda,mu\n1,1", pipeline.Options{Set: strings.Fields("t=1e30")}, `stdin:2: t (from --set) is "1e30"`},
		{"lambda,mu,t,j\n1,1,1,-3", pipeline.Options{Measures: strings.Fields("mean p_eq:j")}, `j is "-3"`},
		{"lambda,mu,t,servers\nx,y,1,z", pipeline.Options{}, `servers is "z"`},
		{"lambda,mu,t,servers\n3,1,1e9,2", pipeline.Options{}, "past the limit of 1e+10 that --max-work sets"},
		{"=x,mu,t\nbad,1,1", pipeline.Options{Columns: strings.Fields("lambda==x")}, `"=x" is "bad"`},
		{"lambda,mu,t\n1,-1,1\n1,1,1,1", pipeline.Options{}, `stdin:2: mu`},
	} {
		_, _, err := runtest.Text(t, c.input, c.o)
		if _, usage := errors.AsType[*pipeline.UsageError](err); usage || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%q: got %v (usage: %v), want %s", c.input, err, usage, c.want)
		}
	}
}
