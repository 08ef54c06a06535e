package gmns

import (
	"cmp"
	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/model"
	"slices"
)

// maxSpeed is the schema's limit on free_speed.
const maxSpeed = 200

func (d source) configTable() table {
	type provenance = model.Provenance
	return newTable("config", []provenance{d.Network.Provenance}, []column[provenance]{
		{"dataset_name", always[provenance]("osmnet")},
		{"short_length", always[provenance]("meter")},
		{"long_length", always[provenance]("kilometer")},
		{"speed", always[provenance]("kph")},
		{"crs", always[provenance](cmp.Or(text.If(d.Local, scene.LocalSystem), "EPSG:4326"))},
		{"geometry_field_format", always[provenance]("WKT")},
		{"currency", nil},
		{"version_number", always[provenance]("0.96")},
		{"id_type", always[provenance]("integer")},
		{"attribution", func(p provenance) string { return text.Cell(p.Attribution) }},
	})
}

func (d source) nodeTable() table {
	type node = row[scene.Node]
	return newTable("node", rowsOf(d.Nodes), []column[node]{
		{"node_id", func(n node) string { return id(n.at) }},
		{"name", func(n node) string { return text.Cell(d.NodeName(n.of)) }},
		{"x_coord", func(n node) string { return text.Degrees(d.Coordinates(n.of.Point()).X()) }},
		{"y_coord", func(n node) string { return text.Degrees(d.Coordinates(n.of.Point()).Y()) }},
		{"z_coord", nil},
		{"node_type", func(n node) string { return cmp.Or(text.If(n.of.Boundary, "external"), "intersection") }},
		{"ctrl_type", d.nodeControl},
		{"zone_id", nil},
		{"parent_node_id", nil},
		{"osmnet_id", func(n node) string { return text.If(!n.of.Boundary, text.Int(n.of.ID)) }},
		{"ref", func(n node) string { return text.Cell(n.of.Ref) }},
	})
}

// nodeControl returns the strictest control of a node's movements.
func (d source) nodeControl(n row[scene.Node]) string {
	if n.of.Boundary {
		return ""
	}
	movements := d.layout.AllMovements(d.layout.Approaches(n.at)...)
	has := func(control model.Control) bool {
		return slices.ContainsFunc(movements, func(m int) bool { return d.layout.Movements[m].Control == control })
	}
	switch {
	case n.of.Signal || has(model.Signal):
		return "signal"
	case d.layout.IsAllWayStop(n.at):
		return "4_stop"
	case has(model.Stop):
		return "stop"
	case has(model.GiveWay):
		return "yield"
	}
	return "none"
}

// lanes returns the number of an edge's lanes, pockets aside, and what each lane
// at its end discharges in an hour.
func (d source) lanes(e row[scene.Edge]) (count int, capacity float64) {
	if e.of.Kind == scene.Exit {
		return max(e.of.Lanes, 1), d.Network.Traffic.OrDefaults().SaturationFlow
	}
	for _, pocket := range d.layout.Pockets(e.at) {
		if pocket == 0 {
			count++
		}
	}
	var flow, lanes float64
	first, end := d.layout.GroupsOf(e.at)
	for _, g := range d.layout.Groups[first:end] {
		flow, lanes = flow+g.SaturationFlow, lanes+float64(len(g.Lanes))
	}
	return count, flow / lanes
}

func (d source) linkTable() table {
	type link = row[scene.Edge]
	return newTable("link", rowsOf(d.Edges), []column[link]{
		{"link_id", func(e link) string { return id(e.at) }},
		{"name", func(e link) string { return text.Cell(e.of.Name) }},
		{"from_node_id", func(e link) string { return id(e.of.From) }},
		{"to_node_id", func(e link) string { return id(e.of.To) }},
		{"directed", always[link]("true")},
		{"geometry_id", nil},
		{"geometry", func(e link) string { return text.WKT(d.Line(e.of.Geometry)) }},
		{"parent_link_id", nil},
		{"dir_flag", always[link]("1")},
		{"length", func(e link) string { return text.Round(e.of.Length/1000, 6) }},
		{"grade", nil},
		{"facility_type", func(e link) string { return text.Cell(e.of.Class) }},
		{"capacity", func(e link) string {
			_, capacity := d.lanes(e)
			return text.Round(capacity, 0)
		}},
		{"free_speed", func(e link) string {
			speed := e.of.Speed()
			return text.If(0 < speed && speed <= maxSpeed, text.Round(speed, 2))
		}},
		{"lanes", func(e link) string {
			count, _ := d.lanes(e)
			return text.Int(count)
		}},
		{"bike_facility", nil},
		{"ped_facility", nil},
		{"parking", nil},
		{"allowed_uses", nil},
		{"toll", nil},
		{"jurisdiction", nil},
		{"row_width", nil},
		{"osmnet_id", func(e link) string { return text.If(e.of.Kind != scene.Exit, text.Int(e.of.ID)) }},
		{"ref", func(e link) string { return text.Cell(e.of.Ref) }},
		{"kind", func(e link) string { return string(e.of.Kind) }},
		{"osm_ways", func(e link) string { return text.Join(e.of.Ways, " ") }},
		{"flow_vph", func(e link) string { return text.Number(e.of.Flow) }},
		{"queue_veh", func(e link) string { return text.If(d.HasOffsets(), text.Number(e.of.Queue)) }},
		{"existing_queue_veh", func(e link) string { return text.If(d.HasExisting, text.Number(e.of.QueueBefore)) }},
		{"zero_offset_queue_veh", func(e link) string { return text.Number(e.of.ZeroQueue) }},
	})
}
