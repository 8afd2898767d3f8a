package compat

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A transcript is a file of testdata/commands. Its lines are
//
//	# text         a comment
//	accuracy NAME  the entry of accuracies for the commands below; "general" at first
//	$ COMMAND      [NAME=VALUE] mm1filter ARGUMENT... [< FILE] [> /dev/null], with 'quotes' around spaces
//	~ text         text that the command's standard output or error must contain
//	| text         a line of the result, which recording writes
type transcript struct {
	path     string
	commands []*command
}

type command struct {
	text     string
	written  []string // the lines since the last result, which recording keeps
	accuracy accuracy
	mentions []string
	result   []string
}

func readTranscripts(t *testing.T) []transcript {
	t.Helper()
	paths, _ := filepath.Glob("testdata/commands/*.txt")
	if len(paths) == 0 {
		t.Fatal("testdata/commands has no transcripts")
	}
	var all []transcript
	for _, path := range paths {
		all = append(all, readTranscript(t, path))
	}
	return all
}

func readTranscript(t *testing.T, path string) transcript {
	t.Helper()
	file := transcript{path: path}
	bounds := accuracies["general"]
	var last *command
	var pending []string
	for n, line := range lines(readText(t, path)) {
		kind, rest, _ := strings.Cut(line, " ")
		named, known := accuracies[rest]
		switch {
		case kind == "" || kind == "#":
			pending = append(pending, line)
		case kind == "accuracy" && known:
			bounds, pending = named, append(pending, line)
		case kind == "$":
			last = &command{text: rest, written: append(pending, line), accuracy: bounds}
			file.commands, pending = append(file.commands, last), nil
		case kind == "~" && last != nil:
			last.mentions, last.written = append(last.mentions, rest), append(last.written, line)
		case kind == "|" && last != nil:
			last.result = append(last.result, rest)
		default:
			t.Fatalf("%s:%d: cannot read %q", path, n+1, line)
		}
	}
	return file
}

func (file transcript) String() string {
	var text strings.Builder
	for _, c := range file.commands {
		for _, line := range c.written {
			text.WriteString(line + "\n")
		}
		for _, line := range c.result {
			text.WriteString(strings.TrimSuffix("| "+line, " ") + "\n")
		}
	}
	return text.String()
}

var wordPattern = regexp.MustCompile(`'[^']*'|\S+`)

// words splits the command as a shell would, if quotes surround whole words.
func (c *command) words() []string {
	words := wordPattern.FindAllString(c.text, -1)
	for i, word := range words {
		words[i] = strings.Trim(word, "'")
	}
	return words
}

func lines(text string) []string {
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}
