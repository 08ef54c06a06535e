package signal

import (
	"math"

	"github.com/osmnet/osmnet/model"
)

// The change between two derived phases, in seconds. It shrinks in proportion
// where the cycle is under shortCycle, so that some green is always left.
const (
	yellow     = 3.0
	allRed     = 2.0
	shortCycle = 20.0
)

// twoPhases divides the cycle into equal halves, as the model's sinusoids do,
// and gives each approach to the half whose green is centred nearer to its
// split. The first phase is that of the first approach; if no approach is left
// for the second, it serves pedestrians.
func twoPhases(approaches []*model.Link, cycle float64) (phases []model.Phase, start float64) {
	shrink := min(1, cycle/shortCycle)
	half := model.Phase{Yellow: yellow * shrink, AllRed: allRed * shrink}
	half.Green = cycle/2 - half.Yellow - half.AllRed
	phases = []model.Phase{half, half}

	middle := bestMiddle(approaches)
	isFar := func(l *model.Link) bool { return math.Abs(math.Remainder(l.GreenSplit-middle, 1)) > 0.25 }
	if len(approaches) > 0 && isFar(approaches[0]) {
		middle += 0.5
	}
	for _, link := range approaches {
		phase := &phases[0]
		if isFar(link) {
			phase = &phases[1]
		}
		phase.Links = append(phase.Links, link.ID)
	}
	return phases, Wrap(middle*cycle-half.Green/2, cycle)
}

// bestMiddle returns the m, in cycles, for which greens centred on m and m+½
// are nearest to the splits, in squares weighted by flow. That is a mean on a
// circle of length ½, and so the plain mean after one of the possible cuts.
func bestMiddle(approaches []*model.Link) float64 {
	best, least := 0.0, math.Inf(1)
	for _, cut := range approaches {
		var total, sum, squares float64
		for _, link := range approaches {
			past := Wrap(link.GreenSplit-cut.GreenSplit, 0.5)
			total += weight(link)
			sum += weight(link) * past
			squares += weight(link) * past * past
		}
		if spread := squares - sum*sum/total; spread < least {
			best, least = cut.GreenSplit+sum/total, spread
		}
	}
	return best
}

// weight is the flow of a link, kept above zero so that empty links have a mean too.
func weight(l *model.Link) float64 { return max(l.Flow, 1e-6) }
