package grid

import "io"

const (
	flushSize = 64 << 10
	memoSize  = 4 << 20 // bytes of text kept for the last axis
)

// cursor is a position on an axis.
type cursor struct {
	items []sequence
	item  int
	k     uint64
}

func (c *cursor) appendValue(dst []byte) []byte {
	return c.items[c.item].appendValue(dst, c.k)
}

// advance moves to the next value. After the last it goes back to the first and returns false.
func (c *cursor) advance() bool {
	if c.k++; c.k < c.items[c.item].count() {
		return true
	}
	c.k, c.item = 0, (c.item+1)%len(c.items)
	return c.item != 0
}

// memoized formats a short axis once, since every pass over it would give the same text.
func memoized(items []sequence) []sequence {
	var cells []sequence
	var text []byte
	c := cursor{items: items}
	for size := 0; size < memoSize; size += len(text) + 32 {
		text = c.appendValue(text[:0])
		cells = append(cells, literal(text))
		if !c.advance() {
			return cells
		}
	}
	return items
}

// prefix is the text of a row before its last cell.
type prefix struct {
	cursors []cursor
	starts  []int // where each cursor's cell begins in text
	text    []byte
}

func newPrefix(axes []Axis) *prefix {
	p := &prefix{starts: make([]int, len(axes)+1)}
	for _, axis := range axes {
		p.cursors = append(p.cursors, cursor{items: axis.items})
	}
	p.formatFrom(0)
	return p
}

func (p *prefix) formatFrom(first int) {
	p.text = p.text[:p.starts[first]]
	for n := first; n < len(p.cursors); n++ {
		p.text = append(p.cursors[n].appendValue(p.text), ',')
		p.starts[n+1] = len(p.text)
	}
}

// advance turns the cursors like an odometer, and returns false after the last combination.
func (p *prefix) advance() bool {
	for n := len(p.cursors) - 1; n >= 0; n-- {
		if p.cursors[n].advance() {
			p.formatFrom(n)
			return true
		}
	}
	return false
}

// WriteCSV writes the product of axes, the last varying fastest.
func WriteCSV(w io.Writer, axes []Axis) error {
	if len(axes) == 0 {
		return nil
	}
	out := make([]byte, 0, 2*flushSize)
	for _, axis := range axes {
		out = append(append(out, cell(axis.name)...), ',')
	}
	out[len(out)-1] = '\n'

	outer := newPrefix(axes[:len(axes)-1])
	inner := cursor{items: memoized(axes[len(axes)-1].items)}
	for more := true; more; more = inner.advance() || outer.advance() {
		if len(out) >= flushSize {
			if _, err := w.Write(out); err != nil {
				return err
			}
			out = out[:0]
		}
		out = append(inner.appendValue(append(out, outer.text...)), '\n')
	}
	_, err := w.Write(out)
	return err
}
