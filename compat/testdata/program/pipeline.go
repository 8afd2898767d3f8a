package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"mm1filter/pipeline"
)

func usePipeline() {
	ctx := context.Background()
	var last pipeline.Progress
	warned := false
	check(pipeline.Run(ctx, pipeline.Options{
		Stdin:    strings.NewReader("id,rate,t,patience\na,0.9,10,2\nb,,10,2\nc,-1,10,2\n"),
		Stdout:   os.Stdout,
		Measures: append(strings.Split(pipeline.DefaultMeasures, ","), "p_ge:3"),
		Columns:  []string{"lambda=rate"},
		Set:      []string{"mu=1"},
		Keep:     []string{"id"},
		Prefix:   "new_",
		OnError:  "skip",
		Digits:   9,
		Threads:  2,
		Warn:     func(string) { warned = true },
		Progress: func(p pipeline.Progress) { last = p },
	}))
	fmt.Println("warned:", warned, "progress:", last.Rows > 0)

	check(pipeline.Run(ctx, pipeline.Options{
		Stdin:    strings.NewReader("site,duration,lambda,mu\na,5,3,1\nb,5,1,1\na,5,6,1\n"),
		Stdout:   os.Stdout,
		Measures: []string{"mean_wait_avg"},
		Schedule: true,
		By:       []string{"site"},
		Solve:    "servers",
		Targets:  []string{"mean_wait_avg<=0.1"},
		To:       "tsv",
		Digits:   9,
	}))

	var usage *pipeline.UsageError
	err := pipeline.Run(ctx, pipeline.Options{Stdin: strings.NewReader(""), Stdout: io.Discard, OnError: "shrug"})
	fmt.Println("bad option:", errors.As(err, &usage) && usage.Err != nil)
	err = pipeline.Run(ctx, pipeline.Options{Stdin: strings.NewReader("lambda,mu,t\n1,-1,1\n"), Stdout: io.Discard})
	fmt.Println("bad row:", err != nil, errors.As(err, &usage))
	fmt.Println("bad grid:", errors.As(pipeline.RunGrid(ctx, []string{"t"}, "", io.Discard), &usage))

	grid, err := pipeline.NewGrid([]string{"lambda=0.5,0.9", "t=1:2"})
	check(err)
	check(grid.WriteCSV(os.Stdout))

	var picture, list strings.Builder
	check(pipeline.RunGrid(ctx, []string{"lambda=0.5,0.9", "mu=1", "t=1:5"}, "grid.parquet", io.Discard))
	check(pipeline.Run(ctx, pipeline.Options{Inputs: []string{"grid.parquet"}, Output: "scored.arrow"}))
	check(pipeline.Plot(ctx, pipeline.PlotOptions{
		Inputs: []string{"scored.arrow"}, Stdout: &picture,
		X: "t", Y: []string{"mean"}, Band: []string{"sd"}, By: []string{"lambda"}, Title: "Backlog",
	}))
	check(pipeline.WriteMeasures(&list))
	fmt.Println("plot:", strings.Contains(picture.String(), ">Backlog<"), "list:", strings.Contains(list.String(), "p_ge:N"))

	err = pipeline.Plot(ctx, pipeline.PlotOptions{Inputs: []string{"scored.arrow"}, Stdout: io.Discard, To: "nothing"})
	fmt.Println("bad plot:", errors.As(err, &usage))
}
