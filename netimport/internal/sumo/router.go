package sumo

import (
	"container/heap"
	"slices"
)

// minorPenalty is the seconds that SUMO's routers add for giving way.
const minorPenalty = 1.5

// A router finds the fastest ways through an empty network, by the costs of
// SUMO's own routers. It is Dijkstra's search over edges, which it resumes as
// long as the driver and the start stay the same.
type router struct {
	driver driver
	starts []*edge

	// visits is by the index of the edge, and valid where its search is the present one.
	visits   []visit
	search   int
	frontier frontier
}

// A driver is what a route depends on.
type driver struct {
	class                 classes
	maxSpeed, speedFactor float64
}

type visit struct {
	search    int
	seconds   float64
	before    *edge
	isSettled bool
}

// through returns a route past one edge of each waypoint, or nil if there is none.
func (r *router) through(waypoints [][]*edge, d driver) []*edge {
	if len(waypoints) == 0 {
		return nil
	}
	route := r.between(waypoints[0], waypoints[min(1, len(waypoints)-1)], d)
	for i := 2; i < len(waypoints) && route != nil; i++ {
		leg := r.between(route[len(route)-1:], waypoints[i], d)
		if leg == nil {
			return nil
		}
		route = append(route, leg[1:]...)
	}
	return route
}

func (r *router) between(starts, goals []*edge, d driver) []*edge {
	if d != r.driver || !slices.Equal(starts, r.starts) {
		r.driver, r.starts, r.frontier = d, slices.Clone(starts), r.frontier[:0]
		r.search++
		for _, start := range starts {
			r.reach(start, nil, 0)
		}
	}
	var best *edge
	for _, goal := range goals {
		if v := r.visits[goal.index]; v.search == r.search && v.isSettled && (best == nil || v.seconds < r.visits[best.index].seconds) {
			best = goal
		}
	}
	for best == nil && len(r.frontier) > 0 {
		if settled := r.settle(); slices.Contains(goals, settled) {
			best = settled
		}
	}
	var route []*edge
	for ; best != nil; best = r.visits[best.index].before {
		route = append(route, best)
	}
	slices.Reverse(route)
	return route
}

// settle goes on from the nearest edge of the frontier, and returns it.
func (r *router) settle() *edge {
	at := heap.Pop(&r.frontier).(arrival).edge
	v := &r.visits[at.index]
	if v.isSettled {
		return at
	}
	v.isSettled = true
	for _, t := range at.turns {
		if c := t.first(r.driver.class); c != nil {
			r.reach(t.to, at, v.seconds+r.driver.across(c))
		}
	}
	return at
}

// reach offers a way to the start of an edge.
func (r *router) reach(e, before *edge, seconds float64) {
	limit := e.limit(r.driver.class)
	if limit == 0 {
		return
	}
	seconds += e.length() / min(limit*r.driver.speedFactor, r.driver.maxSpeed)
	if v := &r.visits[e.index]; v.search != r.search || seconds < v.seconds {
		*v = visit{search: r.search, seconds: seconds, before: before}
		heap.Push(&r.frontier, arrival{e, seconds})
	}
}

func (d driver) across(c *connection) float64 {
	return max(c.seconds/d.speedFactor, c.length/d.maxSpeed) + minorPenalty*float64(c.waits)
}

type arrival struct {
	edge    *edge
	seconds float64
}

// A frontier is a heap, in which the edge's id breaks ties.
type frontier []arrival

func (f frontier) Len() int      { return len(f) }
func (f frontier) Swap(i, j int) { f[i], f[j] = f[j], f[i] }

func (f frontier) Less(i, j int) bool {
	return f[i].seconds < f[j].seconds || f[i].seconds == f[j].seconds && f[i].edge.id < f[j].edge.id
}

func (f *frontier) Push(a any) { *f = append(*f, a.(arrival)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
