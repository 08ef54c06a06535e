package sumo

import (
	"cmp"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// A passage is a share of a stream that has made a movement under a signal.
type passage struct {
	movement model.MovementID
	// clock is the stream's time from its start to that stop line.
	share, clock float64
}

// addFeeds follows each stream from signal to signal.
func (b *builder) addFeeds(streams []stream) {
	feeds := make(map[[2]model.MovementID]*model.Feed)
	for _, s := range streams {
		var passed []passage
		clock := 0.0
		for i := 1; i < len(s.route); i++ {
			t := s.route[i-1].turnTo(s.route[i])
			clock += t.from.length()/t.from.limit(s.class) + s.dwell[t.from]
			here, unstopped := b.passages(t, s.class, clock)
			for k, from := range passed {
				for _, to := range here {
					key := [2]model.MovementID{from.movement, to.movement}
					if feeds[key] == nil {
						feeds[key] = &model.Feed{From: from.movement, To: to.movement}
					}
					flow := s.count * b.perHour * from.share * to.share
					feeds[key].Flow += flow
					feeds[key].TravelTime += flow * (clock - from.clock)
				}
				passed[k].share *= unstopped
			}
			passed = append(slices.DeleteFunc(passed, func(p passage) bool { return p.share < 1e-6 }), here...)
			clock += t.first(s.class).seconds
		}
	}
	for _, f := range feeds {
		if f.Flow > 0 {
			f.TravelTime = roundTo(f.TravelTime/f.Flow, 1e3)
			b.n.Feeds = append(b.n.Feeds, *f)
		}
	}
	slices.SortFunc(b.n.Feeds, func(a, b model.Feed) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
}

// passages returns the shares of a class that make a turn under a signal, and the share that meets none.
func (b *builder) passages(t *turn, class classes, clock float64) (passages []passage, unstopped float64) {
	if !slices.ContainsFunc(t.connections, func(c *connection) bool { return c.signal != "" }) {
		return nil, 1
	}
	all := b.on(t).of(class)
	for _, m := range b.movementsOf(t) {
		if share := m.carried.of(class) / all; m.signal == "" {
			unstopped += share
		} else if share > 0 {
			passages = append(passages, passage{m.id, share, clock})
		}
	}
	return passages, unstopped
}
