package osmimport

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// An Around is the smallest box about a centre that holds a number of
// intersections, or as few more as ties allow.
type Around struct {
	Center        orb.Point
	Intersections int
	// Aspect is the box's width over its height, in metres. Zero means a square.
	Aspect float64
}

// A TooSmallError says that a map has fewer intersections than an [Around] asks for.
type TooSmallError struct {
	Want, Have int
	// Largest is the box, of the centre and shape asked for, that holds them all.
	Largest Box
}

func (e *TooSmallError) Error() string {
	return fmt.Sprintf("the map has only %d intersections, not %d; ask for fewer, or use a larger extract", e.Have, e.Want)
}

// String returns the flags that select the region.
func (a Around) String() string {
	return fmt.Sprintf("--center %s --intersections %d", joinDegrees(a.Center[0], a.Center[1]), a.Intersections)
}

// Validate refuses a centre that is not on Earth, and a count or shape that is not positive.
func (a Around) Validate() error {
	if a.Intersections < 1 {
		return fmt.Errorf("a region cannot hold %d intersections; ask for 1 or more", a.Intersections)
	}
	if a.Aspect != 0 && !(a.Aspect >= 1e-3 && a.Aspect <= 1e3) {
		return fmt.Errorf("a box cannot be %g times as wide as it is high; give a ratio between 0.001 and 1000", a.Aspect)
	}
	return validatePoint(a.Center)
}

func (Around) region() {}

// A boxFamily is all the boxes of one centre and shape. Half its height, called
// its reach, picks a box.
type boxFamily struct {
	center element.Coord
	// stretch is width over height, in degrees.
	stretch float64
}

func (a Around) boxFamily() boxFamily {
	center, _ := element.FromDegrees(a.Center[0], a.Center[1])
	return boxFamily{center, cmp.Or(a.Aspect, 1) / max(math.Cos(a.Center[1]*math.Pi/180), 1e-6)}
}

// reach returns that of the smallest box that holds c.
func (f boxFamily) reach(c element.Coord) float64 {
	east := eastward(int64(f.center.Lon), int64(c.Lon))
	return max(float64(min(east, fullTurn-east))/f.stretch, math.Abs(float64(c.Lat)-float64(f.center.Lat)))
}

func (f boxFamily) window(reach float64) window {
	// The slack keeps a rounding error from adding a unit to a whole number.
	whole := func(v float64) int64 { return max(int64(math.Ceil(min(v, float64(fullTurn))-1e-4)), 1) }
	lat := int64(f.center.Lat)
	return window{int64(f.center.Lon), 0, lat, lat}.padded(whole(reach*f.stretch), whole(reach))
}

// coarsestStep is the fourth decimal of a degree, to which a grown box is
// rounded if that lets in no further intersection.
const coarsestStep = 1000

// Grow returns the box that an [Around] stands for on this map. If the map has
// too few intersections, the error is a [*TooSmallError].
func (m *Map) Grow(a Around) (Box, error) {
	if err := a.Validate(); err != nil {
		return Box{}, err
	}
	if err := m.checkCenter(a.Center); err != nil {
		return Box{}, err
	}
	w, have := m.grow(a)
	switch {
	case !m.knows(w) || (have < a.Intersections && !m.knows(world)):
		return Box{}, errNotRead(a)
	case have == 0:
		return Box{}, m.explainEmpty(nil, world)
	case have < a.Intersections:
		return Box{}, &TooSmallError{Want: a.Intersections, Have: have, Largest: w.box()}
	}
	return w.box(), nil
}

// grow returns the window that holds the intersections asked for, or all that
// are known if those are fewer, and the number that are known.
func (m *Map) grow(a Around) (w window, have int) {
	f := a.boxFamily()
	reaches := make([]float64, 0, len(m.junctions))
	for _, j := range m.junctions {
		if m.cover.contains(j.Coord) {
			reaches = append(reaches, f.reach(j.Coord))
		}
	}
	have = len(reaches)
	if have == 0 {
		return f.window(0), 0
	}
	exact := f.window(nthSmallest(reaches, min(a.Intersections, have)))
	count := m.count(exact)
	for step := int64(coarsestStep); step > 1; step /= 10 {
		if w := exact.rounded(step); m.count(w) == count {
			return w, have
		}
	}
	return exact, have
}

func (m *Map) count(w window) (n int) {
	for _, j := range m.junctions {
		if w.contains(j.Coord) {
			n++
		}
	}
	return n
}

// nthSmallest returns the value of rank n, counting from 1, and overwrites values.
func nthSmallest(values []float64, n int) float64 {
	// Halving a cutoff discards most of a large map at less cost than sorting it.
	cutoff := slices.Max(values)
	for len(values) > 4*n && cutoff > 1 {
		cutoff /= 2
		below := 0
		for i, v := range values {
			if v <= cutoff {
				values[i], values[below] = values[below], v
				below++
			}
		}
		if below < n {
			break
		}
		values = values[:below]
	}
	slices.Sort(values)
	return values[n-1]
}
