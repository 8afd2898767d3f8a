//go:build !linux

package arena

func newSlab() []byte { return nil }
