package main

import (
	"runtime"

	"github.com/spf13/cobra"

	"mm1filter/internal/wildcard"
)

// withInputs makes the RunE of a command whose arguments are files. On Windows no shell has expanded their wildcards.
func withInputs(run func(cmd *cobra.Command, files []string) error) func(*cobra.Command, []string) error {
	if runtime.GOOS != "windows" {
		return run
	}
	return func(cmd *cobra.Command, patterns []string) error {
		files, err := wildcard.Expand(patterns)
		if err != nil {
			return err
		}
		return run(cmd, files)
	}
}
