package geom

import (
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"
)

// Simplify thins a line in the plane, in place, to within a tolerance. It takes
// a long line in pieces, since Douglas and Peucker's method is quadratic on a zigzag.
func Simplify(line orb.LineString, tolerance float64) orb.LineString {
	const piece = 256
	method := simplify.DouglasPeucker(tolerance)
	if len(line) <= piece {
		return method.LineString(line)
	}
	thin := line[:1]
	for start := 0; start < len(line)-1; start += piece - 1 {
		points := slices.Clone(line[start:min(start+piece, len(line))])
		thin = append(thin, method.LineString(points)[1:]...)
	}
	return thin
}
