package sumo

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
)

// defaultMinGreen is the shortest green, in seconds, of a phase without a minDur.
const defaultMinGreen = 5

// programs is what the files say of the signals.
type programs struct {
	// signals lists their ids, in the order of the files.
	signals []string
	loaded  map[programKey]*program
	inForce map[string]*program
	// timetables holds the program that each WAUT runs when the demand begins.
	timetables map[string]string
}

type programKey struct{ signal, id string }

type program struct {
	kind   string
	offset float64
	phases []phase
}

type phase struct {
	// state has a letter for each connection.
	state            string
	seconds, minimum float64
}

func newPrograms() programs {
	return programs{loaded: map[programKey]*program{}, inForce: map[string]*program{}, timetables: map[string]string{}}
}

func (s *scenario) readProgram(e *sumoxml.Element) {
	e.Require("id")
	key := programKey{e.Text("id"), e.Text("programID")}
	p := &program{kind: cmp.Or(e.Text("type"), "static"), offset: s.config.Begin}
	if e.Text("offset") != "begin" {
		p.offset = e.Time("offset", 0)
	}
	listed := slices.DeleteFunc(slices.Clone(e.Children), func(child *sumoxml.Element) bool { return child.Name != "phase" })
	switch {
	case key.id == "off" || p.kind == "off":
		p.kind = "off"
	case len(listed) == 0 && s.loaded[key] != nil: // As tlsCoordinator.py writes them.
		if e.Has("offset") {
			s.loaded[key].offset = p.offset
		}
		return
	case strings.HasPrefix(p.kind, "rail"):
		return
	case len(listed) == 0:
		e.Failf("it has no phases, and no program %q was loaded before; add phases, or correct programID", key.id)
	case p.kind == "NEMA":
		p.phases = flattenRings(e, listed)
	default:
		p.phases = s.readPhases(e, listed, p.kind == "static")
	}
	if s.inForce[key.signal] == nil {
		s.signals = append(s.signals, key.signal)
	}
	s.loaded[key], s.inForce[key.signal] = p, p
}

func (s *scenario) readPhases(logic *sumoxml.Element, listed []*sumoxml.Element, isStatic bool) (phases []phase) {
	if slices.ContainsFunc(listed, func(e *sumoxml.Element) bool { return e.Has("next") }) {
		if isStatic {
			s.notices.Add("programs that jump between phases, read as the round that they settle into", logic.Text("id"))
			listed = followJumps(listed)
		} else {
			s.notices.Add("programs that choose their next phase, read in the order of the file", logic.Text("id"))
		}
	}
	for _, e := range listed {
		e.Require("duration")
		p := phase{state: readState(e, listed[0]), seconds: e.Time("duration", 1)}
		if p.seconds < 1e-3 {
			e.Failf("duration is %g; give a positive number of seconds", p.seconds)
		}
		if p.minimum = e.Time("minDur", -1); p.minimum < 0 {
			p.minimum = defaultMinGreen
		}
		phases = append(phases, p)
	}
	return phases
}

func readState(e, first *sumoxml.Element) string {
	e.Require("state")
	state := e.Text("state")
	if strings.Trim(state, "GgsyYruoO") != "" || len(state) != len(first.Text("state")) {
		e.Failf("state is %.60q; give as many of the letters GgsyruoO as in the first phase", state)
	}
	return state
}

// followJumps returns the phases that repeat, when each leads to its first "next".
func followJumps(listed []*sumoxml.Element) []*sumoxml.Element {
	var round []*sumoxml.Element
	place := make(map[int]int)
	for at := 0; ; {
		if start, seen := place[at]; seen {
			return round[start:]
		}
		e := listed[at]
		place[at], round, at = len(round), append(round, e), (at+1)%len(listed)
		if next := e.List("next"); len(next) > 0 {
			if jump, err := strconv.Atoi(next[0]); err != nil || jump >= len(listed) {
				e.Failf("next is %.40q; count the phases from 0", next[0])
			} else if jump >= 0 {
				at = jump
			}
		}
	}
}

func (s *scenario) readTimetable(e *sumoxml.Element) {
	running, since := e.Text("startProg"), -sumoxml.Largest
	for _, change := range e.Children {
		if at := e.Time("refTime", 0) + change.Time("time", 0); change.Name == "wautSwitch" && since <= at && at <= s.begin {
			running, since = change.Text("to"), at
		}
	}
	s.timetables[e.Text("id")] = running
}

func (s *scenario) followTimetable(e *sumoxml.Element) {
	key := programKey{e.Text("junctionID"), s.timetables[e.Text("wautID")]}
	if p := s.loaded[key]; p != nil {
		s.inForce[key.signal] = p
	}
	s.notices.Add("signals on a timetable (WAUT), read as they run at the beginning; its next switch would end a new plan too", key.signal)
}

// isGreen reports whether a phase is one whose length retiming may change.
func (p phase) isGreen() bool {
	return strings.ContainsAny(p.state, "Gg") && !strings.ContainsAny(p.state, "yYu")
}

func showsGreen(letter byte) bool { return letter == 'G' || letter == 'g' }

// column returns the letter that a connection is shown in each phase.
func (p *program) column(index int) string {
	letters := make([]byte, len(p.phases))
	for i, phase := range p.phases {
		letters[i] = phase.state[index]
	}
	return string(letters)
}
