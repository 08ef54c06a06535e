package utdffile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/osmnet/osmnet/model"
)

const (
	mostPhases = 99
	mostNodes  = 64
	longest    = 3600
	// slack is under half the tenth of a second to which a file gives times.
	slack = 0.049
)

// ControlType tells how a controller ends its greens.
type ControlType int

// The types of control.
const (
	Pretimed ControlType = iota
	ActuatedUncoordinated
	SemiActuatedUncoordinated
	ActuatedCoordinated
)

// IsCoordinated reports whether such a controller keeps to its cycle and offset.
func (t ControlType) IsCoordinated() bool { return t == Pretimed || t == ActuatedCoordinated }

// A Controller times one node or several.
type Controller struct {
	// Plan has the id of the first node. Its phases name no movements, and their
	// Ref is their number.
	model.Plan
	// Offset is the time at which the first phase starts.
	Offset float64
	Type   ControlType
	Nodes  []int
	// References are the positions of the phases to which the file's offset refers.
	References []int
	// IsMaster tells that Synchro holds the file's offset at zero.
	IsMaster bool
	// Padded tells that the splits fell short of the cycle, and StartsDisagree
	// that the Start records do not follow from them and the offset.
	Padded, StartsDisagree bool

	point     referencePoint
	dontWalks []float64
}

func (f *File) controller(id int) Controller {
	t, columns := f.table(timeplans, id), f.table(phases, id)
	t.need("Cycle Length", "Offset")
	columns.need("BRP", "MaxGreen", "Yellow", "AllRed")
	at := func(record string) cell { return t.cell(record, "DATA") }
	c := Controller{
		Plan: model.Plan{ID: model.IntersectionID(id), Phases: readPhases(columns), Cycle: at("Cycle Length").required().number(0, 1, longest)},
		Type: ControlType(at("Control Type").code(0, float64(ActuatedCoordinated))), Nodes: []int{id},
		IsMaster: at("Master").flag(), point: referencePoint(at("Referenced To").code(0, float64(firstDontWalk))),
	}
	for k := range mostNodes {
		if node := f.nodeID(at("Node " + strconv.Itoa(k))); node != 0 && !slices.Contains(c.Nodes, node) {
			c.Nodes = append(c.Nodes, node)
		}
	}
	if f.err == nil && len(c.Phases) == 0 {
		columns.failAt(columns.records["maxgreen"].Row, "node %d has no phase with a MaxGreen; give it some, or remove its timing plan", id)
	}
	if f.err != nil {
		return c
	}
	// Each pair of digits is a phase: 206 stands for 2 and 6.
	for code := at("Reference Phase").code(0, largest); code > 0; code /= 100 {
		if i := slices.IndexFunc(c.Phases, func(p model.Phase) bool { return p.Ref == strconv.Itoa(code%100) }); i >= 0 {
			c.References = append(c.References, i)
		}
	}
	if len(c.References) == 0 {
		c.References = []int{0}
	}
	c.fillCycle(columns, at("Cycle Length"))
	for i := range c.Phases {
		p := &c.Phases[i]
		seconds := func(record string) float64 { return columns.phase(record, p).number(0, 0, longest) }
		c.dontWalks = append(c.dontWalks, seconds("DontWalk"))
		least := cmp.Or(max(seconds("MinGreen"), seconds("Walk")+seconds("DontWalk")), model.Traffic{}.OrDefaults().MinGreen)
		p.MinGreen, p.Fixed = min(exact(least), p.Green), at("Lock Timings").flag() || p.Green == 0
	}
	c.readOffset(columns, at("Offset").required())
	return c
}

func (t table) phase(record string, p *model.Phase) cell { return t.cell(record, "D"+p.Ref) }

// readPhases returns the phases in use at their maximum greens, by barrier, ring and position.
func readPhases(t table) []model.Phase {
	var used []model.Phase
	places := map[string]string{}
	for number := 1; number <= mostPhases; number++ {
		p := model.Phase{Ref: strconv.Itoa(number)}
		if t.phase("MaxGreen", &p).isBlank() {
			continue
		}
		seconds := func(record string) float64 { return t.phase(record, &p).number(0, 0, longest) }
		if p.Green, p.Yellow, p.AllRed = seconds("MaxGreen"), seconds("Yellow"), seconds("AllRed"); p.Duration() == 0 {
			continue
		}
		t.phase("Yellow", &p).required()
		brp := t.phase("BRP", &p).required()
		digits := strconv.Itoa(brp.code(100, 9999))
		if t.err != nil {
			return nil
		}
		p.Barrier, p.Ring = int(digits[0]-'0'), int(digits[1]-'0')
		places[p.Ref], used = fmt.Sprintf("%s%02s", digits[:2], digits[2:]), append(used, p)
	}
	slices.SortStableFunc(used, func(a, b model.Phase) int { return cmp.Compare(places[a.Ref], places[b.Ref]) })
	return used
}

// fillCycle turns the maximum greens into splits.
func (c *Controller) fillCycle(t table, cycle cell) {
	_, end := c.Starts()
	if math.Abs(end-c.Cycle) > slack {
		// A coordinated controller may be held to splits that are not its maximum greens.
		if timed, ok := c.fromStartsAndEnds(t); ok {
			c.Plan = timed
			_, end = c.Starts()
		}
	}
	if end > c.Cycle+slack {
		cycle.fail(fmt.Sprintf("but the phases of node %d last %.6g s; make them agree", c.ID, end))
		return
	}
	c.Padded = end < c.Cycle-slack
	holdToBarriers(c.Plan)
	reference := &c.Phases[c.References[0]]
	if reference.Green = exact(reference.Green + max(c.Cycle-end, 0)); end > c.Cycle {
		c.Cycle = exact(end)
	}
	holdToBarriers(c.Plan)
}

func (c *Controller) fromStartsAndEnds(t table) (plan model.Plan, ok bool) {
	plan = model.Plan{ID: c.ID, Phases: slices.Clone(c.Phases), Cycle: c.Cycle}
	for i := range plan.Phases {
		p := &plan.Phases[i]
		split := t.phase("End", p).time() - t.phase("Start", p).time()
		if p.Green = exact(cmp.Or(wrap(split, c.Cycle), c.Cycle) - p.Yellow - p.AllRed); !(p.Green >= 0) {
			return plan, false
		}
	}
	_, end := plan.Starts()
	return plan, math.Abs(end-c.Cycle) <= slack
}

// time reads a moment of the cycle. A blank is NaN.
func (c cell) time() float64 { return c.number(math.NaN(), -longest, 2*longest) }

// holdToBarriers lengthens the last green of each ring until all rings reach the barrier.
func holdToBarriers(plan model.Plan) {
	starts, _ := plan.Starts()
	ends, last := map[int]float64{}, map[[2]int]int{}
	for i := range plan.Phases {
		p := &plan.Phases[i]
		ends[p.Barrier], last[[2]int{p.Barrier, p.Ring}] = max(ends[p.Barrier], starts[i]+p.Duration()), i
	}
	for _, i := range last {
		p := &plan.Phases[i]
		p.Green = exact(ends[p.Barrier] - starts[i] - p.Yellow - p.AllRed)
	}
}
