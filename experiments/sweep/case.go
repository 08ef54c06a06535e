package sweep

import (
	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// A Case is one network to build and solve.
type Case struct {
	// Name is unique within a sweep. Cases of one Region share a curve in plots.
	Name, Region string
	// File is the path of the map, and Area the part to use; nil is all of it.
	File string
	Area osmimport.Region
	// Roads lists the classes of road to keep; empty means the default ones.
	Roads []string
	// Graph, if not nil, takes the place of File and Area, which then only describe it.
	Graph *osmimport.Graph
	// Network, if not nil, takes the place of all those and of Scenario.
	Network *model.Network

	Scenario scenario.Options
	// Settings go to the solver, but for Progress. Zero Threads means the case's
	// share of the cores.
	Settings osmnet.Settings
	// Retime calls [osmnet.Retime] in place of [osmnet.Solve].
	Retime bool
	// WithDelay asks for [Result.Delay] even of plain offsets for a map without
	// phases, as in the paper, where it takes longer than the solve.
	WithDelay bool

	// inputWarnings are about the files of measured data, or of an import.
	inputWarnings []string
}

// size returns the number of intersections asked for, or zero.
func (c *Case) size() int {
	around, _ := c.Area.(osmimport.Around)
	return around.Intersections
}

// The values of [Spec.Optimize].
const (
	optimizeOffsets = "offsets"
	optimizeRefine  = "refine"
	optimizeRetime  = "retime"
)

func (c *Case) optimization() string {
	switch {
	case c.Retime:
		return optimizeRetime
	case c.Settings.Refine:
		return optimizeRefine
	}
	return optimizeOffsets
}

func (c *Case) wantsDelay() bool {
	return c.WithDelay || c.optimization() != optimizeOffsets || c.Network != nil || c.Scenario.Timing == scenario.TimingWebster
}

// Status tells what became of a case.
type Status string

// The statuses of a [Result].
const (
	// OK means that the case was solved.
	OK Status = "ok"
	// Timeout means that the time limit passed. Bounds, if there are any, are valid.
	Timeout Status = "timeout"
	// Failed means that the case could not be built or solved.
	Failed Status = "failed"
	// Missing means that the case has not been run.
	Missing Status = "missing"
)

// A Result is what a case came to. Figures that it did not reach are zero.
type Result struct {
	Status Status `json:"status"`
	// Reason explains a status other than OK, or a gap above the tolerance.
	Reason string `json:"reason,omitempty"`
	// Warnings are those that "osmnet build" or "osmnet import" would print.
	Warnings []string `json:"warnings,omitempty"`

	// BBox is the smallest box round the area: west, south, east and north.
	BBox          [4]float64 `json:"bbox,omitzero"`
	Intersections int        `json:"intersections"`
	// N counts the signals, and Links the links, the Entries among them.
	N       int `json:"n"`
	Links   int `json:"links"`
	Entries int `json:"entries"`

	// Solved says that the next figures, which are a solution's, were reached.
	Solved       bool    `json:"solved"`
	Omega        int     `json:"omega"`
	Lower        float64 `json:"lower"`
	Upper        float64 `json:"upper"`
	Ratio        float64 `json:"ratio"`
	UpperRounded float64 `json:"upper_rounded"`
	Gap          float64 `json:"gap"`
	Seconds      float64 `json:"seconds"`
	// PlanCycle is the common cycle of the solution, in seconds.
	PlanCycle float64 `json:"plan_cycle_s,omitzero"`
	// Delay is nil for a case that was not solved; see also [Case.WithDelay].
	Delay *Delays `json:"delay,omitzero"`

	// Memory is the peak heap of solving the case, in bytes. It is zero for a
	// case that was solved without a worker process.
	Memory int64 `json:"memory_bytes"`
	// Jobs is the number of cases that the run solved at a time.
	Jobs int `json:"jobs"`
	// Accident marks a transient failure, which is no fault of the case, such as a
	// killed process. The next run tries such a case again.
	Accident bool `json:"accident,omitzero"`
}

// RatioRounded returns the ratio of the best plain rounding, before any polish.
func (r *Result) RatioRounded() float64 {
	if r.UpperRounded == 0 || r.Upper == 0 || r.UpperRounded == r.Upper {
		return r.Ratio
	}
	return r.Ratio * r.Upper / r.UpperRounded
}

func (r *Result) fail(err error) { r.Status, r.Reason = Failed, err.Error() }

// A Row is a case with its result.
type Row struct {
	Case
	Result
	// Reused says that the result is from an earlier run, and stands.
	Reused bool

	// key names the result in the store; it is empty if the map is unreadable.
	key     string
	mapHash string
	// keep says that its network and solution are to be written.
	keep bool
}
