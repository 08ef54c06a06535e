package graphml

import (
	"cmp"
	"strings"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/model"
)

func graphAttributes(sc *scene.Scene) domain[*model.Network] {
	return domain[*model.Network]{"graph", []attribute[*model.Network]{
		{"crs", func(*model.Network) string { return cmp.Or(text.If(sc.Local, scene.LocalSystem), "epsg:4326") }},
		{"simplified", func(*model.Network) string { return boolean(true) }},
		{"created_with", func(*model.Network) string { return "osmnet" }},
		{"attribution", func(n *model.Network) string { return n.Provenance.Attribution }},
		{"cycle_s", func(n *model.Network) string { return text.Number(n.Cycle) }},
	}}
}

func nodeAttributes(sc *scene.Scene) domain[*scene.Node] {
	timed := sc.HasOffsets()
	return domain[*scene.Node]{"node", []attribute[*scene.Node]{
		{"x", func(n *scene.Node) string { return text.Degrees(sc.Coordinates(n.Point()).X()) }},
		{"y", func(n *scene.Node) string { return text.Degrees(sc.Coordinates(n.Point()).Y()) }},
		{"street_count", func(n *scene.Node) string { return text.Int(streetCount(sc, n)) }},
		{"highway", func(n *scene.Node) string { return text.If(n.Signal, "traffic_signals") }},
		{"signal", func(n *scene.Node) string { return boolean(n.Signal) }},
		{"boundary", func(n *scene.Node) string { return boolean(n.Boundary) }},
		{"offset", func(n *scene.Node) string { return text.If(timed && n.Signal, text.Number(n.Offset)) }},
		{"offset_s", func(n *scene.Node) string { return text.If(timed && n.Signal, text.Number(n.Offset*n.Cycle)) }},
		{"cycle_s", func(n *scene.Node) string {
			return text.If(n.Signal && n.Cycle != sc.Network.Cycle, text.Number(n.Cycle))
		}},
		{"node_ref", func(n *scene.Node) string { return guardPythonLiteral(n.Ref) }},
		{"signal_ref", func(n *scene.Node) string { return guardPythonLiteral(n.SignalRef) }},
	}}
}

func edgeAttributes(sc *scene.Scene) domain[*scene.Edge] {
	timed := sc.HasOffsets()
	return domain[*scene.Edge]{"edge", []attribute[*scene.Edge]{
		{"kind", func(e *scene.Edge) string { return string(e.Kind) }},
		{"link_id", func(e *scene.Edge) string { return text.Int(e.ID) }},
		{"osmid", func(e *scene.Edge) string { return ways(e.Ways) }},
		{"name", func(e *scene.Edge) string { return guardPythonLiteral(e.Name) }},
		{"highway", func(e *scene.Edge) string { return guardPythonLiteral(e.Class) }},
		{"junction", func(e *scene.Edge) string { return text.If(e.Roundabout, "roundabout") }},
		{"oneway", func(e *scene.Edge) string { return boolean(e.Twin == scene.None) }},
		{"link_lanes", func(e *scene.Edge) string { return text.If(e.Lanes > 0, text.Int(e.Lanes)) }},
		{"length", func(e *scene.Edge) string { return text.Number(e.Length) }},
		{"travel_time", func(e *scene.Edge) string { return text.Number(e.TravelTime) }},
		{"speed_kph", func(e *scene.Edge) string { return text.If(e.Speed() > 0, text.Round(e.Speed(), 1)) }},
		{"flow_vph", func(e *scene.Edge) string { return text.Number(e.Flow) }},
		{"green_split", func(e *scene.Edge) string { return text.If(e.Kind != scene.Exit, text.Number(e.GreenSplit)) }},
		{"queue_veh", func(e *scene.Edge) string { return text.If(timed, text.Number(e.Queue)) }},
		{"zero_offset_queue_veh", func(e *scene.Edge) string { return text.Number(e.ZeroQueue) }},
		{"geometry", func(e *scene.Edge) string { return text.WKT(sc.Line(e.Geometry)) }},
		{"existing_queue_veh", func(e *scene.Edge) string { return text.If(sc.HasExisting, text.Number(e.QueueBefore)) }},
		{"link_ref", func(e *scene.Edge) string { return guardPythonLiteral(e.Ref) }},
	}}
}

// streetCount counts the roads at a node, a two-way road once.
func streetCount(sc *scene.Scene, n *scene.Node) int {
	count := len(n.In)
	for _, i := range n.Out {
		if sc.Edges[i].Twin == scene.None {
			count++
		}
	}
	return count
}

// ways writes one id as it is, and any other number of them as a Python list.
func ways(ids []int64) string {
	if len(ids) == 1 {
		return text.Int(ids[0])
	}
	return "[" + text.Join(ids, ", ") + "]"
}

// guardPythonLiteral adds a space to text in brackets or braces, which OSMnx would
// otherwise evaluate as a Python literal.
func guardPythonLiteral(s string) string {
	if strings.HasPrefix(s, "[") && strings.HasSuffix(s, "]") || strings.HasPrefix(s, "{") && strings.HasSuffix(s, "}") {
		return s + " "
	}
	return s
}

func boolean(b bool) string {
	if b {
		return "True"
	}
	return "False"
}
