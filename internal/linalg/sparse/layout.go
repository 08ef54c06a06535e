package sparse

import "slices"

// maxPanelWidth bounds the columns that are factorised as one dense block.
// Cutting wide supernodes lets threads share them, and saves storing most of
// their upper triangles.
const maxPanelWidth = 96

// A layout says where the values of a triangular factor are kept, and which
// depend on which. The factor is a list of panels, each a supernode or a slice
// of one, stored as a row-major block of len(Rows) by Width values.
type layout struct {
	graph  Graph
	omega  int
	panels []Supernode
	// owner is the panel of each column.
	owner []int32
	// Panel p has the values from offset[p] up to offset[p+1].
	offset []int
	// Panel p takes updates[updateStart[p]:updateStart[p+1]], by ascending source.
	updateStart []int32
	updates     []update
}

// An update is what a finished panel contributes to a later one. The source's
// Rows[from:to] are columns of the target, and Rows[from:] are rows of it.
type update struct{ source, from, to int32 }

func newLayout(s *Symbolic) *layout {
	l := &layout{graph: s.graph, omega: s.Omega, panels: cutPanels(s.Supernodes)}
	l.owner = owners(l.panels, s.graph.Size())
	l.offset = make([]int, len(l.panels)+1)
	for p := range l.panels {
		panel := &l.panels[p]
		l.offset[p+1] = l.offset[p] + len(panel.Rows)*int(panel.Width)
		if int(panel.Width) < len(panel.Rows) {
			panel.Parent = l.owner[panel.Rows[panel.Width]]
		}
	}

	l.updateStart = make([]int32, len(l.panels)+1)
	l.eachUpdate(func(target int32, _ update) { l.updateStart[target+1]++ })
	accumulate(l.updateStart)
	l.updates = make([]update, l.updateStart[len(l.panels)])
	next := slices.Clone(l.updateStart)
	l.eachUpdate(func(target int32, u update) {
		l.updates[next[target]] = u
		next[target]++
	})
	return l
}

// cutPanels cuts supernodes into panels, whose parents are yet to be set.
func cutPanels(nodes []Supernode) []Supernode {
	count := 0
	for _, node := range nodes {
		count += int(node.Width+maxPanelWidth-1) / maxPanelWidth
	}
	panels := make([]Supernode, 0, count)
	for _, node := range nodes {
		for j := int32(0); j < node.Width; j += maxPanelWidth {
			width := min(maxPanelWidth, node.Width-j)
			panels = append(panels, Supernode{First: node.First + j, Width: width, Parent: None, Rows: node.Rows[j:]})
		}
	}
	return panels
}

func (l *layout) eachUpdate(visit func(target int32, u update)) {
	for source, panel := range l.panels {
		end := int32(len(panel.Rows))
		for from, to := panel.Width, panel.Width; from < end; from = to {
			target := l.owner[panel.Rows[from]]
			for to < end && l.owner[panel.Rows[to]] == target {
				to++
			}
			visit(target, update{int32(source), from, to})
		}
	}
}

func (l *layout) updatesOf(p int32) []update {
	return l.updates[l.updateStart[p]:l.updateStart[p+1]]
}

// valueCount returns the number of values in a factor.
func (l *layout) valueCount() int { return l.offset[len(l.panels)] }

// block returns panel p's share of a factor's values.
func block[T scalar](l *layout, values []T, p int32) []T {
	return values[l.offset[p]:l.offset[p+1]]
}
