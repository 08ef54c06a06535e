package gmns

import (
	"math"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

type movement = row[signal.Movement]

var (
	movementTypes = map[model.Kind]string{model.Through: "thru", model.Left: "left", model.Right: "right", model.UTurn: "uturn"}
	controlTypes  = map[model.Control]string{model.Free: "no_control", model.GiveWay: "yield", model.Stop: "stop", model.Signal: "signal"}
)

// isListed reports whether a movement leads to a road, as GMNS demands.
func (d source) isListed(m *signal.Movement) bool { return d.Onto(m) != scene.None }

func (d source) movementTable() table {
	movements := slices.DeleteFunc(rowsOf(d.layout.Movements), func(m movement) bool { return !d.isListed(m.of) })
	return newTable("movement", movements, []column[movement]{
		{"mvmt_id", func(m movement) string { return id(m.at) }},
		{"node_id", func(m movement) string { return id(d.layout.Junction(m.of.From)) }},
		{"name", func(m movement) string { return text.Cell(stated(m).Ref) }},
		{"ib_link_id", func(m movement) string { return id(m.of.From) }},
		{"start_ib_lane", func(m movement) string { return d.laneNumber(m.of.From, slices.Max(m.of.Lanes)) }},
		{"end_ib_lane", func(m movement) string {
			return text.If(len(m.of.Lanes) > 1, d.laneNumber(m.of.From, slices.Min(m.of.Lanes)))
		}},
		{"ob_link_id", func(m movement) string { return id(d.Onto(m.of)) }},
		{"start_ob_lane", nil},
		{"end_ob_lane", nil},
		{"type", func(m movement) string { return movementTypes[m.of.Kind] }},
		{"penalty", nil},
		{"capacity", func(m movement) string {
			g := &d.layout.Groups[m.of.Group]
			return text.Round(g.SaturationFlow*float64(len(m.of.Lanes))/float64(len(g.Lanes)), 0)
		}},
		{"ctrl_type", func(m movement) string {
			return controlTypes[m.of.Control] + text.If(m.of.Control == model.Signal && stated(m).OnRed, "_with_RTOR")
		}},
		{"mvmt_code", d.code},
		{"allowed_uses", nil},
		{"geometry", nil},
		{"turn_ratio", func(m movement) string { return text.Number(m.of.Ratio) }},
		{"flow_vph", func(m movement) string { return text.Number(m.of.Flow) }},
	})
}

func stated(m movement) model.Movement {
	if m.of.Stated == nil {
		return model.Movement{}
	}
	return *m.of.Stated
}

// laneNumber counts as GMNS does: outwards from 1, the innermost lane that runs
// the length of the link, and inwards from −1 for the pockets beside it.
func (d source) laneNumber(link, fromKerb int) string {
	pockets := d.layout.Pockets(link)
	first := len(pockets) - 1
	for pockets[first] > 0 {
		first--
	}
	if fromKerb > first {
		return text.Int(first - fromKerb)
	}
	return text.Int(first - fromKerb + 1)
}

// code returns a name such as SBL, for a southbound left turn.
func (d source) code(m movement) string {
	in, out := &d.Edges[m.of.From], &d.Edges[d.Onto(m.of)]
	directions := [...]string{"NB", "EB", "SB", "WB"}
	direction := directions[int(math.Round(in.EndBearing()/90))%len(directions)]
	return text.If(in.IsMapped() && out.IsMapped(), direction+strings.ToUpper(string(m.of.Kind[:1])))
}
