// Package utdf hands a plan back to Synchro or Vistro: it writes the UTDF file
// that a network was imported from, with only the timing changed.
package utdf

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/osmnet/osmnet/internal/format/utdffile"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// Changes lists controllers by their nodes.
type Changes struct {
	// Retimed have a new offset, new splits or a new cycle.
	Retimed []model.IntersectionID
	// Uncoordinated are those of them whose control type ignores an offset.
	Uncoordinated []model.IntersectionID
	// Demoted were masters, whose offset Synchro would put back to zero.
	Demoted []model.IntersectionID
	// KeptClearances have the file's yellows and all-reds, not the plan's.
	KeptClearances []model.IntersectionID
}

// Write writes the file at the path base with the timing of s, to a tenth of a
// second. If s is nil, the timing is the network's existing one. The base must
// be the very file that n was imported from.
func Write(ctx context.Context, w io.Writer, base string, n *model.Network, s *model.Solution) (Changes, error) {
	if n.Imported == nil || n.Imported.Format != "utdf" || len(n.Provenance.Inputs) == 0 {
		return Changes{}, errors.New("the network was not imported from a UTDF file; choose another format, such as csv or gmns")
	}
	timed, err := signal.Join(n, s)
	if err != nil {
		return Changes{}, err
	}
	file, err := utdffile.Read(ctx, base)
	if err != nil {
		return Changes{}, err
	}
	if input := n.Provenance.Inputs[0]; input.SHA256 != file.SHA256 {
		return Changes{}, fmt.Errorf("%s is not the file that the network was imported from, or has changed since; give the original %q, or import this one",
			base, input.Name)
	}
	edits := file.Edit()
	changes, err := retime(edits, file, timed)
	if err != nil {
		return Changes{}, err
	}
	return changes, edits.Write(w)
}

func retime(edits *utdffile.Edits, file *utdffile.File, timed *signal.Timed) (Changes, error) {
	var changes Changes
	offsets := timed.Offsets
	for i := range timed.Network.Intersections {
		x := &timed.Network.Intersections[i]
		if !x.Signal {
			continue
		}
		at := slices.IndexFunc(file.Controllers, func(c utdffile.Controller) bool { return c.ID == x.ID })
		if at < 0 {
			return changes, fmt.Errorf("the signal at intersection %d has no timing plan in %s; add it there, and import the file again", x.ID, file.Path)
		}
		c, plan := &file.Controllers[at], timed.Network.PlanOf(x)
		change, err := edits.Retime(c, plan, offsets[0]*plan.Cycle)
		if err != nil {
			return changes, err
		}
		if !slices.EqualFunc(c.Phases, plan.Phases, func(a, b model.Phase) bool { return a.Yellow == b.Yellow && a.AllRed == b.AllRed }) {
			changes.KeptClearances = append(changes.KeptClearances, x.ID)
		}
		if offsets = offsets[1:]; !change.Any {
			continue
		}
		changes.Retimed = append(changes.Retimed, x.ID)
		if !c.Type.IsCoordinated() {
			changes.Uncoordinated = append(changes.Uncoordinated, x.ID)
		}
		if change.Demoted {
			changes.Demoted = append(changes.Demoted, x.ID)
		}
	}
	return changes, nil
}
