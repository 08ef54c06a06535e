package osmimport

import "github.com/osmnet/osmnet/osmimport/internal/roadtags"

// Arrows is the set of arrows that are painted on a lane. An unmarked lane has none.
type Arrows uint8

// The arrows. A sharp turn has that of a plain one.
const (
	ArrowLeft        = Arrows(roadtags.Left)
	ArrowSlightLeft  = Arrows(roadtags.SlightLeft)
	ArrowThrough     = Arrows(roadtags.Through)
	ArrowSlightRight = Arrows(roadtags.SlightRight)
	ArrowRight       = Arrows(roadtags.Right)
	ArrowReverse     = Arrows(roadtags.Reverse)
)

// Markings holds the arrows of the lanes that cars may use. It is empty where
// the map gives none, and a string only so that spans can be compared.
type Markings string

// Lanes returns the arrows of each lane, from the driver's left. There may be
// more than [Span.LanesForCars], if the map does not say which are reserved.
func (m Markings) Lanes() []Arrows { return []Arrows(m) }

// LanesForCars returns the lanes that are not reserved for buses or bicycles,
// or zero where the map does not say.
func (s *Span) LanesForCars() int {
	if s.CarLanes > 0 {
		return int(s.CarLanes)
	}
	return s.Lanes
}
