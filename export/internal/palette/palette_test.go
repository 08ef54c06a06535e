package palette

import (
	"image/color"
	"math"
	"slices"
	"testing"
)

// seenWithout returns what is left of a colour, in linear yellow and blue,
// for one who lacks the long or the middle cones (Viénot, Brettel and Mollon, 1999).
func seenWithout(longCones bool, c color.RGBA) (yellow, blue float64) {
	linear := func(v uint8) float64 { return math.Pow(float64(v)/255, 2.2) }
	r, g, b := linear(c.R), linear(c.G), linear(c.B)
	if longCones {
		return 0.1124*r + 0.8876*g, 0.004*(r-g) + b
	}
	return 0.2928*r + 0.7072*g, -0.0223*(r-g) + b
}

func TestColourBlindReadersCanTellTheColoursApart(t *testing.T) {
	for _, longCones := range []bool{true, false} {
		perceived := func(c color.RGBA) (float64, float64) {
			yellow, blue := seenWithout(longCones, c)
			return math.Cbrt(yellow), math.Cbrt(max(0, blue))
		}
		for _, ramp := range []Ramp{Flow, Queue} {
			for i := 1; i < len(ramp); i++ {
				lighter, _ := perceived(ramp[i-1])
				if darker, _ := perceived(ramp[i]); lighter-darker < 0.04 {
					t.Errorf("%s is hardly darker than %s", Hex(ramp[i]), Hex(ramp[i-1]))
				}
			}
		}
		for i := range 8 {
			for j := range i {
				y1, b1 := perceived(Offset.At(float64(i) / 8))
				y2, b2 := perceived(Offset.At(float64(j) / 8))
				if math.Hypot(y1-y2, b1-b2) < 0.15 {
					t.Errorf("the offsets %d/8 and %d/8 look alike", i, j)
				}
			}
		}
	}
}

func TestBreaks(t *testing.T) {
	for _, c := range []struct{ values, want []float64 }{
		{[]float64{0, 1, 3, 40, 700}, []float64{20, 50, 100, 200, 500}},
		{[]float64{200, 200, 600}, []float64{100, 200, 300, 400, 500}},
		{nil, []float64{0.2, 0.4, 0.6, 0.8, 1}},
	} {
		got := NewScale(c.values, Flow, 97).Breaks
		if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("breaks of %v are %v, want %v", c.values, got, c.want)
		}
	}
	s := Scale{Breaks: []float64{1, 2}}
	if got := []int{s.Class(0), s.Class(1), s.Class(9)}; !slices.Equal(got, []int{0, 1, 2}) {
		t.Errorf("classes %v", got)
	}
}
