package study

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// A Timing is the part of a plan that retiming changes. Times are in seconds.
// Programs and Lights list each once, since most signals of a large map are alike.
type Timing struct {
	// Cycle is the common one.
	Cycle    float64   `json:"cycle"`
	Programs []Program `json:"programs"`
	Lights   []Light   `json:"lights"`
	// For each node, Program is a position in Programs or [signal.None], and
	// Lead is the time from its offset to its first phase.
	Program []int     `json:"program"`
	Lead    []float64 `json:"lead"`
	// For each movement, Signal is the node of its controller and Light a
	// position in Lights. Both are [signal.None] without a controller.
	Signal []int `json:"-"`
	Light  []int `json:"light"`
}

// A Program is the cycle and the phases of a signal.
type Program struct {
	Cycle  float64 `json:"cycle"`
	Phases []Phase `json:"phases"`
}

// A Phase has its Start from that of the first.
type Phase struct {
	Name   string  `json:"name"`
	Start  float64 `json:"start"`
	Green  float64 `json:"green"`
	Yellow float64 `json:"yellow"`
	AllRed float64 `json:"allRed"`
}

// A Light is what a movement is shown in each cycle, from the start of the first phase.
type Light struct {
	Cycle   float64 `json:"cycle"`
	Greens  []Span  `json:"greens"`
	Yellows []Span  `json:"yellows"`
	// Phases names those that give it green, as in "1, 2 (permitted)".
	Phases string `json:"phases"`
}

// A Span is a stretch of time.
type Span struct {
	Start  float64 `json:"start"`
	Length float64 `json:"length"`
}

// End returns the time at which the span ends.
func (s Span) End() float64 { return s.Start + s.Length }

func (s *Study) newTiming() *Timing {
	none := func(count int) []int { return slices.Repeat([]int{signal.None}, count) }
	t := &Timing{
		Cycle: s.Layout.Network.Cycle, Program: none(len(s.Nodes)), Lead: make([]float64, len(s.Nodes)),
		Signal: none(len(s.Layout.Movements)), Light: none(len(s.Layout.Movements)),
	}
	programs, lights := make(map[string]int), make(map[string]int)
	var key []byte
	for i := range s.Layout.Controllers {
		c := &s.Layout.Controllers[i]
		key = appendTimes(key[:0], c)
		program := intern(programs, key, &t.Programs, func() Program { return s.newProgram(c) })
		t.Program[c.Intersection], t.Lead[c.Intersection] = program, s.Seconds(c.Start)
		for _, m := range c.Movements {
			key = appendRoles(binary.AppendUvarint(key[:0], uint64(program)), c, model.MovementID(m))
			t.Signal[m], t.Light[m] = c.Intersection, intern(lights, key, &t.Lights, func() Light { return s.newLight(c, m) })
		}
	}
	return t
}

// intern returns the position in a list of the value with a key, which it makes if it is new.
func intern[T any](positions map[string]int, key []byte, list *[]T, build func() T) int {
	at, known := positions[string(key)]
	if !known {
		at = len(*list)
		positions[string(key)], *list = at, append(*list, build())
	}
	return at
}

// appendTimes appends all that tells one program from another.
func appendTimes(key []byte, c *signal.Controller) []byte {
	for i := range c.Phases {
		p := &c.Phases[i]
		for _, x := range [...]float64{c.Cycle, p.Green, p.Yellow, p.AllRed, float64(p.Ring), float64(p.Barrier), float64(len(p.Ref))} {
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x))
		}
		key = append(key, p.Ref...)
	}
	return key
}

// appendRoles appends, for each phase, which of its lists name a movement.
func appendRoles(key []byte, c *signal.Controller, movement model.MovementID) []byte {
	for i := range c.Phases {
		var role byte
		for bit, listed := range [...][]model.MovementID{c.Phases[i].Protected, c.Phases[i].Permitted, c.Phases[i].Clearing} {
			if slices.Contains(listed, movement) {
				role |= 1 << bit
			}
		}
		key = append(key, role)
	}
	return key
}

func phaseName(c *signal.Controller, i int) string { return cmp.Or(c.Phases[i].Ref, text.Int(i+1)) }

func (s *Study) newProgram(c *signal.Controller) Program {
	program := Program{Cycle: c.Cycle}
	starts, _ := c.Starts()
	for i, p := range c.Phases {
		program.Phases = append(program.Phases, Phase{phaseName(c, i), s.Seconds(starts[i]), s.Seconds(p.Green), s.Seconds(p.Yellow), s.Seconds(p.AllRed)})
	}
	return program
}

func (s *Study) newLight(c *signal.Controller, movement int) Light {
	l := Light{Cycle: c.Cycle, Phases: PhasesOf(c, movement, func(i int) string { return phaseName(c, i) })}
	rounded := func(span model.Span) Span { return Span{s.Seconds(span.Start), s.Seconds(span.End - span.Start)} }
	for _, span := range c.Greens(movement) {
		l.Greens = append(l.Greens, rounded(span))
	}
	for _, span := range c.Lights(movement) {
		if span.Light == model.Yellow {
			l.Yellows = append(l.Yellows, rounded(span))
		}
	}
	return l
}

// PhasesOf lists the phases that give a movement green, as in "1, 2 (permitted)".
func PhasesOf(c *signal.Controller, movement int, name func(phase int) string) string {
	var names []string
	for i := range c.Phases {
		if slices.Contains(c.Phases[i].Protected, model.MovementID(movement)) {
			names = append(names, name(i))
		} else if slices.Contains(c.Phases[i].Permitted, model.MovementID(movement)) {
			names = append(names, name(i)+" (permitted)")
		}
	}
	return strings.Join(names, ", ")
}
