package gmns

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// The schemas' limits. Times are in seconds.
const (
	maxCycle       = 600
	maxClearance   = 120
	maxRing        = 12 // and barrier
	maxPhaseNumber = 32
)

// everyDay is the time_day of a plan that always runs: Sunday to Saturday and holidays.
const everyDay = "11111111_0000_2400"

// A signal's controller, timing plan and coordination all have the id of its node.
type plan = row[signal.Controller]

func planID(p plan) string { return id(p.of.Intersection) }

type timingPhase struct {
	*model.Phase
	at                              int
	plan                            plan
	number, ring, barrier, position int
}

type phaseMovement struct {
	phase, movement int
	protection      string
}

func (d source) signalTables() ([]table, error) {
	plans := rowsOf(d.layout.Controllers)
	var phases []timingPhase
	for _, p := range plans {
		numbered, err := numberPhases(p, len(phases))
		if err != nil {
			return nil, fmt.Errorf("intersection %d: %w", p.of.ID, err)
		}
		phases = append(phases, numbered...)
	}
	return []table{
		newTable("signal_controller", plans, []column[plan]{
			{"controller_id", planID},
			{"ref", func(p plan) string { return text.Cell(d.Nodes[p.of.Intersection].SignalRef) }},
		}),
		newTable("signal_timing_plan", plans, []column[plan]{
			{"timing_plan_id", planID},
			{"controller_id", planID},
			{"timeday_id", nil},
			{"time_day", always[plan](everyDay)},
			{"cycle_length", func(p plan) string { return seconds(p.of.Cycle) }},
		}),
		phaseTable(phases),
		d.phaseMovementTable(phases),
		d.coordinationTable(plans),
	}, nil
}

// numberPhases counts the rings and barriers of a plan from 1, and its rows on from first.
func numberPhases(p plan, first int) ([]timingPhase, error) {
	if p.of.Cycle > maxCycle {
		return nil, fmt.Errorf("GMNS allows cycles of up to %d s, not %g s; use a shorter cycle", maxCycle, p.of.Cycle)
	}
	var rings, barriers []int
	for _, phase := range p.of.Phases {
		rings, barriers = append(rings, phase.Ring), append(barriers, phase.Barrier)
	}
	slices.Sort(rings)
	rings, barriers = slices.Compact(rings), slices.Compact(barriers)
	if max(len(rings), len(barriers)) > maxRing {
		return nil, fmt.Errorf("GMNS allows up to %d rings and as many barriers; use fewer", maxRing)
	}
	var phases []timingPhase
	positions := make(map[[2]int]int)
	for i, number := range phaseNumbers(p) {
		phase := &p.of.Phases[i]
		if phase.Yellow+phase.AllRed > maxClearance {
			return nil, fmt.Errorf("phase %d: GMNS allows up to %d s of yellow and all-red; shorten them", i+1, maxClearance)
		}
		ring, barrier := slices.Index(rings, phase.Ring)+1, slices.Index(barriers, phase.Barrier)+1
		positions[[2]int{ring, barrier}]++
		phases = append(phases, timingPhase{phase, first + i, p, number, ring, barrier, positions[[2]int{ring, barrier}]})
	}
	return phases, nil
}

// phaseNumbers returns those of the file that a plan came from, if all its
// phases have one of their own, and otherwise counts from 1.
func phaseNumbers(p plan) []int {
	var own, counted []int
	for i, phase := range p.of.Phases {
		if number, err := strconv.Atoi(phase.Ref); err == nil && 0 <= number && number <= maxPhaseNumber && !slices.Contains(own, number) {
			own = append(own, number)
		}
		counted = append(counted, i+1)
	}
	if len(own) == len(counted) {
		return own
	}
	return counted
}

func phaseTable(phases []timingPhase) table {
	type phase = timingPhase
	green := func(p phase) string { return seconds(p.Green) }
	return newTable("signal_timing_phase", phases, []column[phase]{
		{"timing_phase_id", func(p phase) string { return id(p.at) }},
		{"timing_plan_id", func(p phase) string { return planID(p.plan) }},
		{"signal_phase_num", func(p phase) string { return text.Int(p.number) }},
		{"min_green", green},
		{"max_green", green},
		{"extension", nil},
		{"clearance", func(p phase) string { return seconds(p.Yellow + p.AllRed) }},
		{"walk_time", nil},
		{"ped_clearance", nil},
		{"ring", func(p phase) string { return text.Int(p.ring) }},
		{"barrier", func(p phase) string { return text.Int(p.barrier) }},
		{"position", func(p phase) string { return text.Int(p.position) }},
		{"yellow_s", func(p phase) string { return seconds(p.Yellow) }},
	})
}

func (d source) phaseMovementTable(phases []timingPhase) table {
	var served []phaseMovement
	for _, phase := range phases {
		for k, m := range slices.Concat(phase.Protected, phase.Permitted) {
			if d.isListed(&d.layout.Movements[m]) {
				served = append(served, phaseMovement{phase.at, int(m), cmp.Or(text.If(k < len(phase.Protected), "protected"), "permitted")})
			}
		}
	}
	type pair = row[phaseMovement]
	return newTable("signal_phase_mvmt", rowsOf(served), []column[pair]{
		{"signal_phase_mvmt_id", func(p pair) string { return id(p.at) }},
		{"timing_phase_id", func(p pair) string { return id(p.of.phase) }},
		{"mvmt_id", func(p pair) string { return id(p.of.movement) }},
		{"link_id", nil},
		{"protection", func(p pair) string { return p.of.protection }},
	})
}

// coordinationTable names no master controller: offsets count on the common clock.
func (d source) coordinationTable(plans []plan) table {
	if !d.HasOffsets() {
		plans = nil
	}
	return newTable("signal_coordination", plans, []column[plan]{
		{"coordination_id", planID},
		{"timing_plan_id", planID},
		{"controller_id", planID},
		{"coord_contr_id", nil},
		{"coord_phase", func(p plan) string { return text.Int(phaseNumbers(p)[0]) }},
		{"coord_ref_to", always[plan]("begin_of_green")},
		{"offset", func(p plan) string {
			return text.Periodic(d.Offsets[p.at]*p.of.Cycle+p.of.Start, p.of.Cycle, secondDecimals)
		}},
	})
}

const secondDecimals = 3

func seconds(t float64) string { return text.Round(t, secondDecimals) }
