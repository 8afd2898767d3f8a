// Package wildcard expands * and ? in paths, which cmd.exe and PowerShell leave to each program.
// No name on Windows holds those characters. It differs from filepath.Glob as Windows does:
// case does not matter, and brackets stand for themselves.
package wildcard

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Expand replaces each pattern by its matches, in the order of their names. A pattern without any is an error.
// Names that start with a dot, or with ~$ as Excel's lock files do, match only a pattern that starts alike.
func Expand(paths []string) ([]string, error) {
	var expanded []string
	for _, path := range paths {
		found := matches(path)
		if len(found) == 0 {
			return nil, fmt.Errorf("cannot read %s: no file matches", path)
		}
		expanded = append(expanded, found...)
	}
	return expanded, nil
}

// isPattern passes over the ? of a volume such as \\?\C:.
func isPattern(path string) bool {
	return strings.ContainsAny(path[len(filepath.VolumeName(path)):], "*?")
}

func matches(path string) (found []string) {
	if !isPattern(path) {
		return []string{path}
	}
	dir, name := filepath.Split(path)
	if !isPattern(dir) {
		return matchesIn(dir, name)
	}
	last := len(dir) - 1 // a separator
	for _, parent := range matches(dir[:last]) {
		found = append(found, matchesIn(parent+dir[last:], name)...)
	}
	return found
}

// matchesIn takes a dir that a name can follow directly.
func matchesIn(dir, pattern string) (found []string) {
	if !isPattern(pattern) {
		if _, err := os.Stat(dir + pattern); err != nil {
			return nil
		}
		return []string{dir + pattern}
	}
	entries, _ := os.ReadDir(cmp.Or(dir, ".")) // as in a shell, what cannot be listed has no matches
	for _, entry := range entries {
		if fits(pattern, entry.Name()) {
			found = append(found, dir+entry.Name())
		}
	}
	return found
}

func fits(pattern, name string) bool {
	for _, hidden := range []string{".", "~$"} {
		if strings.HasPrefix(name, hidden) && !strings.HasPrefix(pattern, hidden) {
			return false
		}
	}
	pattern = strings.ReplaceAll(pattern, "[", "[[]")
	ok, _ := filepath.Match(strings.ToUpper(pattern), strings.ToUpper(name)) // with no class left open, it is well formed
	return ok
}
