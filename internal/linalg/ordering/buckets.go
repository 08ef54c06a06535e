package ordering

const none = -1

// buckets is a priority queue of vertices with small keys. Of those with the
// least key, the one inserted last leaves first.
type buckets struct {
	head  []int32
	links []link
	// least is a lower bound on the keys.
	least int32
}

type link struct{ previous, next, key int32 }

func newBuckets(vertices, keys int) buckets {
	return buckets{head: filled(keys, none), links: make([]link, vertices)}
}

func (b *buckets) reset() {
	for key := range b.head {
		b.head[key] = none
	}
}

func (b *buckets) insert(v, key int32) {
	next := b.head[key]
	b.links[v] = link{previous: none, next: next, key: key}
	if next != none {
		b.links[next].previous = v
	}
	b.head[key] = v
	b.least = min(b.least, key)
}

func (b *buckets) remove(v int32) {
	l := b.links[v]
	if l.next != none {
		b.links[l.next].previous = l.previous
	}
	if l.previous != none {
		b.links[l.previous].next = l.next
	} else {
		b.head[l.key] = l.next
	}
}

// pop removes a vertex with the least key. The queue must not be empty.
func (b *buckets) pop() int32 {
	for b.head[b.least] == none {
		b.least++
	}
	v := b.head[b.least]
	b.remove(v)
	return v
}

func filled(n int, value int32) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = value
	}
	return s
}
