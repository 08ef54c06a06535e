package sumo_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport/internal/sumo"
)

// program describes a signal's offset, and each phase's state, length and minimum.
func program(x model.Intersection) string {
	text := fmt.Sprint("at ", *x.Offset)
	for _, p := range x.Phases {
		if text += fmt.Sprint(", ", p.Ref, " ", p.Green); !p.Fixed {
			text += fmt.Sprint("≥", p.MinGreen)
		}
	}
	return text
}

const (
	shortPhases = `<phase duration="20" state="Grr" minDur="12"/><phase duration="4" state="yGG"/><phase duration="3" state="rGG"/><phase duration="3" state="rrr"/>`
	short       = "Grr 20≥12, yGG 4, rGG 3≥3, rrr 3"
	own         = "Grr 42≥5, yrr 3, rGG 42≥5, ryy 3"

	nema = `<tlLogic id="a" type="NEMA" programID="n">
		<param key="ring1" value="1,2,0,4"/><param key="ring2" value="0,6,0,4"/>
		<param key="barrierPhases" value="4,4"/><param key="coordinatePhases" value="2,6"/>
		<phase duration="99" name="1" state="rGrrrrr" minDur="4" maxDur="10" yellow="3" red="1"/>
		<phase duration="99" name="2" state="rrGrrrr" minDur="8" maxDur="20" yellow="3" red="1"/>
		<phase duration="99" name="6" state="Ggrrrrr" minDur="8" maxDur="25" yellow="3" red="1"/>
		<phase duration="99" name="4" state="rrrGGGr" minDur="6" maxDur="30" yellow="4" red="2"/></tlLogic>`
)

func TestProgramInForce(t *testing.T) {
	for name, c := range map[string]struct{ elements, want, notice string }{
		"the network's": {"", "at 0, " + own, ""},
		"the last":      {`<tlLogic id="b" programID="1" offset="-10">` + shortPhases + `</tlLogic>`, "at 20, " + short, ""},
		"offset alone":  {`<tlLogic id="b" programID="0" offset="100"/>`, "at 10, " + own, ""},
		"offset of another": {`<tlLogic id="b" programID="1">` + shortPhases + `</tlLogic><tlLogic id="b" programID="0" offset="7"/>`,
			"at 0, " + short, ""},
		"actuated": {`<tlLogic id="b" programID="1" type="actuated">` + shortPhases + `</tlLogic>`, "at 0, " + short, "stated durations: 1 (b)"},
		"timetable": {`<tlLogic id="b" programID="1">` + shortPhases + `</tlLogic>
			<WAUT id="w" startProg="0"><wautSwitch time="900" to="1"/></WAUT><wautJunction wautID="w" junctionID="b"/>`, "at 0, " + own, "timetable"},
		"jumps": {`<tlLogic id="b" programID="1"><phase duration="9" state="Grr" next="2"/><phase duration="8" state="rrr"/><phase duration="7" state="rGG"/></tlLogic>`,
			"at 0, Grr 9≥5, rGG 7≥5", "jump"},
	} {
		n := read(t, streetNet, with(t, c.elements))
		same(t, name, program(n.signal("b")), c.want)
		same(t, name+" is actuated", n.signal("b").Actuated, name == "actuated")
		n.says(t, c.notice)
	}
}

func TestPhasesNameTheirMovements(t *testing.T) {
	n := read(t, "testdata/street.sumocfg", sumo.Options{})
	phases := n.signal("a").Phases
	same(t, "lights", []string{n.names(phases[0].Protected...), n.names(phases[0].Permitted...), n.names(phases[1].Clearing...)},
		[]string{"na>as[0] sa>an[0]", "na>am[0]", "na>as[0] na>am[0] sa>an[0]"})
}

func TestPedestriansGetAcross(t *testing.T) {
	// They step off for 4 s and walk 6.4 m in 5.3 s, of which 2 s may be all red.
	n := read(t, streetNet, with(t, `<tlLogic id="a" programID="1"><phase duration="30" state="GgGGGGr"/><phase duration="3" state="yyyyyyr"/>
		<phase duration="20" state="rrrrrrG"/><phase duration="2" state="rrrrrrr"/></tlLogic>`))
	same(t, "program", program(n.signal("a")), "at 0, GgGGGGr 30≥5, yyyyyyr 3, rrrrrrG 20≥8, rrrrrrr 2")
	same(t, "cycles", []float64{n.Cycle, n.signal("a").Cycle, n.signal("b").Cycle}, []float64{90, 55, 0})
}

func TestRingsBecomeSteps(t *testing.T) {
	n := read(t, streetNet, with(t, nema))
	same(t, "program", program(n.signal("a")),
		"at 0, GGrrrrr 10≥4, Ggrrrrr 3≥3, Ggrrrrr 1≥1, GgGrrrr 20≥8, yyyrrrr 3, rrrrrrr 1, rrrGGGr 30≥6, rrryyyr 4, rrrrrrr 2")
	n.says(t, "NEMA")
}

func TestSignalSwitchedOff(t *testing.T) {
	n := read(t, streetNet, with(t, `<tlLogic id="b" programID="off"/>`))
	n.says(t, "switched off")
	var controls []string
	for _, g := range n.LaneGroups {
		if name := n.names(g.Movements[0].ID); strings.Contains(name, ">be") {
			controls = append(controls, name+" "+string(g.Movements[0].Control))
		}
	}
	same(t, "controls", controls, []string{"mb>be[0 1] free", "tb>be[0] give_way"})
}
