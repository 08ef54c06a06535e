package main

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"slices"
)

// paletted reduces an image to 256 colours, which makes its PNG far smaller. It
// takes the commonest, but for those that are much like one taken already.
func paletted(full image.Image) *image.Paletted {
	bounds, counts := full.Bounds(), make(map[color.RGBA]int)
	each := func(visit func(x, y int, c color.RGBA)) {
		for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
			for x := bounds.Min.X; x < bounds.Max.X; x++ {
				visit(x, y, color.RGBAModel.Convert(full.At(x, y)).(color.RGBA))
			}
		}
	}
	each(func(_, _ int, c color.RGBA) { counts[c]++ })
	commonest := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], slices.Compare([]uint8{a.R, a.G, a.B}, []uint8{b.R, b.G, b.B}))
	})
	// The few commonest are the flat areas, which must stay exact.
	const size, exact, step = 256, 24, 24
	small, taken, indices := image.NewPaletted(bounds, nil), make(map[[3]uint8]bool), make(map[color.RGBA]uint8)
	for _, c := range commonest {
		if like := [3]uint8{c.R / step, c.G / step, c.B / step}; len(small.Palette) < exact || !taken[like] && len(small.Palette) < size {
			taken[like], small.Palette = true, append(small.Palette, c)
		}
	}
	for _, c := range commonest {
		indices[c] = uint8(small.Palette.Index(c))
	}
	each(func(x, y int, c color.RGBA) { small.SetColorIndex(x, y, indices[c]) })
	return small
}
