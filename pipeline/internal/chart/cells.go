package chart

import (
	"cmp"
	"math"
	"slices"
)

// maxStrips is the most rows, and the most columns, of a heat map.
const maxStrips = 400

// A Heat is a chart that shows z as a colour at each x and y.
type Heat struct {
	X, Y, Z Axis

	columns, rows strips
	cells         []cell // by column, then row
	repeats       bool
}

// A cell is the range of the values that fell in it, and where the first of them was.
type cell struct {
	used bool
	z    span
	x, y float64
}

// strips cuts one axis: at first a strip for each value, and when those are too many, into bins.
type strips struct {
	width float64 // of a bin, or 0
	index map[float64]int
	spans []span // the positions seen in each strip
}

func (s *strips) key(at float64) float64 {
	if s.width == 0 {
		return at
	}
	return math.Floor(at / s.width)
}

// find returns the strip for a position, which may be a new one, or false if there is no room for that.
func (s *strips) find(at float64) (int, bool) {
	key := s.key(at)
	i, ok := s.index[key]
	if !ok {
		if i = len(s.spans); i == maxStrips {
			return 0, false
		}
		if s.index == nil {
			s.index = map[float64]int{}
		}
		s.index[key], s.spans = i, append(s.spans, emptySpan())
	}
	s.spans[i].include(at)
	return i, true
}

// widen merges strips into wider bins, and returns where each went.
func (s *strips) widen() (moved []int) {
	old, all := s.spans, emptySpan()
	for _, strip := range old {
		all.include(strip.min)
		all.include(strip.max)
	}
	*s = strips{width: max(2*s.width, all.binWidth(4*maxStrips))}
	for _, strip := range old {
		i, _ := s.find(strip.min)
		s.spans[i].include(strip.max)
		moved = append(moved, i)
	}
	return moved
}

// extents returns the stretch of the axis that each strip is drawn over, and the whole.
// Neighbours meet halfway, so every value lies in its own cell however uneven the grid.
func (s *strips) extents() ([]span, span) {
	order := make([]int, len(s.spans))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(s.spans[a].min, s.spans[b].min) })
	drawn := slices.Clone(s.spans)
	first, last := order[0], order[len(order)-1]
	for k, right := range order[1:] {
		left := order[k]
		edge := span{s.spans[left].max, s.spans[right].min}.middle()
		drawn[left].max, drawn[right].min = edge, edge
	}
	drawn[first].min -= drawn[first].max - s.spans[first].max
	drawn[last].max += s.spans[last].min - drawn[last].min
	whole := span{drawn[first].min, drawn[last].max}.opened()
	drawn[first].min, drawn[last].max = whole.min, whole.max
	return drawn, whole
}

// Add takes a row whose x and y the axes show. A z that cannot be shown leaves its cell blank.
func (h *Heat) Add(x, y, z float64) {
	if h.cells == nil {
		h.cells = make([]cell, maxStrips*maxStrips)
	}
	x, y = h.X.place(x), h.Y.place(y)
	column := h.strip(&h.columns, x)
	row := h.strip(&h.rows, y)
	value := emptySpan()
	if h.Z.Shows(z) {
		value.include(h.Z.place(z))
	}
	c := &h.cells[column*maxStrips+row]
	h.repeats = h.repeats || c.used && c.x == x && c.y == y
	c.merge(cell{true, value, x, y})
}

// strip finds the strip of s for a position, merging cells until there is room for it.
func (h *Heat) strip(s *strips, at float64) int {
	for {
		if i, ok := s.find(at); ok {
			return i
		}
		moved, old := s.widen(), h.cells
		h.cells = make([]cell, len(old))
		for i, c := range old {
			column, row := i/maxStrips, i%maxStrips
			if s == &h.columns {
				column = moved[column]
			} else {
				row = moved[row]
			}
			h.cells[column*maxStrips+row].merge(c)
		}
	}
}

func (c *cell) merge(other cell) {
	switch {
	case !c.used:
		*c = other
	case other.used:
		c.z = span{min(c.z.min, other.z.min), max(c.z.max, other.z.max)}
	}
}

func (c cell) isBlank() bool { return !c.used || c.z.min > c.z.max }

// Repeats reports whether some x and y were seen to have several rows.
func (h *Heat) Repeats() bool { return h.repeats }

// A tile is a cell as it is drawn.
type tile struct {
	x, y span
	z    float64
}

// tiles gives each cell the value in it that is furthest from the map's average, so that
// peaks and troughs both survive binning. The furthest come last, to be drawn on top.
func (h *Heat) tiles() (tiles []tile, xs, ys span) {
	var average, n float64
	for _, c := range h.cells {
		if !c.isBlank() {
			n++
			average += (c.z.middle() - average) / n
		}
	}
	byDistance := func(a, b float64) int { return cmp.Compare(math.Abs(a-average), math.Abs(b-average)) }
	columns, xs := h.columns.extents()
	rows, ys := h.rows.extents()
	for i, c := range h.cells {
		if !c.isBlank() {
			z := slices.MaxFunc([]float64{c.z.max, c.z.min}, byDistance)
			tiles = append(tiles, tile{columns[i/maxStrips], rows[i%maxStrips], z})
		}
	}
	slices.SortFunc(tiles, func(a, b tile) int { return byDistance(a.z, b.z) })
	return tiles, xs, ys
}

// zSpan is the range of the colour bar.
func (h *Heat) zSpan() span {
	zs := emptySpan()
	for _, c := range h.cells {
		if !c.isBlank() {
			zs.include(c.z.min)
			zs.include(c.z.max)
		}
	}
	return zs.opened()
}
