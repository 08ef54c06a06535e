package sweep

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/osmnet/osmnet/internal/format/survey"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// networks builds the networks of a run. Each map is read once, each area cut
// once, and each network built once for all its methods and seeds.
type networks struct {
	maps   shared[mapKey, *osmimport.Map]
	graphs shared[graphKey, *osmimport.Graph]
	built  shared[networkKey, builtNetwork]
	// needed holds the part of each file to read.
	needed map[mapKey]osmimport.Region
	// reading admits one reader, whose memory is large and in no budget.
	reading sync.Mutex
}

type mapKey struct {
	file, roads string
	// graph or network is that of a case that brings its own.
	graph   *osmimport.Graph
	network *model.Network
	// place is that of a case that names one, since only reading the file finds it.
	place osmimport.Place
}

type graphKey struct {
	mapKey
	area osmimport.Region
}

type networkKey struct {
	graphKey
	options string
}

type builtNetwork struct {
	network  *model.Network
	box      osmimport.Box
	summary  *scenario.Summary
	baseline func() (baseline, error)
}

func newBuiltNetwork(n *model.Network, box osmimport.Box, summary *scenario.Summary) builtNetwork {
	return builtNetwork{n, box, summary, sync.OnceValues(func() (baseline, error) { return newBaseline(n) })}
}

func keyOf(row *Row) networkKey {
	place, _ := row.Area.(osmimport.Place)
	file := mapKey{row.File, strings.Join(row.Roads, ","), row.Graph, row.Network, place}
	return networkKey{graphKey{file, row.Area}, describeScenario(&row.Scenario)}
}

func newNetworks(queue []*Row) *networks {
	n := &networks{needed: map[mapKey]osmimport.Region{}}
	for _, row := range queue {
		key := keyOf(row)
		n.maps.expect(key.mapKey)
		n.graphs.expect(key.graphKey)
		n.built.expect(key)
		if area, ok := n.needed[key.mapKey]; ok {
			n.needed[key.mapKey] = enclose(area, row.Area)
		} else {
			n.needed[key.mapKey] = row.Area
		}
	}
	return n
}

// enclose returns a region that holds two others, which is the whole map
// unless one is known to hold the other.
func enclose(a, b osmimport.Region) osmimport.Region {
	if a == b {
		return a
	}
	x, isX := a.(osmimport.Around)
	y, isY := b.(osmimport.Around)
	if isX && isY && x.Center == y.Center && x.Aspect == y.Aspect {
		x.Intersections = max(x.Intersections, y.Intersections)
		return x
	}
	return nil
}

func (n *networks) done(row *Row) {
	key := keyOf(row)
	n.maps.done(key.mapKey)
	n.graphs.done(key.graphKey)
	n.built.done(key)
}

func (n *networks) get(ctx context.Context, row *Row) (builtNetwork, error) {
	key := keyOf(row)
	return n.built.get(key, func() (builtNetwork, error) {
		if row.Network != nil {
			box, summary := describeNetwork(row.Network)
			return newBuiltNetwork(row.Network, box, summary), row.Network.Validate()
		}
		graph, err := n.graphs.get(key.graphKey, func() (*osmimport.Graph, error) { return n.cut(ctx, key.mapKey, row) })
		if err != nil {
			return builtNetwork{}, err
		}
		return build(ctx, graph, row.Scenario)
	})
}

func build(ctx context.Context, g *osmimport.Graph, o scenario.Options) (builtNetwork, error) {
	network, summary, err := scenario.Build(ctx, g, o)
	if err != nil {
		return builtNetwork{}, err
	}
	summary.Warnings = append(summary.Warnings, survey.TypedOver(o.Measured.Shown, network, func() (*model.Network, error) {
		o.Measured = scenario.Measured{}
		plain, _, err := scenario.Build(ctx, g, o)
		return plain, err
	})...)
	return newBuiltNetwork(network, g.Box, summary), nil
}

func (n *networks) cut(ctx context.Context, key mapKey, row *Row) (*osmimport.Graph, error) {
	if row.Graph != nil {
		return row.Graph, nil
	}
	roads, err := n.maps.get(key, func() (*osmimport.Map, error) {
		n.reading.Lock()
		defer n.reading.Unlock()
		return osmimport.Read(ctx, []string{row.File}, osmimport.Options{Region: n.needed[key], Roads: row.Roads})
	})
	if err != nil {
		// A file may be unreadable for the moment only, as on a network share.
		return nil, transientError{err}
	}
	graph, err := roads.Graph(row.Area)
	if err == nil && sourceHash(graph) != row.mapHash {
		return nil, transientError{errors.New(row.File + " changed while the sweep ran; run the command again")}
	}
	return graph, err
}

// describeScenario returns text that differs whenever the options do.
func describeScenario(o *scenario.Options) string {
	// Options that have no JSON, for a NaN among them, build no network either.
	text, err := json.Marshal(o, jsontext.AllowInvalidUTF8(true))
	return fmt.Sprint(string(text), err)
}
