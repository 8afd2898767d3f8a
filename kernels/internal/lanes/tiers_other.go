//go:build !amd64 || noasm

package lanes

func vectorTiers() []*Tier { return nil }
