// Package palette holds the colours and scales that the report and the network
// map share. No scale asks the reader to tell red from green: the ramps darken
// steadily, and the wheel of offsets uses only lightness and blue against yellow.
package palette

import (
	"fmt"
	"image/color"
	"math"
	"slices"
)

// A Ramp is a list of colours to blend between.
type Ramp []color.RGBA

// The ramps. Offset ends where it starts, as the cycle does.
var (
	Flow   = Ramp{RGB(0xc3ced6), RGB(0x86bccb), RGB(0x4599c0), RGB(0x2b6cb0), RGB(0x25408f), RGB(0x151a54)}
	Queue  = Ramp{RGB(0xd5d1c8), RGB(0xeaac4c), RGB(0xe27832), RGB(0xc4443c), RGB(0x921f50), RGB(0x480f45)}
	Offset = Ramp{RGB(0x23262e), RGB(0x3f8ef0), RGB(0xfbfbf7), RGB(0xe0a010), RGB(0x23262e)}
)

// RGB returns the colour that CSS writes as #rrggbb.
func RGB(rrggbb uint32) color.RGBA {
	return color.RGBA{R: uint8(rrggbb >> 16), G: uint8(rrggbb >> 8), B: uint8(rrggbb), A: 0xff}
}

// Hex writes a colour as CSS and SVG do.
func Hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// At returns the colour at t, which runs from 0 to 1.
func (r Ramp) At(t float64) color.RGBA {
	place := t * float64(len(r)-1)
	i := min(int(place), len(r)-2)
	blend := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + (place-float64(i))*(float64(b)-float64(a))))
	}
	return color.RGBA{R: blend(r[i].R, r[i+1].R), G: blend(r[i].G, r[i+1].G), B: blend(r[i].B, r[i+1].B), A: 0xff}
}

// A Scale sorts values into classes. Class i holds the values under Breaks[i],
// and the last class the rest.
type Scale struct {
	Breaks []float64
	Ramp   Ramp
	// Most is the largest value.
	Most float64
}

// NewScale gives the values a class for each colour of the ramp. Flows and
// queues span orders of magnitude, so the breaks run 1, 2, 5, 10, and end where
// the last class holds a percentile of them. Values that lie close together
// get even steps instead.
func NewScale(values []float64, ramp Ramp, percentile int) Scale {
	sorted := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v < negligible })
	slices.Sort(sorted)
	if len(sorted) == 0 {
		sorted = []float64{1}
	}
	low, high := sorted[len(sorted)/4], sorted[min(len(sorted)*percentile/100, len(sorted)-1)]
	most := sorted[len(sorted)-1]
	breaks := make([]float64, len(ramp)-1)
	if high < 8*low {
		step := RoundDown(high / float64(len(breaks)) * 1.25)
		for i := range breaks {
			breaks[i] = float64(i+1) * step
		}
		return Scale{breaks, ramp, most}
	}
	for i := range slices.Backward(breaks) {
		breaks[i] = RoundDown(high)
		high = 0.75 * breaks[i]
	}
	return Scale{breaks, ramp, most}
}

// negligible is a flow or a queue that is only rounding error.
const negligible = 1e-6

// Class returns the index of a value's colour.
func (s Scale) Class(value float64) int {
	class := 0
	for class < len(s.Breaks) && value >= s.Breaks[class] {
		class++
	}
	return class
}

// RoundDown returns the largest of 1, 2 or 5 times a power of ten that is not above x.
func RoundDown(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x) + 1e-12)))
	for _, digit := range [...]float64{5, 2} {
		if digit*power <= x {
			return digit * power
		}
	}
	return power
}
