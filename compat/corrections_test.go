package compat

import (
	"slices"
	"strings"
	"testing"
)

// A correction changes a released result on purpose. The recording itself stays as the release wrote it.
type correction struct {
	command  string // as it stands after "$ "
	old, new string // old occurs once in the result, whose lines are joined by "\n" and have no "| "
	reason   string // why the release was wrong, and how the new value is known to be right
}

var corrections = []correction{}

// corrected returns the command's recorded result, with its corrections.
func corrected(c *command) []string {
	result := strings.Join(c.result, "\n")
	for _, fix := range corrections {
		if fix.command == c.text {
			result = strings.Replace(result, fix.old, fix.new, 1)
		}
	}
	return strings.Split(result, "\n")
}

func TestCorrectionsApply(t *testing.T) {
	var commands []*command
	for _, file := range readTranscripts(t) {
		commands = append(commands, file.commands...)
	}
	for _, fix := range corrections {
		at := slices.IndexFunc(commands, func(c *command) bool { return c.text == fix.command })
		if at < 0 || strings.Count(strings.Join(commands[at].result, "\n"), fix.old) != 1 {
			t.Errorf("$ %s\nis not a recorded command with %q once in its result", fix.command, fix.old)
		}
		if fix.reason == "" {
			t.Errorf("$ %s\nis corrected without a reason", fix.command)
		}
	}
}
