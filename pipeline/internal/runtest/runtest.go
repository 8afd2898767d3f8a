// Package runtest runs the whole pipeline on text, for the tests of its parts.
package runtest

import (
	"strings"
	"testing"

	"mm1filter/pipeline"
)

// Text scores input, by default for the mean alone to 6 digits.
func Text(t *testing.T, input string, o pipeline.Options) (output, warnings string, err error) {
	var out strings.Builder
	o.Stdin, o.Stdout = strings.NewReader(input), &out
	o.Warn = func(message string) { warnings += message + "\n" }
	if o.Measures == nil {
		o.Measures = []string{"mean"}
	}
	if o.Digits == 0 {
		o.Digits = 6
	}
	err = pipeline.Run(t.Context(), o)
	return out.String(), warnings, err
}
