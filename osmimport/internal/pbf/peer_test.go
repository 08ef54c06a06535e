package pbf

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/paulmach/osm"
	"github.com/paulmach/osm/osmpbf"

	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/osmimport/internal/element"
)

func TestAgreesWithOsmpbfOnRealExtracts(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "osm"), "*.osm.pbf"))
	if len(paths) == 0 {
		t.Fatal("there are no extracts")
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		peer := osmpbf.New(t.Context(), bytes.NewReader(data), 1)
		request := element.Request{Kinds: element.All, Visit: func(b *element.Batch) error { return compareBatch(b, peer) }}
		if _, err := new(Decoder).Scan(t.Context(), bytes.NewReader(data), request); err != nil {
			t.Errorf("%s: %v", path, err)
		} else if peer.Scan() || peer.Err() != nil {
			t.Errorf("%s: osmpbf goes on to %v, with error %v", path, peer.Object(), peer.Err())
		}
		_ = peer.Close()
	}
}

func compareBatch(b *element.Batch, peer *osmpbf.Scanner) error {
	next := func() osm.Object {
		peer.Scan()
		return peer.Object()
	}
	sameMeta := func(m element.Meta, id int64, version int, tags osm.Tags) bool {
		return m.ID == id && int(m.Version) == version && slices.Equal(m.Tags, tags)
	}
	for _, n := range b.Nodes {
		p, ok := next().(*osm.Node)
		if !ok || !sameMeta(n.Meta, int64(p.ID), p.Version, p.Tags) {
			return fmt.Errorf("got %v, want %v", n, peer.Object())
		}
		if c, _ := element.FromDegrees(p.Lon, p.Lat); c != n.Coord {
			return fmt.Errorf("node %d is at %v, want %v", n.ID, n.Coord, c)
		}
	}
	for _, w := range b.Ways {
		p, ok := next().(*osm.Way)
		if !ok || !sameMeta(w.Meta, int64(p.ID), p.Version, p.Tags) ||
			!slices.EqualFunc(w.Refs, p.Nodes, func(ref int64, n osm.WayNode) bool { return ref == int64(n.ID) }) {
			return fmt.Errorf("got %v, want %v", w, peer.Object())
		}
	}
	for _, r := range b.Relations {
		p, ok := next().(*osm.Relation)
		if !ok || !sameMeta(r.Meta, int64(p.ID), p.Version, p.Tags) ||
			!slices.EqualFunc(r.Members, p.Members, func(a element.Member, b osm.Member) bool {
				return a == element.Member{Type: b.Type, Ref: b.Ref, Role: b.Role}
			}) {
			return fmt.Errorf("got %v, want %v", r, peer.Object())
		}
	}
	return nil
}
