package sumo_test

import (
	"testing"

	"github.com/osmnet/osmnet/netimport/internal/sumo"
)

// demands give the vehicles that cross the stop lines of wa and of pm, from 0 to 3600 s.
var demands = map[string]struct {
	elements string
	wa, pm   float64
	notice   string
}{
	"own route":   {`<vehicle id="v" depart="5"><route edges="wa an"/></vehicle>`, 1, 0, ""},
	"clock times": {`<trip id="v" depart="0:59:59" from="wa" to="be"/><trip id="late" depart="1:00:00" from="pm" to="be"/>`, 1, 0, "no departure between begin and end: 1 (late)"},
	"distribution": {`<route id="r" edges="wa an"/>
		<routeDistribution id="d"><route refId="r" probability="3"/><route id="s" edges="pm mb" probability="1"/></routeDistribution>
		<flow id="f" route="d" end="3600" number="100"/><vehicle id="v" depart="0" route="s"/>`, 75, 26, ""},
	"listed distribution": {`<route id="r" edges="wa an"/><route id="s" edges="pm mb"/><routeDistribution id="d" routes="r s" probabilities="1 4"/>
		<flow id="f" route="d" end="3600" number="100"/>`, 20, 80, ""},
	"rates":             {`<flow id="f" from="wa" to="be" probability="0.1"/><flow id="g" from="pm" to="be" begin="1800" period="exp(0.05)"/>`, 360, 90, ""},
	"number and period": {`<flow id="f" from="wa" to="be" period="10" number="7"/><flow id="g" from="pm" to="be" begin="3590" period="4"/>`, 7, 3, ""},
	"interval":          {`<interval begin="0" end="7200"><flow id="f" from="wa" to="be" number="100"/></interval>`, 50, 0, ""},
	"junctions":         {`<trip id="v" depart="0" fromJunction="w" toJunction="e"/>`, 1, 0, ""},
	"zones":             {`<taz id="y" edges="wa pm"/><taz id="z"><tazSink id="be"/></taz><trip id="v" depart="0" fromTaz="y" toTaz="z"/>`, 0, 1, ""},
	"via":               {`<taz id="y" edges="wa pm"/><trip id="v" depart="0" fromTaz="y" via="am" to="be"/>`, 1, 0, ""},
	"by way of a stop":  {`<taz id="y" edges="wa pm"/><busStop id="s" lane="am_1"/><trip id="v" depart="0" fromTaz="y" to="be"><stop busStop="s" until="9"/></trip>`, 1, 0, "stops without a duration"},
	"mixed types": {`<vType id="bike" vClass="bicycle"/><vType id="car" scale="2"/><vTypeDistribution id="d" vTypes="bike car" probabilities="1 3"/>
		<flow id="f" type="d" from="wa" to="be" end="3600" number="100"/>`, 150, 0, "bicycles"},
	"no way":       {`<trip id="v" depart="0" from="wa" to="be"/><trip id="back" depart="0" from="pm" to="an"/>`, 1, 0, "cannot drive: 1 (back)"},
	"gap":          {`<trip id="v" depart="0" from="wa" to="be"/><vehicle id="gap" depart="0"><route edges="pm be"/></vehicle>`, 1, 0, "cannot drive: 1 (gap)"},
	"unknown edge": {`<trip id="v" depart="0" from="wa" to="be"/><vehicle id="w" depart="0"><route edges="pm far"/></vehicle>`, 1, 0, "not there: 1 (far)"},
	"others":       {`<person id="p" depart="0"/><person id="q" depart="0"/><rerouter id="r"/>`, 0, 0, "<person> elements, which the model leaves out: 2 (p, q)"},
}

func TestDemand(t *testing.T) {
	for name, c := range demands {
		t.Run(name, func(t *testing.T) {
			o := with(t, c.elements)
			o.End = new(3600.0)
			n := read(t, streetNet, o)
			hours := n.Traffic.Period / 3600
			same(t, "vehicles", []float64{n.link("wa").Flow * hours, n.link("pm").Flow * hours}, []float64{c.wa, c.pm})
			n.says(t, c.notice)
		})
	}
}

func TestBeginAndEndChooseThePeak(t *testing.T) {
	o := with(t, `<flow id="day" from="wa" to="be" begin="3600" end="36000" vehsPerHour="100"/>
		<flow id="rush" from="wa" to="be" begin="25200" end="28800" vehsPerHour="450"/>`)
	n := read(t, streetNet, o)
	same(t, "mean", []float64{n.link("wa").Flow, n.Imported.Begin, n.Imported.End}, []float64{150, 3600, 36000})
	n.says(t, "with 550, give --begin 25200 --end 28800")
	o.Begin, o.End = new(25200.0), new(28800.0)
	same(t, "peak", read(t, streetNet, o).link("wa").Flow, 550)
}

func TestConfigurationScalesTheDemand(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "street.net.xml", text(t, streetNet))
	config := write(t, dir, "c.sumocfg", `<configuration><net-file value="street.net.xml"/>
		<processing><scale value="1.5"/><time-to-teleport value="-1"/></processing></configuration>`)
	n := read(t, config, sumo.Options{Routes: []string{"testdata/street.rou.xml"}})
	same(t, "flow", n.link("wa").Flow, 780)
	n.says(t, "time-to-teleport")
}
