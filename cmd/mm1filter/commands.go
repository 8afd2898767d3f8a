package main

import (
	"os"

	"github.com/spf13/cobra"

	"mm1filter/pipeline"
)

const gridHelp = `Write one row for each combination of the values, the last name varying fastest.

VALUES is a comma-separated list. Each item is one of:
  0.5, inf, north    a value, written as it is
  START:STOP[:STEP]  exact decimal steps, by default of 1, not going past STOP
  lin:A:B:N          N evenly spaced values from A to B
  log:A:B:N          N values from A to B with a constant ratio`

func newGridCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "grid NAME=VALUES...",
		Short: "Write the Cartesian product of parameter values",
		Long:  gridHelp,
		Example: `  mm1filter grid lambda=0.1:0.9:0.1 mu=1 t=log:0.1:1000:50 i=0,10 | mm1filter
  mm1filter grid rho=0.5,0.9 mu=1 t=0:60:5,inf -o study.csv`,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, specs []string) error {
			return pipeline.RunGrid(cmd.Context(), specs, output, os.Stdout)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `PATH`, which is replaced only on success")
	return cmd
}

func newMeasuresCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "measures",
		Short:             "List each measure, its meaning and the models it serves",
		Args:              func(cmd *cobra.Command, args []string) error { return usage(cobra.NoArgs(cmd, args)) },
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(*cobra.Command, []string) error { return pipeline.WriteMeasures(os.Stdout) },
	}
}
