package model

import "fmt"

// Some parameters describe one thing between them, and mean nothing alone.

// groups holds each such set.
var groups = func() (sets []Selection) {
	place := map[string]int{}
	for i, p := range Parameters {
		if p.Group == "" {
			continue
		}
		if _, known := place[p.Group]; !known {
			place[p.Group], sets = len(sets), append(sets, 0)
		}
		sets[place[p.Group]] |= 1 << i
	}
	return sets
}()

// whole leaves out each group of which s has only a part.
func (s Selection) whole() Selection {
	for _, group := range groups {
		if s&group != group {
			s &^= group
		}
	}
	return s
}

// CheckGroups reports a parameter that is absent although another of its group is given.
func CheckGroups(given func(parameter int) bool) error {
	for _, group := range groups {
		var present Selection
		for s := group; s != 0; s = s.rest() {
			if given(s.first()) {
				present |= 1 << s.first()
			}
		}
		if present != 0 && present != group {
			p := (group &^ present).First()
			return fmt.Errorf("%s is given without %s, %s, which %s need too", present.First().Name, p.Name, p.Meaning, p.Group)
		}
	}
	return nil
}
