package streets

import "github.com/osmnet/osmnet/internal/geom"

// DrivesOnLeft reports whether the map shows left-hand traffic. Every piece of
// a roundabout has a vote, by the way it bends, and so has every place where a
// road divides into carriageways. A tie means right-hand traffic.
func (m *Map) DrivesOnLeft() bool {
	left := 0
	vote := func(clockwise float64) {
		switch {
		case clockwise > 0:
			left++
		case clockwise < 0:
			left--
		}
	}
	for node := range m.Nodes {
		if in, out, ok := m.Fork(node); ok {
			vote(geom.Turn(m.Start[out], m.End[in]+180))
		}
		for _, in := range m.In(node) {
			for _, out := range m.Out(node) {
				if m.Last(in).Roundabout && m.First(out).Roundabout && m.IsOneWay(in) {
					vote(geom.Turn(m.End[in], m.Start[out]))
				}
			}
		}
	}
	return left > 0
}
