package sumo

import (
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
)

// A ringPhase is a phase of a NEMA controller, at its longest green. Times are
// from the start of the cycle.
type ringPhase struct {
	state                       string
	start, yellowAt, redAt, end float64
	minimum                     float64
}

// flattenRings returns the steps of a fixed-time program that shows what a
// NEMA controller does when every phase runs to its maxDur.
func flattenRings(logic *sumoxml.Element, listed []*sumoxml.Element) []phase {
	var timed []ringPhase
	opening := 0.0
	for _, rings := range barriers(logic, listed) {
		closing := opening
		var lasts []int
		for _, ring := range rings {
			at := opening
			for _, e := range ring {
				p := ringPhase{state: readState(e, listed[0]), start: at, minimum: e.Number("minDur", defaultMinGreen)}
				p.yellowAt = at + e.Number("maxDur", e.Number("duration", 0))
				p.redAt = p.yellowAt + e.Number("yellow", 0)
				p.end = p.redAt + e.Number("red", 0)
				at, timed = p.end, append(timed, p)
			}
			if closing = max(closing, at); len(ring) > 0 {
				lasts = append(lasts, len(timed)-1)
			}
		}
		for _, last := range lasts { // The ring that is early rests in green.
			p := &timed[last]
			p.yellowAt, p.redAt, p.end = p.yellowAt+closing-p.end, p.redAt+closing-p.end, closing
		}
		opening = closing
	}
	if opening < 1 || len(timed) > 100 {
		logic.Failf("its rings hold no phases, or too many; list their names in the params ring1 and ring2")
		return nil
	}
	return steps(timed, len(listed[0].Text("state")))
}

// barriers returns the phases by barrier and ring.
func barriers(logic *sumoxml.Element, listed []*sumoxml.Element) (found [2][2][]*sumoxml.Element) {
	params := make(map[string][]string)
	for _, e := range logic.Children {
		if e.Name == "param" {
			params[e.Text("key")] = strings.Split(strings.ReplaceAll(e.Text("value"), " ", ""), ",")
		}
	}
	closers := slices.Concat(params["barrierPhases"], params["barrier2Phases"], params["coordinatePhases"])
	for ring, key := range []string{"ring1", "ring2"} {
		barrier := 0
		for _, name := range params[key] {
			if i := slices.IndexFunc(listed, func(e *sumoxml.Element) bool { return e.Text("name") == name }); i >= 0 {
				found[barrier][ring] = append(found[barrier][ring], listed[i])
			}
			if name != "0" && slices.Contains(closers, name) {
				barrier = 1
			}
		}
	}
	return found
}

// steps cuts the cycle wherever a light changes.
func steps(timed []ringPhase, connections int) (phases []phase) {
	var cuts []float64
	for _, p := range timed {
		cuts = append(cuts, p.start, p.yellowAt, p.redAt, p.end)
	}
	for i := range cuts {
		cuts[i] = roundTo(cuts[i], 1e3)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for i := 1; i < len(cuts); i++ {
		now, step := (cuts[i-1]+cuts[i])/2, phase{seconds: roundTo(cuts[i]-cuts[i-1], 1e3)}
		state, share := []byte(strings.Repeat("r", connections)), 0.0
		for _, p := range timed {
			if p.start <= now && now < p.redAt {
				p.show(state, now >= p.yellowAt)
			}
			switch {
			case now < p.start || now >= p.end:
			case now < p.yellowAt: // Steps that share a green share its minimum.
				share = max(share, p.minimum/(p.yellowAt-p.start))
			default: // One ring's clearance holds the step, whatever the other shows.
				share = max(share, 1)
			}
		}
		step.state, step.minimum = string(state), roundTo(share*step.seconds, 1e3)
		phases = append(phases, step)
	}
	return phases
}

// show adds the lights of a phase to a state, in which the one that allows most wins.
func (p ringPhase) show(state []byte, isClearing bool) {
	const ranked = "rsygG"
	for i := range min(len(state), len(p.state)) {
		letter := p.state[i]
		if isClearing && showsGreen(letter) {
			letter = 'y'
		}
		if strings.IndexByte(ranked, letter) > strings.IndexByte(ranked, state[i]) {
			state[i] = letter
		}
	}
}
