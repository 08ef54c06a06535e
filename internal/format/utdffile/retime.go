package utdffile

import (
	"fmt"
	"math"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// Edits collects new values for the cells of a file.
type Edits struct {
	file *File
	// lines holds the values by line and by position in it.
	lines map[int]map[int]float64
}

// Edit starts a change of the file, which itself stays as it was read.
func (f *File) Edit() *Edits { return &Edits{f, map[int]map[int]float64{}} }

// A Change tells what [Edits.Retime] did to a controller.
type Change struct {
	Any bool
	// Demoted tells that a master is none any more, since its offset left zero.
	Demoted bool
}

// Retime gives a controller the splits and the cycle of a plan, whose first phase
// starts at the offset. Times are rounded to tenths of a second. The clearances
// stay those of the file, and the plan must have the controller's phases.
func (e *Edits) Retime(c *Controller, plan model.Plan, offset float64) (Change, error) {
	if !slices.EqualFunc(c.Phases, plan.Phases, func(a, b model.Phase) bool {
		return a.Ref == b.Ref && a.Ring == b.Ring && a.Barrier == b.Barrier
	}) {
		return Change{}, fmt.Errorf("node %d has other phases, rings or barriers than in %s; keep those of the file", c.ID, e.file.Path)
	}
	isResplit := !slices.EqualFunc(c.Phases, plan.Phases, func(a, b model.Phase) bool { return exact(a.Duration()-b.Duration()) == 0 })
	if !isResplit && math.Abs(math.Remainder(offset-c.Offset, c.Cycle)) < slack {
		return Change{}, nil
	}
	if isResplit {
		var err error
		if plan, err = c.withSplits(plan); err != nil {
			return Change{}, err
		}
	} else {
		plan = c.Plan
	}
	settings, columns := e.file.table(timeplans, int(c.ID)), e.file.table(phases, int(c.ID))
	offset = tenths(offset)
	stated := wrap(offset+c.reference(plan), plan.Cycle)
	e.set(settings.cell("Cycle Length", "DATA"), plan.Cycle)
	e.set(settings.cell("Offset", "DATA"), stated)
	starts, _ := plan.Starts()
	for i := range plan.Phases {
		p := &plan.Phases[i]
		if isResplit {
			e.set(columns.phase("MaxGreen", p), p.Green)
		}
		start, yield := offset+starts[i], offset+starts[i]+p.Green
		yield170 := yield - c.lead170(columns, i)
		for record, time := range map[string]float64{
			"Start": start, "StartTime": start, "End": start + p.Duration(), "Yield": yield, "Yield170": yield170,
			"LocalStart": start - stated, "LocalYield": yield - stated, "LocalYield170": yield170 - stated,
		} {
			e.set(columns.phase(record, p), wrap(time, plan.Cycle))
		}
	}
	change := Change{Any: true, Demoted: c.IsMaster && stated != 0}
	if change.Demoted {
		e.put(settings.cell("Master", "DATA"), 0)
	}
	return change, e.file.err
}

// withSplits returns the controller's plan with the switching times of another.
func (c *Controller) withSplits(plan model.Plan) (model.Plan, error) {
	timed := model.Plan{ID: c.ID, Phases: slices.Clone(c.Phases), Cycle: tenths(plan.Cycle)}
	starts, _ := plan.Starts()
	for i := range timed.Phases {
		p := &timed.Phases[i]
		p.Green = exact(tenths(starts[i]+plan.Phases[i].Duration()) - tenths(starts[i]) - p.Yellow - p.AllRed)
		// The network's minimum counts, since its user may have lowered it.
		if least := min(plan.Phases[i].MinGreen, c.Phases[i].Green); p.Green < max(least-3*slack, 0) {
			return timed, fmt.Errorf("phase %s of node %d would get %.6g s of green, under its minimum of %.6g s; make the plan with osmnet retime, which keeps the minimums",
				p.Ref, c.ID, p.Green, least)
		}
	}
	holdToBarriers(timed)
	_, end := timed.Starts()
	if timed.Cycle = exact(end); timed.Cycle < 1 || timed.Cycle > longest {
		return timed, fmt.Errorf("node %d would get a cycle of %.6g s; give it one from 1 to %d s", c.ID, timed.Cycle, longest)
	}
	return timed, nil
}

// lead170 returns how long before its yellow a phase yields on a type 170
// controller. Synchro's rule for that depends on more than the file holds, so
// the file's own times tell whether it is the flashing don't-walk or nothing.
func (c *Controller) lead170(t table, i int) float64 {
	p := &c.Phases[i]
	if math.Abs(math.Remainder(t.phase("Yield", p).time()-t.phase("Yield170", p).time(), c.Cycle)) > 3*slack {
		return c.dontWalks[i]
	}
	return 0
}

// set gives a cell a new value, unless the file's writer leaves it blank.
func (e *Edits) set(c cell, value float64) {
	if !c.isBlank() && c.time() != value {
		e.put(c, value)
	}
}

// put writes to a cell, and to those that it overrides.
func (e *Edits) put(c cell, value float64) {
	for r := c.row; r != nil; r = r.earlier {
		if i, ok := r.columns[c.column]; ok && !e.file.cellOf(r, c.column).isBlank() {
			if e.lines[r.Line] == nil {
				e.lines[r.Line] = map[int]float64{}
			}
			e.lines[r.Line][i] = value
		}
	}
}

func tenths(seconds float64) float64 { return math.Round(exact(seconds*10)) / 10 }
