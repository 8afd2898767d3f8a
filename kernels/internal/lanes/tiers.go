package lanes

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// names lists the tiers from the widest down, whether or not this CPU has them.
var names = []string{"avx512", "avx2", "neon", "portable"}

// Active is the tier in use: the widest that the CPU has and MM1FILTER_SIMD allows.
// ErrSetting reports a value of that variable which was not understood.
var Active, ErrSetting = choose(os.Getenv("MM1FILTER_SIMD"))

// Available lists the tiers that this CPU runs, from the widest down.
func Available() []*Tier { return append(vectorTiers(), &portable) }

func choose(setting string) (*Tier, error) {
	tiers := Available()
	name := strings.ToLower(strings.TrimSpace(setting))
	if name == "" {
		return tiers[0], nil
	}
	widest := slices.Index(names, name)
	if widest < 0 {
		return tiers[0], fmt.Errorf("MM1FILTER_SIMD is %q: use avx512, avx2, neon or portable", setting)
	}
	return tiers[slices.IndexFunc(tiers, func(t *Tier) bool { return slices.Contains(names[widest:], t.Name) })], nil
}
