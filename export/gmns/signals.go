package gmns

import (
	"fmt"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// The schemas' limits, in seconds.
const (
	maxCycle     = 600
	maxClearance = 120
)

// everyDay is the time_day of a plan that always runs: Sunday to Saturday and holidays.
const everyDay = "11111111_0000_2400"

// A signal's controller, timing plan and coordination all have the id of its node.
type plan = signal.Plan

func planID(p *plan) string { return text.Int(p.ID) }

type timingPhase struct {
	id, number int
	plan       model.IntersectionID
	model.Phase
}

type phaseMovement struct {
	id, phase, movement int
	protection          string
}

func signalTables(sc *scene.Scene, moves []movement) ([]table, error) {
	plans, cycle := signal.All(sc.Network), sc.Network.Cycle
	if len(plans) > 0 && cycle > maxCycle {
		return nil, fmt.Errorf("GMNS allows cycles of up to %d s, not %g s; use a shorter cycle", maxCycle, cycle)
	}
	var phases []timingPhase
	for _, p := range plans {
		for i, phase := range p.Phases {
			if phase.Yellow+phase.AllRed > maxClearance {
				return nil, fmt.Errorf("intersection %d, phase %d: GMNS allows up to %d s of yellow and all-red; shorten them", p.ID, i+1, maxClearance)
			}
			phases = append(phases, timingPhase{id: len(phases) + 1, number: i + 1, plan: p.ID, Phase: phase})
		}
	}
	return []table{
		newTable("signal_controller", plans, []column[plan]{{"controller_id", planID}}),
		newTable("signal_timing_plan", plans, []column[plan]{
			{"timing_plan_id", planID},
			{"controller_id", planID},
			{"timeday_id", nil},
			{"time_day", always[plan](everyDay)},
			{"cycle_length", always[plan](seconds(cycle))},
		}),
		phaseTable(phases),
		phaseMovementTable(phaseMovements(phases, moves, sc.Network.DriveOnLeft)),
		coordinationTable(sc, plans),
	}, nil
}

// phaseTable puts the phases in one ring, since they run one after another.
func phaseTable(phases []timingPhase) table {
	type row = timingPhase
	number := func(p *row) string { return text.Int(p.number) }
	green := func(p *row) string { return seconds(p.Green) }
	return newTable("signal_timing_phase", phases, []column[row]{
		{"timing_phase_id", func(p *row) string { return text.Int(p.id) }},
		{"timing_plan_id", func(p *row) string { return text.Int(p.plan) }},
		{"signal_phase_num", number},
		{"min_green", green},
		{"max_green", green},
		{"extension", nil},
		{"clearance", func(p *row) string { return seconds(p.Yellow + p.AllRed) }},
		{"walk_time", nil},
		{"ped_clearance", nil},
		{"ring", always[row]("1")},
		{"barrier", always[row]("1")},
		{"position", number},
		{"yellow_s", func(p *row) string { return seconds(p.Yellow) }},
	})
}

// phaseMovements gives each phase all movements of its links. A turn across
// traffic is only permitted where another link has green with it.
func phaseMovements(phases []timingPhase, moves []movement, driveOnLeft bool) []phaseMovement {
	across := "left"
	if driveOnLeft {
		across = "right"
	}
	movesOf := make(map[model.LinkID][]movement)
	for _, m := range moves {
		movesOf[m.in.ID] = append(movesOf[m.in.ID], m)
	}
	var rows []phaseMovement
	for _, phase := range phases {
		for _, link := range phase.Links {
			for _, m := range movesOf[link] {
				row := phaseMovement{id: len(rows) + 1, phase: phase.id, movement: m.id, protection: "protected"}
				if len(phase.Links) > 1 && (m.kind == across || m.kind == "uturn") {
					row.protection = "permitted"
				}
				rows = append(rows, row)
			}
		}
	}
	return rows
}

func phaseMovementTable(rows []phaseMovement) table {
	type row = phaseMovement
	return newTable("signal_phase_mvmt", rows, []column[row]{
		{"signal_phase_mvmt_id", func(r *row) string { return text.Int(r.id) }},
		{"timing_phase_id", func(r *row) string { return text.Int(r.phase) }},
		{"mvmt_id", func(r *row) string { return text.Int(r.movement) }},
		{"link_id", nil},
		{"protection", func(r *row) string { return r.protection }},
	})
}

// coordinationTable names no master controller: offsets count on the common clock.
func coordinationTable(sc *scene.Scene, plans []plan) table {
	if sc.Solution == nil {
		plans = nil
	}
	cycle := sc.Network.Cycle
	return newTable("signal_coordination", plans, []column[plan]{
		{"coordination_id", planID},
		{"timing_plan_id", planID},
		{"controller_id", planID},
		{"coord_contr_id", nil},
		{"coord_phase", always[plan]("1")},
		{"coord_ref_to", always[plan]("begin_of_green")},
		{"offset", func(p *plan) string { return text.Periodic(sc.Node(p.ID).Offset*cycle+p.Start, cycle, secondDecimals) }},
	})
}

const secondDecimals = 3

func seconds(t float64) string { return text.Round(t, secondDecimals) }
