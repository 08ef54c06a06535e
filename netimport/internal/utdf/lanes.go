package utdf

import (
	"slices"

	"github.com/osmnet/osmnet/internal/format/utdffile"
	"github.com/osmnet/osmnet/model"
)

// A turn is a column of the lane records on its way to being a movement.
type turn struct {
	utdffile.Movement
	id   model.MovementID
	name string
	kind model.Kind
	// way is nil if the traffic leaves the network at the junction.
	way *way
	// lanes are counted from the kerb. Without any of its own, it uses one of its host.
	lanes []int
	host  *turn
	// group counts those of the approach from the left.
	group int
	// weight is its traffic, in proportion to the others of the approach.
	weight float64
}

var kinds = map[string]model.Kind{
	"U": model.UTurn, "L2": model.Left, "L": model.Left, "T": model.Through, "R": model.Right, "R2": model.Right,
}

func (b *builder) addLaneGroups(a *approach) {
	b.findTurns(a)
	for rest := a.turns; len(rest) > 0; {
		size := 1
		for size < len(rest) && rest[size].group == rest[0].group {
			size++
		}
		group := model.LaneGroup{Link: a.link, SaturationFlow: saturationFlow(a, rest[:size])}
		if storage := round(storage(rest[:size]), 3); storage < b.network.Links[a.link].Length {
			group.Storage = storage
		}
		for _, t := range rest[:size] {
			group.Movements = append(group.Movements, b.movement(a, t))
		}
		b.network.LaneGroups, rest = append(b.network.LaneGroups, group), rest[size:]
	}
}

func (b *builder) movement(a *approach, t *turn) model.Movement {
	t.id = model.MovementID(b.movements)
	b.movements++
	m := model.Movement{ID: t.id, Kind: t.kind, Lanes: t.lanes, Ref: t.name}
	switch {
	case t.way == nil:
	case t.way.isExit:
		m.Exit = &t.way.position
	default:
		m.To = new(model.LinkID(t.way.position))
	}
	if slices.ContainsFunc(a.turns, func(o *turn) bool { return o != t && (o.To == t.To || o.way == nil && t.way == nil) }) {
		m.Weight = t.Volume
	}
	b.control(a, t, &m)
	return m
}

// placePockets moves a pocket from the through column, where Vistro writes it, to the turning lanes.
func placePockets(turns []*turn) {
	at := slices.IndexFunc(turns, func(t *turn) bool { return t.kind == model.Through && t.Storage > 0 })
	if at < 0 {
		return
	}
	through := turns[at]
	for _, t := range turns {
		if t != through && t.Lanes > 0 && t.Storage == 0 && t.Lanes <= through.StorageLanes {
			t.Storage, through.StorageLanes = through.Storage, through.StorageLanes-t.Lanes
		}
	}
	through.Storage = 0
}

// storage returns the length of a group's pocket, or zero if one of its lanes runs the length of the road.
func storage(group []*turn) (length float64) {
	for _, t := range group {
		if t.Lanes == 0 {
			continue
		}
		if t.Storage == 0 || 0 < t.StorageLanes && t.StorageLanes < t.Lanes {
			return 0
		}
		length = max(length, t.Storage)
	}
	return length
}
