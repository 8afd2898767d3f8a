// Program uses the Go packages of release 0.1.0 as another module would, and prints output.txt.
// It stands for code that we cannot change: do not edit it to follow a change in the packages.
// Results have 9 significant digits, which the differences between CPUs do not reach.
package main

import "log"

func main() {
	useKernels()
	usePipeline()
	useColumnar()
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
