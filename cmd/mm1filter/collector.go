package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"time"
)

// A run starts by filling its pools of buffers, when a collection would free little.
// So none is made until either of these is reached.
const (
	graceBytes = 80 << 20
	graceTime  = 500 * time.Millisecond
)

// paceCollector sets when garbage is collected, unless the user has.
func paceCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(graceBytes)
	time.AfterFunc(graceTime, collectOften)
	afterNextCollection(collectOften)
}

// collectOften lowers the peak at little cost, since the heap is buffers without pointers.
func collectOften() {
	debug.SetGCPercent(20)
	debug.SetMemoryLimit(math.MaxInt64)
}

func afterNextCollection(do func()) {
	garbage := new(*int) // a pointer, since the runtime packs other small values together
	runtime.AddCleanup(garbage, func(do func()) { do() }, do)
}
