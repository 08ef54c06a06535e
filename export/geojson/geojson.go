package geojson

import (
	"bufio"
	"fmt"
	"io"
	"iter"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/model"
)

type feature struct {
	Type       string     `json:"type"`
	Properties properties `json:"properties"`
	Geometry   geometry   `json:"geometry"`
}

// properties has no "id": GDAL would take that for a key of the whole layer,
// and links and intersections count apart.
type properties struct {
	Kind string `json:"kind"`
	Name string `json:"name,omitempty"`
	Ref  string `json:"ref,omitempty"`

	NodeID        *model.IntersectionID `json:"node_id,omitzero"`
	Signal        *bool                 `json:"signal,omitzero"`
	SignalRef     string                `json:"signal_ref,omitempty"`
	Cycle         float64               `json:"cycle_s,omitzero"`
	Offset        *float64              `json:"offset,omitzero"`
	OffsetSeconds *float64              `json:"offset_s,omitzero"`

	LinkID        *model.LinkID         `json:"link_id,omitzero"`
	From          *model.IntersectionID `json:"from,omitzero"`
	To            *model.IntersectionID `json:"to,omitzero"`
	Class         string                `json:"class,omitempty"`
	Lanes         int                   `json:"lanes,omitzero"`
	Ways          string                `json:"osm_ways,omitempty"`
	Length        *float64              `json:"length_m,omitzero"`
	TravelTime    *float64              `json:"travel_time_s,omitzero"`
	Flow          *float64              `json:"flow_vph,omitzero"`
	GreenSplit    *float64              `json:"green_split,omitzero"`
	Queue         *float64              `json:"queue_veh,omitzero"`
	ZeroQueue     *float64              `json:"zero_offset_queue_veh,omitzero"`
	ExistingQueue *float64              `json:"existing_queue_veh,omitzero"`

	Reason string `json:"reason,omitempty"`
}

// Write writes the feature collection, a feature a line. The solution may be nil.
func Write(w io.Writer, n *model.Network, s *model.Solution) error {
	sc, err := scene.New(n, s)
	if err != nil {
		return err
	}
	anyText := jsontext.AllowInvalidUTF8(true)
	attribution, err := json.Marshal(n.Provenance.Attribution, anyText)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	// GDAL reads this member, from the GeoJSON of 2008. Without it, it takes positions for degrees.
	system := text.If(sc.Local, fmt.Sprintf(`"crs":{"type":"name","properties":{"name":%q}},`, scene.LocalSystem))
	fmt.Fprintf(out, `{"type":"FeatureCollection",%s"attribution":%s,"cycle_s":%g,"features":[`, system, attribution, sc.Network.Cycle)
	separator := "\n"
	for p, g := range features(sc) {
		line, err := json.Marshal(feature{"Feature", p, g}, anyText)
		if err != nil {
			return err
		}
		out.WriteString(separator)
		out.Write(line)
		separator = ",\n"
	}
	out.WriteString("\n]}\n")
	return out.Flush()
}

func features(sc *scene.Scene) iter.Seq2[properties, geometry] {
	return func(yield func(properties, geometry) bool) {
		for i := range sc.Network.Intersections {
			if node := &sc.Nodes[i]; !yield(nodeProperties(sc, node), point(sc.Coordinates(node.Point()))) {
				return
			}
		}
		for i := range sc.Edges {
			if e := &sc.Edges[i]; !yield(edgeProperties(sc, e), line(sc, e.Geometry)) {
				return
			}
		}
		for _, d := range sc.Network.Dropped {
			if len(d.Geometry) > 0 && !yield(properties{Kind: "dropped", Reason: d.Reason}, line(sc, d.Geometry)) {
				return
			}
		}
	}
}

func nodeProperties(sc *scene.Scene, node *scene.Node) properties {
	p := properties{Kind: "intersection", Name: sc.NodeName(node), Ref: node.Ref, SignalRef: node.SignalRef, NodeID: &node.ID, Signal: &node.Signal}
	if node.Signal && node.Cycle != sc.Network.Cycle {
		p.Cycle = node.Cycle
	}
	if node.Signal && sc.HasOffsets() {
		p.Offset, p.OffsetSeconds = &node.Offset, new(node.Offset*node.Cycle)
	}
	return p
}

func edgeProperties(sc *scene.Scene, e *scene.Edge) properties {
	p := properties{
		Kind: string(e.Kind), Name: e.Name, Ref: e.Ref, Class: e.Class, Lanes: e.Lanes, Ways: text.Join(e.Ways, " "),
		Length: &e.Length, TravelTime: &e.TravelTime, Flow: &e.Flow,
	}
	if e.Kind != scene.Entry {
		p.From = &sc.Nodes[e.From].ID
	}
	if e.Kind == scene.Exit {
		return p
	}
	p.LinkID, p.To, p.GreenSplit, p.ZeroQueue = &e.ID, &sc.Nodes[e.To].ID, &e.GreenSplit, &e.ZeroQueue
	if sc.HasOffsets() {
		p.Queue = &e.Queue
	}
	if sc.HasExisting {
		p.ExistingQueue = &e.QueueBefore
	}
	return p
}
