package main

import (
	"fmt"
	"strings"
)

// portableTier declares the Tier type and its plain Go value.
func portableTier(src *source) string {
	var fields, loops strings.Builder
	for _, k := range src.kernels {
		var args []string
		for _, p := range k.params[1:] {
			args = append(args, p.Name())
		}
		fmt.Fprintf(&fields, "%s func%s\n", k.field(), k.signature())
		fmt.Fprintf(&loops, "%s: func%s {\nfor row := from; row < to; row++ {\n%s(row, %s)\n}\n},\n",
			k.field(), k.signature(), k.Name.Name, strings.Join(args, ", "))
	}
	return fmt.Sprintf(`package lanes

// A Tier is every kernel in one instruction set. A kernel computes the rows
// from ≤ row < to in whole groups, so it may run up to Group-1 rows past to.
type Tier struct {
Name string
Group int

%s}

var portable = Tier{
Name: "portable",
Group: 1,
%s}
`, &fields, &loops)
}

// vectorTiers declares the assembly functions and a Tier for each of an architecture's instruction sets.
func vectorTiers(src *source, arch string) string {
	var out strings.Builder
	fmt.Fprintf(&out, "//go:build %s && !noasm\n\npackage lanes\n", arch)
	for _, set := range setsFor(arch) {
		fmt.Fprintf(&out, "\nvar %s = Tier{\nName: %q,\nGroup: %d,\n", set.name, set.name, set.lanes*set.ways)
		for _, k := range src.kernels {
			fmt.Fprintf(&out, "%s: %s,\n", k.field(), set.symbol(k))
		}
		out.WriteString("}\n")
		for _, k := range src.kernels {
			fmt.Fprintf(&out, "\n//go:noescape\nfunc %s%s\n", set.symbol(k), k.signature())
		}
	}
	return out.String()
}
