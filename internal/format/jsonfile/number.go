package jsonfile

import (
	"math"
	"math/bits"
	"strconv"
)

// mostDigits is the number of decimal digits that always fit a uint64.
const mostDigits = 19

// digits consumes decimal digits and appends them to value, which overflows
// beyond mostDigits.
func (s *scanner) digits(value uint64) (result uint64, count int) {
	rest := s.text[s.pos:]
	for count < len(rest) && rest[count]-'0' <= 9 {
		value = value*10 + uint64(rest[count]-'0')
		count++
	}
	s.pos += count
	return value, count
}

var powersOfTen = [mostDigits]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

// quotient returns a/b, correctly rounded, for b in powersOfTen.
func quotient(a, b uint64) float64 {
	if a < 1<<53 {
		return float64(a) / float64(b) // Both operands are exact.
	}
	// Divide to 62 bits or more. The last one notes a remainder, which is all
	// that rounding to 53 needs to know of it.
	shiftA, shiftB := bits.LeadingZeros64(a), bits.LeadingZeros64(b)
	a, b = a<<shiftA, b<<shiftB
	q, remainder := bits.Div64(a>>2, a<<62, b)
	const exponentBias = 1023
	scale := math.Float64frombits(uint64(exponentBias+shiftB-shiftA-62) << 52)
	return float64(int64(q|min(remainder, 1))) * scale
}

// number consumes a finite number.
func (s *scanner) number() (float64, error) {
	s.peek()
	start := s.pos
	negative := s.take('-')
	mantissa, whole := s.digits(0)
	valid := whole == 1 || whole > 1 && s.text[s.pos-whole] != '0'
	decimals := 0
	if s.take('.') {
		mantissa, decimals = s.digits(mantissa)
		valid = valid && decimals > 0
	}
	exponent := s.take('e') || s.take('E')
	if exponent {
		_ = s.take('+') || s.take('-')
		s.digits(0)
	}
	if valid && !exponent && whole+decimals <= mostDigits {
		x := quotient(mantissa, powersOfTen[decimals])
		if negative {
			x = -x
		}
		return x, nil
	}
	x, err := strconv.ParseFloat(string(s.text[start:s.pos]), 64)
	if err != nil || !valid {
		s.pos = start
		return 0, s.expected("a finite number")
	}
	return x, nil
}

// integer consumes a whole number, which other programs may write as 7.0.
func (s *scanner) integer() (int64, error) {
	s.peek()
	start := s.pos
	negative := s.take('-')
	magnitude, count := s.digits(0)
	plain := count == 1 || count > 1 && count <= mostDigits && s.text[s.pos-count] != '0'
	fits := magnitude < 1<<63 || negative && magnitude == 1<<63
	if plain && fits && !s.take('.') && !s.take('e') && !s.take('E') {
		if negative {
			return -int64(magnitude), nil
		}
		return int64(magnitude), nil
	}
	s.pos = start
	if x, err := s.number(); err == nil && -1<<53 < x && x < 1<<53 && x == float64(int64(x)) {
		return int64(x), nil
	}
	s.pos = start
	return 0, s.expected("a whole number")
}
