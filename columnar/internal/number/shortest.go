package number

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// The powers of ten that can scale a float64 to 17 digits.
const minScale, maxScale = -292, 324

type uint128 struct{ hi, lo uint64 }

// scales holds the leading 128 bits of each power of ten, rounded up.
var scales [maxScale - minScale + 1]uint128

func init() {
	one, ten := big.NewInt(1), big.NewInt(10)
	power := big.NewInt(1)
	var x big.Int
	// store takes one less than the exact value, rounded down, which rounds it up.
	store := func(k int) {
		var b [16]byte
		x.Add(&x, one).FillBytes(b[:])
		scales[k-minScale] = uint128{binary.BigEndian.Uint64(b[:]), binary.BigEndian.Uint64(b[8:])}
	}
	for k := 0; k <= maxScale; k++ {
		length := uint(power.BitLen())
		x.Lsh(power, 128).Sub(&x, one).Rsh(&x, length)
		store(k)
		if k > 0 && -k >= minScale {
			x.Lsh(one, 127+length).Sub(&x, one).Quo(&x, power)
			store(-k)
		}
		power.Mul(power, ten)
	}
}

// times returns the integer part of g·x/2¹²⁸, made odd if a fraction was
// dropped, so that comparing it with an even number is exact.
func (g uint128) times(x uint64) uint64 {
	low, _ := bits.Mul64(g.lo, x)
	whole, fraction := bits.Mul64(g.hi, x)
	fraction, carry := bits.Add64(fraction, low, 0)
	return (whole + carry) | bit(fraction > 1)
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// shortest takes the bits of a positive, finite float64 and returns the decimal
// with the fewest significant digits that reads back as it, the nearest if there
// are several. The digits are padded with zeros to 17, and exp is the power of
// ten of the first.
//
// The method is Giulietti's Schubfach. Scaled so that the interval which rounds
// to the value is between 1 and 10 wide, the answer is the one multiple of ten
// inside it, or failing that one of the two integers around the value.
func shortest(float uint64) (digits uint64, exp int) {
	c, q := float&(1<<52-1), int(float>>52)
	narrow := bit(c == 0 && q > 1) // the gap below a power of two is half the gap above
	if q > 0 {
		c |= 1 << 52
		q--
	}
	q -= 1074 // the value is c·2^q

	k := (q*1262611 - int(narrow)*524031) >> 22 // ⌊log₁₀ of the interval's width⌋
	shift := uint(q+(-k*1741647)>>19+1) & 63    // the product is ⌊log₂ 10⁻ᵏ⌋
	g := scales[-k-minScale]

	// In quarters. Ties read back as the even float, so an odd one excludes its ends.
	lower := g.times((4*c-2+narrow)<<shift) + c&1
	value := g.times(4 * c << shift)
	upper := g.times((4*c+2)<<shift) - c&1

	below := value / 4
	nearerAbove := bit(value&3+below&1 > 2)
	digits = below + (bit(lower > 4*below) | nearerAbove&bit(4*below+4 <= upper))
	if round := upper / 40 * 10; 4*round >= lower {
		digits = round
	}

	short := bit(digits < 1e16)
	digits, exp = digits*(1+9*short), k+16-int(short)
	for digits < 1e16 { // subnormal values only
		digits, exp = digits*10, exp-1
	}
	return digits, exp
}
