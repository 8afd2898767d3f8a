// Package grid parses NAME=VALUES specs and streams their Cartesian product.
// Values are computed from their position, so a long axis costs no memory.
package grid

import (
	"errors"
	"fmt"
	"strings"
)

// Axis is one column of a grid.
type Axis struct {
	name  string
	items []sequence
}

// sequence is one item of a list: at least one value, each as a CSV cell.
type sequence interface {
	count() uint64
	appendValue(dst []byte, k uint64) []byte
}

// literal is a single cell, already quoted if CSV needs it.
type literal string

func (literal) count() uint64                             { return 1 }
func (l literal) appendValue(dst []byte, _ uint64) []byte { return append(dst, l...) }

const example = "as in lambda=0.1:0.9:0.1 mu=1 t=1,10,inf"

// Parse returns one axis for each spec.
func Parse(specs []string) ([]Axis, error) {
	if len(specs) == 0 {
		return nil, errors.New("a grid needs at least one NAME=VALUES, " + example)
	}
	axes := make([]Axis, len(specs))
	seen := make(map[string]bool)
	for n, spec := range specs {
		name, values, found := strings.Cut(spec, "=")
		name = strings.TrimSpace(name)
		if !found || name == "" {
			return nil, fmt.Errorf("%q is not NAME=VALUES, %s", spec, example)
		}
		if seen[name] {
			return nil, fmt.Errorf("%q is given twice: put its values in one list, with commas between them", name)
		}
		seen[name] = true
		items, err := parseList(values)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", spec, err)
		}
		axes[n] = Axis{name: name, items: items}
	}
	return axes, nil
}

func parseList(list string) ([]sequence, error) {
	var items []sequence
	for {
		item, rest, err := parseFirst(strings.TrimSpace(list))
		if err != nil {
			return nil, err
		}
		items = append(items, item)
		if rest == "" {
			return items, nil
		}
		list = rest[1:]
	}
}

// parseFirst reads the first item of list. The rest is empty or begins with a comma.
func parseFirst(list string) (item sequence, rest string, err error) {
	if strings.HasPrefix(list, `"`) {
		return parseQuoted(list)
	}
	text, _, _ := strings.Cut(list, ",")
	item, err = parseItem(strings.TrimSpace(text))
	return item, list[len(text):], err
}

// parseQuoted reads text in double quotes, where a doubled quote stands for one.
func parseQuoted(list string) (item sequence, rest string, err error) {
	var text strings.Builder
	for rest = list; strings.HasPrefix(rest, `"`); {
		part, after, closed := strings.Cut(rest[1:], `"`)
		if !closed {
			return nil, "", errors.New("a double quote is not closed")
		}
		text.WriteString(`"` + part)
		rest = after
	}
	if rest = strings.TrimSpace(rest); rest != "" && rest[0] != ',' {
		return nil, "", errors.New("a comma must follow a closing double quote")
	}
	return literal(cell(text.String()[1:])), rest, nil
}

// parseItem takes an item with colons for a range as soon as it looks like one,
// so that a mistyped range is an error and not a cell of text.
func parseItem(text string) (sequence, error) {
	if text == "" {
		return nil, errors.New(`a value is empty: write "" for an empty cell`)
	}
	parts := strings.Split(text, ":")
	for n := range parts {
		parts[n] = strings.TrimSpace(parts[n])
	}
	switch kind := strings.ToLower(parts[0]); {
	case len(parts) == 1:
	case kind == "lin":
		return parseLin(parts[1:])
	case kind == "log":
		return parseLog(parts[1:])
	case decimalSyntax.MatchString(parts[0]) || decimalSyntax.MatchString(parts[1]):
		return parseRange(parts)
	}
	return literal(cell(text)), nil
}

// cell quotes text where a CSV reader would otherwise split, trim or drop it.
func cell(text string) string {
	if text != "" && text == strings.TrimSpace(text) && !strings.ContainsAny(text, ",;|\t\"\r\n") {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}
