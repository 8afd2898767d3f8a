package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"mm1filter/columnar"
	"mm1filter/kernels"
)

// DefaultMeasures is what a run appends unless Options.Measures says otherwise.
const DefaultMeasures = "mean,sd,mean_q,p_empty"

// maxDigits is the most significant digits that tell float64 values apart.
const maxDigits = 17

// Options describes a run. The fields are the command's flags, spelt as they are
// typed, and each zero value is that flag's default.
type Options struct {
	Inputs []string // files read as one table; none, or "-", is Stdin
	Output string   // a file, replaced only on success; "" or "-" is Stdout

	Stdin    io.Reader
	Stdout   io.Writer
	Terminal bool // whether Stdout is a terminal
	// Warn, if not nil, is told of unused columns and of rows that were not scored.
	Warn func(message string)
	// Progress, if not nil, is called as each batch of rows is written.
	Progress func(Progress)

	Measures []string // each NAME or NAME:ARGUMENT
	Columns  []string // each PARAMETER=COLUMN
	Set      []string // each PARAMETER=VALUE
	Keep     []string // input columns to pass through, or "none"; nil is all
	Prefix   string   // put before the name of each added column
	OnError  string   // "stop", "keep" or "skip"

	Schedule bool     // rows are consecutive intervals
	By       []string // the columns that tell a schedule's queues apart
	Solve    string   // the parameter to find
	Targets  []string // each MEASURE<=X or MEASURE>=X

	Method  string  // "auto", "gauss-legendre" or "trapezoid"
	Nodes   int     // of those two rules
	MaxWork float64 // state updates for one row

	From, To                     string   // format names
	Delimiter, Decimal, Encoding string   // of text input
	Plain                        bool     // write text in the plain dialect, not the input's
	Compression                  string   // the codec of Parquet or Arrow output
	Types                        []string // each COLUMN=TYPE, for text written to Parquet or Arrow
	Digits                       int      // significant digits in text; 0 is the shortest exact text
	Threads                      int      // 0 is one for each core
}

// A UsageError is a fault in the options, as opposed to one in the data.
type UsageError struct{ Err error }

func (e *UsageError) Error() string { return e.Err.Error() }
func (e *UsageError) Unwrap() error { return e.Err }

func usagef(format string, args ...any) error {
	return &UsageError{fmt.Errorf(format, args...)}
}

// A policy says what becomes of a bad row.
type policy string

const (
	stopAtBadRow policy = "stop"
	keepBadRows  policy = "keep"
	skipBadRows  policy = "skip"
)

// A request is Options, checked as far as they can be without the input, so that
// a typing slip is reported before anything is read or waited for.
type request struct {
	measures  []measure
	goal      *kernels.Goal // nil without --solve
	targets   []measure     // of the goal
	scheduled bool
	by        []string
	overrides map[string]override // by parameter name
	keep      []string
	prefix    string
	onError   policy
	threads   int
	settings  kernels.Evaluator // never run, so that it can be copied
	read      columnar.ReadOptions
	write     columnar.WriteOptions
}

func newRequest(o Options) (*request, error) {
	r := &request{
		scheduled: o.Schedule,
		by:        o.By,
		keep:      o.Keep,
		prefix:    o.Prefix,
		onError:   policy(o.OnError),
		threads:   o.Threads,
		settings:  kernels.Evaluator{Method: o.Method, Nodes: o.Nodes, MaxWork: o.MaxWork},
		read:      columnar.ReadOptions{Delimiter: o.Delimiter, Decimal: o.Decimal, Encoding: o.Encoding, Stdin: o.Stdin},
		write:     columnar.WriteOptions{Digits: o.Digits, Terminal: o.Terminal, Plain: o.Plain, Compression: o.Compression},
	}
	if !isStdout(o.Output) {
		r.write.Path, r.write.Terminal = o.Output, false
	}
	if r.onError == "" {
		r.onError = stopAtBadRow
	}
	if r.threads == 0 {
		r.threads = runtime.GOMAXPROCS(0)
	}
	switch {
	case !slices.Contains([]policy{stopAtBadRow, keepBadRows, skipBadRows}, r.onError):
		return nil, usagef("--on-error is %q: it must be stop, keep or skip", o.OnError)
	case o.Threads < 0:
		return nil, usagef("--threads is %d: it must be 1 or more, or 0 for all cores", o.Threads)
	case o.Digits < 0 || o.Digits > maxDigits:
		return nil, usagef("--digits is %d: it must be from 1 to %d", o.Digits, maxDigits)
	case o.By != nil && !o.Schedule:
		return nil, usagef("--by needs --schedule")
	case o.Keep != nil && len(o.Keep) == 0:
		return nil, usagef("--keep is empty: list the columns to pass through, or say --keep none")
	}
	var err error
	if r.write.Types, err = parseTypes(o.Types); err != nil {
		return nil, err
	}
	if r.read.Format, err = parseFormat("--from", o.From); err != nil {
		return nil, err
	}
	if r.write.Format, err = parseFormat("--to", o.To); err != nil {
		return nil, err
	}
	if err := cmp.Or(r.read.Check(), r.write.Check()); err != nil {
		return nil, &UsageError{err}
	}
	if r.measures, err = parseMeasures(o.Measures); err != nil {
		return nil, err
	}
	if r.goal, r.targets, err = parseGoal(o.Solve, o.Targets); err != nil {
		return nil, err
	}
	if err := r.checkSettings(); err != nil {
		return nil, &UsageError{err}
	}
	if r.overrides, err = parseOverrides(o.Columns, o.Set); err != nil {
		return nil, err
	}
	r.read.Header = r.recognizes
	return r, r.checkOverrides()
}

func (r *request) checkSettings() error {
	var names []string
	for _, m := range slices.Concat(r.measures, r.targets) {
		names = append(names, m.name)
	}
	trial := r.settings
	switch {
	case r.scheduled:
		return trial.CheckSchedule(names...)
	case r.goal != nil && r.settings.Method != "" && r.settings.Method != "auto":
		return errors.New("--solve needs --method auto")
	}
	return trial.Check(names...)
}

func parseFormat(flag, name string) (columnar.Format, error) {
	if name == "" {
		return "", nil
	}
	format, err := columnar.ParseFormat(name)
	if err != nil {
		return "", usagef("%s: %w", flag, err)
	}
	return format, nil
}

func parseTypes(specs []string) (map[string]string, error) {
	types := map[string]string{}
	for _, spec := range specs {
		equals := strings.LastIndex(spec, "=") // a column's name may have one too
		if equals < 0 {
			return nil, usagef("--type %s: an equals sign is missing, as in --type id=string", spec)
		}
		types[spec[:equals]] = spec[equals+1:]
	}
	return types, nil
}
