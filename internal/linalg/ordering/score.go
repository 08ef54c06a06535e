package ordering

import "math"

// A scoreFunc ranks a variable as the next pivot, the least first. The variable
// stands for weight vertices and has degree neighbours, of which joined are known
// to form a clique. A score lies between 0 and scoreRange times the degree.
type scoreFunc func(degree, joined, weight int32) int32

const scoreRange = 4

func byDegree(degree, _, _ int32) int32 { return degree }

// byMeanFill is the fill for each vertex eliminated, after Rothberg and Eisenstat.
// It does best on regular grids.
func byMeanFill(degree, joined, weight int32) int32 {
	return fillScore(degree, joined, float64(weight))
}

// byFill lies between the plain fill and the mean, and on road networks does
// better than either.
func byFill(degree, joined, weight int32) int32 {
	return fillScore(degree, joined, math.Sqrt(float64(weight)))
}

// fillScore grows with the edges that a pivot may add, divided by share. The
// square root keeps the order and brings it into range.
func fillScore(degree, joined int32, share float64) int32 {
	twiceFill := float64(degree-joined) * float64(max(0, degree+joined-1))
	return int32(scoreRange * math.Sqrt(twiceFill/share))
}
