package parquetfile

import (
	"encoding/binary"
	"errors"

	"github.com/apache/arrow-go/v18/arrow/bitutil"
)

var (
	errShortPage = errors.New("a page has fewer values than its header says")
	errIndex     = errors.New("an index is outside its dictionary")
)

// runs decodes Parquet's mix of repeated and bit-packed small integers, which holds levels and dictionary indices.
type runs struct {
	data  []byte // after the current run
	width int    // in bits, 32 at most

	left   int    // values in the current run
	value  uint64 // that it repeats, if packed is nil
	packed []byte
	bit    int // where in packed the next value starts
}

// take returns how many values, from 1 to most, the current run has left, after moving on to the next if it has none.
func (r *runs) take(most int) (int, error) {
	for r.left == 0 {
		head, n := binary.Uvarint(r.data)
		if n <= 0 || head>>32 != 0 {
			return 0, errShortPage
		}
		data, count, size := r.data[n:], int(head>>1), (r.width+7)/8
		r.packed, r.bit, r.value = nil, 0, 0
		switch {
		case head&1 == 0 && size > len(data):
			return 0, errShortPage
		case head&1 == 0:
			for i, b := range data[:size] {
				r.value |= uint64(b) << (8 * i)
			}
		case r.width == 0:
			count *= 8
		default: // groups of 8, of which some writers cut the last short
			size = min(count*r.width, len(data))
			r.packed, count = data[:size], 8*size/r.width
		}
		r.data, r.left = data[size:], count
	}
	n := min(most, r.left)
	r.left -= n
	return n, nil
}

// readBits copies n values of one bit into a bitmap, from bit at on. It returns how many are 1.
func (r *runs) readBits(bitmap []byte, at, n int) (ones int, err error) {
	for end := at + n; at < end; at += n {
		if n, err = r.take(end - at); err != nil {
			return 0, err
		}
		switch {
		case r.packed != nil:
			bitutil.CopyBitmap(r.packed, r.bit, n, bitmap, at)
			ones, r.bit = ones+bitutil.CountSetBits(bitmap, at, n), r.bit+n
		case r.value > 1:
			return 0, errors.New("a definition level is too high")
		default:
			bitutil.SetBitsTo(bitmap, int64(at), int64(n), r.value == 1)
			ones += n * int(r.value)
		}
	}
	return ones, nil
}

// lookUp fills dst with the dictionary's entries at the next indices.
func lookUp[T any](r *runs, dictionary, dst []T) error {
	for len(dst) > 0 {
		n, err := r.take(len(dst))
		if err != nil {
			return err
		}
		switch {
		case r.packed != nil:
			if !unpack(dst[:n], dictionary, r.packed, uint(r.bit), uint(r.width)) {
				return errIndex
			}
			r.bit += n * r.width
		case r.value >= uint64(len(dictionary)):
			return errIndex
		default:
			for i, entry := 0, dictionary[r.value]; i < n; i++ {
				dst[i] = entry
			}
		}
		dst = dst[n:]
	}
	return nil
}

// unpack loads 8 bytes for each index, so packed must have that much capacity past its end.
func unpack[T any](dst, dictionary []T, packed []byte, bit, width uint) bool {
	mask, size := uint64(1)<<width-1, uint64(len(dictionary))
	packed = packed[:len(packed)+padding]
	if 3*width <= 64-7 { // one load has three indices, wherever in a byte they start
		for ; len(dst) >= 3; dst, bit = dst[3:], bit+3*width {
			word := binary.LittleEndian.Uint64(packed[bit/8:bit/8+8]) >> (bit % 8)
			a, b, c := word&mask, word>>(width&63)&mask, word>>(width&63)>>(width&63)&mask
			if a >= size || b >= size || c >= size {
				return false
			}
			dst[0], dst[1], dst[2] = dictionary[a], dictionary[b], dictionary[c]
		}
	}
	for i := range dst {
		index := binary.LittleEndian.Uint64(packed[bit/8:]) >> (bit % 8) & mask
		if index >= size {
			return false
		}
		dst[i], bit = dictionary[index], bit+width
	}
	return true
}
