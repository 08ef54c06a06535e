package source

import (
	"path/filepath"
	"strings"

	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// refuseHistory wraps a visitor. Only PBF has a flag for a history file, but in
// any format it has different versions of an element side by side. A deleted
// element alone could be an editor's doing, so it counts only in a .osh file.
func refuseHistory(path string, visit func(*element.Batch) error) func(*element.Batch) error {
	node := historyDetector{deletions: strings.Contains(filepath.Base(path)+".", ".osh.")}
	way, relation := node, node
	return func(b *element.Batch) error {
		for i := range b.Nodes {
			node.see(&b.Nodes[i].Meta)
		}
		for i := range b.Ways {
			way.see(&b.Ways[i].Meta)
		}
		for i := range b.Relations {
			relation.see(&b.Relations[i].Meta)
		}
		if node.history || way.history || relation.history {
			return element.ErrHistory
		}
		return visit(b)
	}
}

// A historyDetector looks for signs of history among elements of one kind.
type historyDetector struct {
	// deletions says that a deleted element is such a sign.
	deletions bool
	id        int64
	version   int32
	history   bool
}

func (w *historyDetector) see(next *element.Meta) {
	revised := next.ID == w.id && next.Version != w.version && min(next.Version, w.version) > 0
	if revised || (w.deletions && next.Deleted) {
		w.history = true
	}
	w.id, w.version = next.ID, next.Version
}
