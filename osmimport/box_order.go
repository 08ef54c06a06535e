package osmimport

import (
	"cmp"
	"fmt"
	"slices"
)

// swapped exchanges longitudes and latitudes.
func (b Box) swapped() Box { return Box{b.South, b.West, b.North, b.East} }

// ordered puts reversed edges right. West may exceed east only if the short way
// between them crosses the 180th meridian.
func (b Box) ordered() Box {
	if b.West > b.East && b.West-b.East <= 180 {
		b.West, b.East = b.East, b.West
	}
	b.South, b.North = min(b.South, b.North), max(b.South, b.North)
	return b
}

// readings returns the boxes that the four numbers may stand for in any order.
// Opposite edges are taken to be the pairs that make the smallest box, since a
// longitude paired with a latitude makes a vast one. That leaves open which pair
// is which, so there are at most two.
func (b Box) readings() []Box {
	var boxes []Box
	for _, paired := range []Box{b, {b.West, b.East, b.South, b.North}, {b.West, b.South, b.North, b.East}} {
		boxes = append(boxes, paired.ordered(), paired.swapped().ordered())
	}
	boxes = slices.DeleteFunc(boxes, func(r Box) bool { return !r.valid() })
	if len(boxes) == 0 {
		return nil
	}
	least := slices.MinFunc(boxes, func(p, q Box) int { return cmp.Compare(p.window().size(), q.window().size()) })
	if other := least.swapped().ordered(); other != least && other.valid() {
		return []Box{least, other}
	}
	return []Box{least}
}

// misordered words the error for a box that stands for another.
func (b Box) misordered(where string, meant Box) error {
	fault := "in another order" + where + "; give west,south,east,north"
	switch meant {
	case b.ordered():
		fault = "reversed" + where + "; give west,south,east,north"
	case b.swapped().ordered():
		fault = "in latitude,longitude order" + where + "; put longitude first"
	}
	return fmt.Errorf("the box %s is %s: %s", b.Coordinates(), fault, meant.Coordinates())
}

// checkOrder refuses a valid box whose numbers fit the map in another order,
// while as given they miss it, or make a vast box that lies mostly beyond it.
func (m *Map) checkOrder(b Box) error {
	const vast = 100
	given := b.window()
	if m.extent == (window{}) || given.sharedSize(m.extent) > given.size()/2 {
		return nil
	}
	for _, meant := range b.readings() {
		if w := meant.window(); w.overlaps(m.extent) && (!given.overlaps(m.extent) || given.size() > vast*w.size()) {
			return b.misordered(" for "+m.name(), meant)
		}
	}
	return nil
}
