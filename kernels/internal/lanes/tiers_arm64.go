//go:build !noasm

package lanes

// Go needs NEON on arm64, so there is nothing to ask of the CPU.
func vectorTiers() []*Tier { return []*Tier{&neon} }
