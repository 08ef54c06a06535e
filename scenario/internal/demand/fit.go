package demand

import (
	"cmp"
	"context"
	"slices"

	"github.com/osmnet/osmnet/internal/machine/parallel"
)

// mostFolds bounds the fits that cross-validation makes.
const mostFolds = 10

// A Count is the vehicles an hour on the roads of a match.
type Count struct {
	Match
	Flow float64
}

// Known lists the links whose entry flows, and those whose turn ratios, were measured and must stand.
type Known struct{ Flows, Turns []int }

// Fit changes the entries, turns, sinks and sources of a balanced network so
// that it meets the counts, and leaves its flows to be balanced again.
//
// It returns what a fit without the count's site predicts for each count, or nil
// if all are of one site. A site is both directions of a stretch of street.
func (r *Roads) Fit(ctx context.Context, counts []Count, known Known) (heldOut []float64, err error) {
	e := newEstimator(r)
	keepsFlow, keepsTurns := r.mark(known.Flows), r.mark(known.Turns)
	var entries []Count
	for _, link := range known.Flows {
		if flow := e.defaults[link]; flow >= fewest && r.list[link].original == link {
			entries = append(entries, Count{Match{Roads: []int{link}}, flow})
		}
	}
	foldOf, folds := r.divide(counts)
	heldOut, errs := make([]float64, len(counts)), make([]error, folds+1)
	var whole *traffic
	// The last fit holds nothing out.
	parallel.For(0, folds+1, func(_, fold int) {
		used := slices.Clone(entries)
		for i, c := range counts {
			if foldOf[i] != fold {
				used = append(used, c)
			}
		}
		var t *traffic
		if t, errs[fold] = e.fit(ctx, average(used), keepsTurns); errs[fold] != nil {
			return
		}
		for i, c := range counts {
			if foldOf[i] == fold {
				heldOut[i] = t.counted(c.Roads)
			}
		}
		if fold == folds {
			whole = t
		}
	})
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	if whole.apply(keepsFlow); folds == 1 {
		return nil, nil
	}
	return heldOut, nil
}

func (e *estimator) fit(ctx context.Context, counts []Count, keepsTurns []bool) (*traffic, error) {
	factors, err := e.estimate(ctx, counts)
	if err != nil {
		return nil, err
	}
	t := newTraffic(e, factors, keepsTurns)
	return t, t.reconcile(ctx, counts)
}

func (r *Roads) mark(roads []int) []bool {
	marked := make([]bool, len(r.list))
	for _, road := range roads {
		marked[road] = true
	}
	return marked
}

// divide deals the sites out to folds, in an order that does not depend on that of the counts.
func (r *Roads) divide(counts []Count) (foldOf []int, folds int) {
	// Roads that share a count form a tree, whose root is the lowest of them.
	parent := map[int]int{}
	root := func(road int) int {
		for up, ok := parent[road]; ok; up, ok = parent[road] {
			road = up
		}
		return road
	}
	for _, c := range counts {
		if a, b := root(c.street[0]), root(c.street[len(c.street)-1]); a != b {
			parent[max(a, b)] = min(a, b)
		}
	}
	foldOf = make([]int, len(counts))
	for i, c := range counts {
		foldOf[i] = root(c.street[0])
	}
	sites := slices.Compact(slices.Sorted(slices.Values(foldOf)))
	for i, site := range foldOf {
		rank, _ := slices.BinarySearch(sites, site)
		foldOf[i] = rank % mostFolds
	}
	return foldOf, min(len(sites), mostFolds)
}

// average sorts the counts, and puts their mean in the place of those of the same roads.
func average(counts []Count) (means []Count) {
	slices.SortFunc(counts, func(a, b Count) int { return cmp.Or(slices.Compare(a.Roads, b.Roads), cmp.Compare(a.Flow, b.Flow)) })
	var repeats float64
	for i, c := range counts {
		if i == 0 || !slices.Equal(c.Roads, counts[i-1].Roads) {
			means, repeats = append(means, c), 0
		}
		repeats++
		mean := &means[len(means)-1].Flow
		*mean += (c.Flow - *mean) / repeats
	}
	return means
}
