package sheet

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

const byteOrderMark = "\uFEFF"

var (
	signalColumns = []string{"streets", "id", "lon", "lat", "cycle_s", "offset", "offset_s", "plan"}
	phaseColumns  = []string{"serves", "start_s", "green_s", "yellow_s", "all_red_s"}
)

// Write writes the timing sheet. Without a solution the offsets stay empty,
// and the phases start as they would with offsets of zero.
func Write(w io.Writer, n *model.Network, s *model.Solution) error {
	sc, err := scene.New(n, s)
	if err != nil {
		return err
	}
	plans := signal.All(sc.Network)
	phases := 0
	for _, plan := range plans {
		phases = max(phases, len(plan.Phases))
	}
	// The sign alone is not worth a byte-order mark.
	attribution := text.Cell(strings.ReplaceAll(n.Provenance.Attribution, "©", "(c)"))
	rows := [][]string{header(phases)}
	for _, plan := range plans {
		row := make([]string, len(rows[0]))
		copy(row, signalCells(sc, plan))
		row[len(row)-1] = attribution
		rows = append(rows, row)
	}
	if slices.ContainsFunc(rows, exceedsASCII) {
		if _, err := io.WriteString(w, byteOrderMark); err != nil {
			return err
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func header(phases int) []string {
	names := slices.Clone(signalColumns)
	for phase := range phases {
		for _, column := range phaseColumns {
			names = append(names, fmt.Sprintf("phase_%d_%s", phase+1, column))
		}
	}
	return append(names, "attribution")
}

func signalCells(sc *scene.Scene, plan signal.Plan) []string {
	node, cycle := sc.Node(plan.ID), sc.Network.Cycle
	offset, offsetSeconds, origin := "", "", "given"
	if sc.Solution != nil {
		offset, offsetSeconds = text.Periodic(node.Offset, 1, 6), text.Periodic(node.Offset*cycle, cycle, 2)
	}
	if plan.Derived {
		origin = "derived"
	}
	cells := []string{
		text.Cell(sc.NodeName(node)), text.Int(node.ID), text.Degrees(node.Lon), text.Degrees(node.Lat),
		seconds(cycle), offset, offsetSeconds, origin,
	}
	start := node.Offset*cycle + plan.Start
	for _, phase := range plan.Phases {
		cells = append(cells, text.Cell(serves(sc, node, phase)), text.Periodic(start, cycle, 2),
			seconds(phase.Green), seconds(phase.Yellow), seconds(phase.AllRed))
		start += phase.Green + phase.Yellow + phase.AllRed
	}
	return cells
}

// serves names the approaches that have green in a phase.
func serves(sc *scene.Scene, node *scene.Node, phase model.Phase) string {
	var names []string
	for _, i := range node.In {
		e := &sc.Edges[i]
		if !slices.Contains(phase.Links, e.ID) {
			continue
		}
		name := e.Name
		if name == "" {
			name = "link " + text.Int(e.ID)
		}
		if e.IsMapped() {
			name += " " + e.Heading()
		}
		names = append(names, name)
	}
	if len(names) == 0 {
		return "pedestrians"
	}
	return strings.Join(names, " / ")
}

func seconds(t float64) string { return text.Round(t, 2) }

func exceedsASCII(row []string) bool {
	return slices.ContainsFunc(row, func(cell string) bool {
		return strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII })
	})
}
