package timing

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/geom"
)

const (
	// opposedAngle is the least angle between approaches that face each other.
	opposedAngle = 135
	// yieldAngle is the least turn across oncoming traffic that gives way to it.
	yieldAngle = 30
	// armLength is how many metres out from a junction its arms are read.
	armLength = 20
)

// An Approach is a road up to a stop line.
type Approach struct {
	Geometry orb.LineString
	// Exits indexes the ways out that its traffic takes.
	Exits []int
	// Slip marks a slip lane, whose bearing says nothing of what it crosses.
	Slip bool
}

// A Junction is the shape of an intersection with a signal.
type Junction struct {
	Centre      orb.Point
	Approaches  []Approach
	Exits       []orb.LineString
	DriveOnLeft bool
}

// An arm is the end of a road at a junction.
type arm struct {
	// heading is the bearing of travel along it.
	heading float64
	// angle places it on a circle around the junction.
	angle float64
}

// A shape is a junction reduced to its arms.
type shape struct {
	*Junction
	in, out []arm
}

func (j *Junction) shape() shape {
	s := shape{Junction: j}
	for _, a := range j.Approaches {
		outward := slices.Clone(a.Geometry)
		slices.Reverse(outward)
		in := j.arm(outward)
		in.heading += 180
		s.in = append(s.in, in)
	}
	// On a two-way road, right-hand traffic leaves clockwise of where it arrives.
	nudge := 1e-6
	if j.DriveOnLeft {
		nudge = -nudge
	}
	for _, exit := range j.Exits {
		out := j.arm(exit)
		out.angle += nudge
		s.out = append(s.out, out)
	}
	return s
}

// arm reads a road a little way out, past the kinks around traffic islands.
func (j *Junction) arm(outward orb.LineString) arm {
	if len(outward) == 0 {
		return arm{}
	}
	point := geom.Along(outward, armLength)
	return arm{heading: geom.Bearing(outward[0], point), angle: geom.Bearing(j.Centre, point)}
}

// conflicts returns, for each pair of approaches, whether they need different phases.
func (j *Junction) conflicts() [][]bool {
	s := j.shape()
	table := make([][]bool, len(j.Approaches))
	for a := range table {
		table[a] = make([]bool, len(j.Approaches))
		for b := range a {
			table[a][b] = s.conflict(a, b)
			table[b][a] = table[a][b]
		}
	}
	return table
}

// conflict takes each movement as a chord of the circle: two conflict if they
// cross or end at the same place. Between opposed approaches, a turn across the
// other's traffic gives way instead.
func (s shape) conflict(a, b int) bool {
	if len(s.Approaches[a].Geometry) == 0 || len(s.Approaches[b].Geometry) == 0 {
		return false // An entry at a dead end has no road to cross.
	}
	bend := geom.Bend(s.in[a].heading, s.in[b].heading)
	opposed := bend >= opposedAngle
	if !opposed && bend > 180-opposedAngle && !s.Approaches[a].Slip && !s.Approaches[b].Slip {
		return true // Streets that cross never share a green, even where bans keep their traffic apart.
	}
	for _, x := range s.Approaches[a].Exits {
		for _, y := range s.Approaches[b].Exits {
			meet := x == y || separates(s.in[a], s.out[x], s.in[b], s.out[y])
			if meet && (!opposed || !s.mayYield(a, x, b, y)) {
				return true
			}
		}
	}
	return false
}

// mayYield reports whether one of two opposed movements can wait for gaps in
// the other. A bay that serves nothing but such a turn gets a phase of its own.
func (s shape) mayYield(a, x, b, y int) bool {
	isBay := func(approach int) bool {
		return !slices.ContainsFunc(s.Approaches[approach].Exits, func(exit int) bool { return !s.turnsAcross(approach, exit) })
	}
	first, second := s.turnsAcross(a, x), s.turnsAcross(b, y)
	return first && second || first && !isBay(a) || second && !isBay(b)
}

// turnsAcross reports whether a movement turns across oncoming traffic.
func (s shape) turnsAcross(approach, exit int) bool {
	angle := geom.Turn(s.in[approach].heading, s.out[exit].heading)
	if !s.DriveOnLeft {
		angle = -angle
	}
	return angle >= yieldAngle || math.Abs(angle) > 180-yieldAngle
}

// separates reports whether the chord from a to b has c and d on different sides.
func separates(a, b, c, d arm) bool {
	between := func(x arm) bool { return min(a.angle, b.angle) < x.angle && x.angle < max(a.angle, b.angle) }
	return between(c) != between(d)
}
