package parquetout

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"

	"mm1filter/columnar/internal/freelist"
)

const (
	maxEntries = 1<<16 - 1
	slotBits   = 17
	// After this many values, a column with hardly a repeat is given up.
	trialValues = 4 << 10
)

// A dictionary numbers the distinct 64-bit values of a column, in the order that they come.
type dictionary struct {
	slots   [1 << slotBits]uint16 // an open-addressed table of 1 + each value's code
	entries []uint64
	codes   []uint16 // of the values that are not null
}

var dictionaryPool freelist.List[dictionary]

// build reports whether the column repeats enough for a dictionary to pay.
func (d *dictionary) build(values *arrow.Chunked) bool {
	most := min((values.Len()-values.NullN())/4, maxEntries-trialValues)
	clear(d.slots[:])
	d.entries, d.codes = d.entries[:0], d.codes[:0]
	for _, part := range values.Chunks() {
		for from := 0; from < part.Len(); from += trialValues {
			words := arrow.GetData[uint64](rawValues(part, from, min(trialValues, part.Len()-from)))
			if part.NullN() == 0 {
				d.add(words)
			} else {
				d.addPresent(words, part, from)
			}
			if len(d.entries) > most || len(d.codes) >= trialValues && len(d.entries) > len(d.codes)*63/64 {
				return false
			}
		}
	}
	return len(d.entries) > 0
}

func (d *dictionary) addPresent(words []uint64, part arrow.Array, from int) {
	for i := range words {
		if part.IsValid(from + i) {
			d.add(words[i : i+1])
		}
	}
}

func (d *dictionary) add(words []uint64) {
	n, entries := len(d.codes), d.entries
	d.codes = slices.Grow(d.codes, len(words))[:n+len(words)]
	codes := d.codes[n:]
	for i, w := range words {
		at := (w ^ w>>32) * 0x9e3779b97f4a7c15 >> (64 - slotBits)
		for d.slots[at] != 0 && entries[d.slots[at]-1] != w {
			at = (at + 1) % (1 << slotBits)
		}
		if d.slots[at] == 0 {
			entries = append(entries, w)
			d.slots[at] = uint16(len(entries))
		}
		codes[i] = d.slots[at] - 1
	}
	d.entries = entries
}

// appendCodes appends n of the codes in Parquet's mix of repeats and packed bits.
func (d *dictionary) appendCodes(page []byte, from, n int) []byte {
	const runLength = 504 // 63 groups of 8, the longest run that Java's writer makes
	width := max(bits.Len(uint(len(d.entries)-1)), 1)
	page = append(page, byte(width))
	for run := range slices.Chunk(d.codes[from:from+n], runLength) {
		if !slices.ContainsFunc(run, func(code uint16) bool { return code != run[0] }) {
			page = binary.LittleEndian.AppendUint16(binary.AppendUvarint(page, uint64(len(run))<<1), run[0])
			page = page[:len(page)-2+(width+7)/8]
			continue
		}
		page = append(page, byte((len(run)+7)/8<<1|1))
		for ; len(run) >= 8; run = run[8:] {
			page = appendGroup(page, (*[8]uint16)(run), width)
		}
		if len(run) > 0 {
			var last [8]uint16
			copy(last[:], run)
			page = appendGroup(page, &last, width)
		}
	}
	return page
}

// appendGroup packs eight codes into width bytes.
func appendGroup(page []byte, c *[8]uint16, width int) []byte {
	w := uint(width)
	low := uint64(c[0]) | uint64(c[1])<<(w&63) | uint64(c[2])<<(2*w&63) | uint64(c[3])<<(3*w&63)
	high := uint64(c[4]) | uint64(c[5])<<(w&63) | uint64(c[6])<<(2*w&63) | uint64(c[7])<<(3*w&63)
	n := len(page)
	page = binary.LittleEndian.AppendUint64(page, low|high<<(4*w))
	return binary.LittleEndian.AppendUint64(page, high>>(64-4*w))[:n+width]
}
