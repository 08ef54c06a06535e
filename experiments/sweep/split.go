package sweep

import (
	"cmp"
	"slices"
)

// Split cuts cases into count shards, which must be 1 or more. Cases are dealt
// like cards, sorted by what their cost depends on, so that all shards take
// about as long. Within a shard they keep their order.
func Split(cases []Case, count int) [][]Case {
	order := make([]int, len(cases))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		a, b := &cases[i], &cases[j]
		return cmp.Or(cmp.Compare(a.optimization(), b.optimization()), cmp.Compare(a.Settings.Method, b.Settings.Method), cmp.Compare(a.size(), b.size()))
	})
	shardOf := make([]int, len(cases))
	for place, i := range order {
		shardOf[i] = place % count
	}
	shards := make([][]Case, count)
	for i, shard := range shardOf {
		shards[shard] = append(shards[shard], cases[i])
	}
	return shards
}
