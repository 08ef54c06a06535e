package delay

import "github.com/osmnet/osmnet/internal/signal"

// A fork is a junction with no signal behind a lane, at which some traffic turns off.
type fork struct {
	// storage counts the lane's vehicles that fit up to there. Each one further
	// back traps so many more of the others.
	storage, others float64
}

// addForks follows the road that a lane's queue backs up along.
func (b *builder) addForks(l *lane, mainFeeder []*signal.Movement) {
	const mostOthers = 4 // More would find a way round.
	link := b.Groups[l.group].Link
	// mixed counts the vehicles on the road for each that is bound for the lane, and others those that share its lanes.
	mixed, others, storage := b.Network.Links[link].Flow/secondsPerHour/l.flow, 0.0, 0.0
	for range mostLinks {
		m := mainFeeder[link]
		if m == nil {
			return
		}
		storage += b.Network.Links[link].TravelTime * b.speedOf(link) / b.constants.Spacing * l.count / (1 + others)
		link, mixed = m.From, mixed/m.Ratio
		if more := min(mixed*min(1, l.count/float64(max(b.Network.Links[link].Lanes, 1)))-1, mostOthers) - others; more > 0 {
			l.forks, others = append(l.forks, fork{storage, more}), others+more
		}
	}
}

// trapped returns the mean number of vehicles bound elsewhere that stand in a
// lane's overflow, which is taken to lie anywhere between nothing and twice its mean.
func (l *lane) trapped(overflow float64) (vehicles float64) {
	for _, f := range l.forks {
		beyond := 2*overflow - f.storage
		if beyond <= 0 {
			break
		}
		vehicles += f.others * beyond * beyond / (4 * overflow)
	}
	return vehicles
}
