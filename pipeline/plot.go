package pipeline

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/chart"
)

// PlotOptions says what Plot draws. Its fields mirror the flags of mm1filter plot.
type PlotOptions struct {
	Inputs []string // none, or "-", is Stdin
	Output string   // "" or "-" is Stdout
	To     string   // svg, png or pdf; by default Output's extension, or svg

	X    string   // by default t
	Y    []string // by default mean
	Band []string // for each of Y, the half-width of a band around it
	By   []string // columns whose values tell lines apart
	Heat string   // the column that colours a heat map of X and Y

	LogX, LogY, LogZ bool
	TextX            bool // X holds categories even if it starts with a number

	Title, XLabel, YLabel string
	Width, Height         int // in pixels; 0 for the default
	DPI                   int // of a PNG; 0 for 96

	From, Delimiter, Decimal, Encoding string // as in Options

	Stdin    io.Reader
	Stdout   io.Writer
	Terminal bool                 // Stdout is a terminal
	Warn     func(message string) // may be nil
}

// A plotter gathers rows into a chart.
type plotter interface {
	add(columnar.Batch) error
	// finish returns the chart, or nil if it has nothing to show, and warnings.
	finish() (chart.Chart, []string)
}

// Plot draws rows as lines or as a heat map. A fault in the options is a *UsageError.
func Plot(ctx context.Context, o PlotOptions) error {
	o.X = cmp.Or(o.X, "t")
	if err := o.checkColumns(); err != nil {
		return err
	}
	if len(o.Y) == 0 {
		o.Y = []string{"mean"}
	}
	page, err := o.page()
	if err != nil {
		return err
	}
	read, err := o.readOptions()
	if err != nil {
		return err
	}
	return writeTo(ctx, o.Output, o.Stdout, func(w io.Writer) error {
		drawing, err := o.gather(ctx, read)
		if err != nil {
			return err
		}
		lacking, err := page.Write(w, drawing)
		if lacking {
			o.warn("the font lacks some characters of the labels, which are drawn as ?; SVG keeps them")
		}
		return err
	})
}

func (o PlotOptions) checkColumns() error {
	switch ys := max(len(o.Y), 1); {
	case o.Heat != "" && len(o.Y) != 1:
		return usagef("a heat map needs one column for -y, as in -x lambda -y t --heat mean")
	case o.Heat != "" && len(o.Band)+len(o.By) > 0:
		return usagef("--band and --by are for lines, and cannot go with --heat")
	case o.Heat == "" && o.LogZ:
		return usagef("--log-z is for the colours of a heat map, and needs --heat")
	case len(o.Band) > 0 && len(o.Band) != ys:
		return usagef("--band needs one column for each of -y, as in -y mean,mean_q --band sd,sd_q")
	case ys > chart.MaxSeries:
		return usagef("-y lists %d columns, and the limit is %d lines", ys, chart.MaxSeries)
	case o.TextX && o.LogX:
		return usagef("--log-x needs numbers, and cannot go with --text-x")
	}
	return nil
}

func (o PlotOptions) page() (chart.Page, error) {
	page := chart.Page{Title: o.Title, Width: o.Width, Height: o.Height, DPI: cmp.Or(o.DPI, 96)}
	page.Format = strings.ToLower(cmp.Or(o.To, strings.TrimPrefix(filepath.Ext(o.Output), "."), "svg"))
	if !slices.Contains([]string{"svg", "png", "pdf"}, page.Format) {
		return page, usagef("cannot draw as %s: end -o with .svg, .png or .pdf, or give --to svg, png or pdf", quote(page.Format))
	}
	if isStdout(o.Output) && o.Terminal {
		return page, usagef("a picture cannot go to a terminal: give -o plot.svg, .png or .pdf")
	}
	within := func(flag string, value, least, most int) error {
		if value != 0 && (value < least || value > most) {
			return usagef("%s is %d: it must be from %d to %d", flag, value, least, most)
		}
		return nil
	}
	return page, cmp.Or(within("--width", o.Width, 200, 8000), within("--height", o.Height, 150, 8000), within("--dpi", o.DPI, 48, 1200))
}

func (o PlotOptions) readOptions() (columnar.ReadOptions, error) {
	format, err := parseFormat("--from", o.From)
	if err != nil {
		return columnar.ReadOptions{}, err
	}
	read := columnar.ReadOptions{Format: format, Delimiter: o.Delimiter, Decimal: o.Decimal, Encoding: o.Encoding, Stdin: o.Stdin}
	read.Header = func(names []string) bool {
		return header(names).plotted(o.X) != nil || header(names).plotted(o.Y[0]) != nil
	}
	if err := read.Check(); err != nil {
		return read, &UsageError{err}
	}
	return read, nil
}

// gather reads the whole input into a chart.
func (o PlotOptions) gather(ctx context.Context, read columnar.ReadOptions) (chart.Chart, error) {
	src, err := columnar.Open(o.Inputs, read)
	if err != nil {
		return nil, err
	}
	defer src.Close()
	newPlotter := newLinePlotter
	if o.Heat != "" {
		newPlotter = newHeatPlotter
	}
	p, err := newPlotter(o, src.Names())
	if err != nil {
		return nil, err
	}
	if err := eachBatch(ctx, src, p.add); err != nil {
		return nil, err
	}
	drawing, warnings := p.finish()
	for _, message := range warnings {
		o.warn(message)
	}
	if drawing == nil {
		return nil, errors.New("nothing to draw: no row has values that can be shown")
	}
	return drawing, nil
}

func (o PlotOptions) warn(message string) {
	if o.Warn != nil {
		o.Warn(message)
	}
}

// eachBatch calls use on the batches in order, while the next are read and decoded.
func eachBatch(ctx context.Context, src columnar.Source, use func(columnar.Batch) error) error {
	type decoded struct {
		batch columnar.Batch
		err   error
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	ahead := make(chan decoded, 1)
	go func() {
		defer close(ahead)
		for ctx.Err() == nil {
			var d decoded
			chunk, err := src.Next()
			if err == io.EOF {
				return
			}
			if d.err = err; err == nil {
				d.batch, d.err = chunk.Decode()
			}
			select {
			case ahead <- d:
			case <-ctx.Done():
			}
			if d.err != nil {
				return
			}
		}
	}()
	for d := range ahead {
		if d.batch != nil {
			d.err = cmp.Or(use(d.batch), d.err)
			d.batch.Release()
		}
		if d.err != nil {
			return d.err
		}
	}
	return context.Cause(ctx)
}
