package ordering

import "slices"

// mergeTwins merges the clique's variables that have the same lists.
func (q *quotientGraph) mergeTwins(clique []int32) {
	for _, member := range clique {
		if q.nodes[member].weight == 0 {
			continue
		}
		head := &q.hashHead[q.nodes[member].outside]
		for v := *head; v != none && q.sameHash[v] != none; v = q.sameHash[v] {
			if q.nodes[v].weight > 0 {
				q.absorbTwins(v)
			}
		}
		*head = none
	}
}

// absorbTwins merges into v its twins further along its hash chain.
func (q *quotientGraph) absorbTwins(v int32) {
	for _, u := range q.list(v) {
		q.listed[u] = true
	}
	unlisted := func(u int32) bool { return !q.listed[u] }
	variable := &q.nodes[v]
	for u := q.sameHash[v]; u != none; u = q.sameHash[u] {
		twin := &q.nodes[u]
		if twin.weight > 0 && twin.stage == variable.stage && twin.length == variable.length && !slices.ContainsFunc(q.list(u), unlisted) {
			variable.weight += twin.weight
			twin.weight = 0
			q.merged[v], q.merged[u] = q.merged[u], q.merged[v]
		}
	}
	for _, u := range q.list(v) {
		q.listed[u] = false
	}
}
