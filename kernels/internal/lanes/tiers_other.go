//go:build !(amd64 || arm64) || noasm

package lanes

func vectorTiers() []*Tier { return nil }
