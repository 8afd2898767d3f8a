package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// allowShortcuts lets a Windows shortcut run the command. Cobra refuses whatever Explorer starts, and tells the user
// to open a terminal. That suits a double click or a dropped file, which come without flags.
func allowShortcuts(args []string) {
	if slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "-") }) {
		cobra.MousetrapHelpText = ""
	}
}
