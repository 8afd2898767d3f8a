package main

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"mm1filter/kernels"
)

// version is the one source of the version: the Python package and the releases read this line.
var version = "0.1.0"

// A release sets commit with -ldflags "-X main.commit=...".
// Otherwise it comes from what the go command recorded.
var commit string

func printVersion(w io.Writer) error {
	simd, err := kernels.SIMD()
	if err != nil {
		return usage(err)
	}
	_, err = fmt.Fprintf(w, "mm1filter %s (commit %s, %s, %s/%s, SIMD %s)\n",
		version, cmp.Or(commit, recordedCommit(), "unknown"),
		runtime.Version(), runtime.GOOS, runtime.GOARCH, simd)
	return err
}

// recordedCommit marks a build with uncommitted changes, as a release does.
func recordedCommit() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}
	var revision, mark string
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			revision = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			mark = "-dirty"
		}
	}
	return fmt.Sprintf("%.12s%s", revision, mark)
}
