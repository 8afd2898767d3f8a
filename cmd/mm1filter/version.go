package main

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"mm1filter/kernels"
)

// A release sets these with -ldflags "-X main.version=... -X main.commit=...".
// Otherwise they come from what the go command recorded.
var version, commit string

func printVersion(w io.Writer) error {
	simd, err := kernels.SIMD()
	if err != nil {
		return usage(err)
	}
	builtVersion, builtCommit := buildInfo()
	_, err = fmt.Fprintf(w, "mm1filter %s (commit %s, %s, %s/%s, SIMD %s)\n",
		cmp.Or(version, builtVersion, "devel"), cmp.Or(commit, builtCommit, "unknown"),
		runtime.Version(), runtime.GOOS, runtime.GOARCH, simd)
	return err
}

func buildInfo() (version, commit string) {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "", ""
	}
	if info.Main.Version != "(devel)" {
		version = info.Main.Version
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			commit = fmt.Sprintf("%.12s", setting.Value)
		}
	}
	return version, commit
}
