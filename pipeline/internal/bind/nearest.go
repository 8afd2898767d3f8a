package bind

import (
	"strings"

	"mm1filter/kernels"
)

// suggestMeasure starts a message with the measure that an unknown name is nearest to, or is "" if none is near.
func suggestMeasure(typed string) string {
	squeeze := strings.NewReplacer("_", "", "-", "", " ", "").Replace
	typed = squeeze(strings.ToLower(typed))
	nearest, least := "", 2*(len(typed)/4)+2 // in half edits: one edit in four letters is near
	for _, m := range kernels.Measures() {
		distance := 2 * editDistance(typed, squeeze(m.Name))
		if typed == initials(m.Name) || len(typed) > 3 && strings.HasPrefix(squeeze(m.Name), typed) {
			distance = min(distance, 1)
		}
		if distance < least {
			nearest, least = Synopsis(m), distance
		}
	}
	if nearest == "" {
		return ""
	}
	return "did you mean " + nearest + "? If not, "
}

// initials returns the first letters of a name's words.
func initials(name string) (letters string) {
	for word := range strings.SplitSeq(name, "_") {
		letters += word[:1]
	}
	return letters
}

// editDistance counts the bytes to add, drop, change or swap with a neighbour, to make b of a.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-2][j-2])
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
