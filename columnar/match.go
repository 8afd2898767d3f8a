package columnar

import (
	"fmt"
	"strings"
	"unicode"
)

// matchColumns finds each of want in have. Repeated names pair off in order. A name that
// is left over pairs with the only other that differs from it just in case and spacing.
func matchColumns(want, have []string, wantedBy string) ([]int, error) {
	exact := make(map[string][]int, len(have))
	for i, name := range have {
		exact[name] = append(exact[name], i)
	}
	order, taken := make([]int, len(want)), make([]bool, len(have))
	var left []int
	for i, name := range want {
		if places := exact[name]; len(places) > 0 {
			order[i], taken[places[0]], exact[name] = places[0], true, places[1:]
		} else {
			left = append(left, i)
		}
	}
	alike := map[string][]int{}
	for i, name := range have {
		if !taken[i] {
			alike[looseName(name)] = append(alike[looseName(name)], i)
		}
	}
	for _, i := range left {
		places := alike[looseName(want[i])]
		if len(places) != 1 || taken[places[0]] {
			return nil, fmt.Errorf("column %q of %s is missing", want[i], wantedBy)
		}
		order[i], taken[places[0]] = places[0], true
	}
	for i, name := range have {
		if !taken[i] {
			return nil, fmt.Errorf("column %q is not in %s", name, wantedBy)
		}
	}
	return order, nil
}

// looseName drops a name's case, its outer spaces, and what separates its words.
func looseName(name string) string {
	separates := func(r rune) bool { return r == '_' || r == '-' || unicode.IsSpace(r) }
	name = strings.ToLower(strings.ToUpper(strings.TrimSpace(name)))
	if strings.TrimFunc(name, separates) != name {
		return name // _t and t_ are names of their own
	}
	return strings.Join(strings.FieldsFunc(name, separates), "")
}
