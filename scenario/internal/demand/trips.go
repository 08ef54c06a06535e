package demand

import "math"

// tripLength is how far the mean trip runs along streets with frontage, in metres.
const tripLength = 2000

// AddTrips lets traffic end along each street, and as much begin there as would
// end if the street were as busy as the entries, for its importance. A flow thus
// forgets the border within a few trips' lengths, and tends to the street's own
// measure. The flows are left to be balanced.
func (r *Roads) AddTrips() {
	level := r.level()
	for i := range r.list {
		if street := &r.list[i]; street.hasFrontage() {
			street.link.SinkRatio = -math.Expm1(-street.length / tripLength)
			if street.original == i {
				street.link.SourceFlow = street.link.SinkRatio * level * street.importance
			}
		}
	}
}
