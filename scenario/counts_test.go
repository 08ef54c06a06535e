package scenario_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/stat"

	surveys "github.com/osmnet/osmnet/internal/format/survey"
	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// countedStreets has a street from west to east, crossed by a two-way street at
// 0 and by the two carriageways of an avenue at 200 and 220.
const countedStreets = `
	node 1 -400 0
	node 2 0 0 signal
	node 3 200 0
	node 4 220 0
	node 5 400 0
	node 6 0 400
	node 7 0 -400
	node 8 200 400
	node 9 200 -400
	node 10 220 -400
	node 11 220 400
	way 1 1,2,3,4,5 highway=secondary
	way 2 6,2,7
	way 3 8,3,9 highway=primary oneway=yes name=Avenue
	way 4 10,4,11 highway=primary oneway=yes name=Avenue`

func countAt(east, north, flow float64, heading ...float64) scenario.Count {
	c := scenario.Count{Origin: "counts.csv, line 2", Point: orb.Point{east * degreesPerMetre, north * degreesPerMetre}, Flow: flow}
	if len(heading) > 0 {
		c.Heading, c.BothWays = &heading[0], len(heading) > 1
	}
	return c
}

func buildCounted(t *testing.T, m scenario.Measured) (*model.Network, *scenario.Summary) {
	t.Helper()
	o := scenario.CityOptions()
	o.Measured = m
	n, summary := build(t, draw(t, countedStreets, &o), o)
	if err := n.Validate(); err != nil {
		t.Fatal(err)
	}
	return n, summary
}

func exitFlow(n *model.Network, way int64) (flow float64) {
	for _, exit := range n.Exits {
		for _, turn := range exit.Turns {
			if exit.Ways[0] == way {
				flow += turn.Ratio * n.Links[model.NewIndex(n).Link(turn.From)].Flow
			}
		}
	}
	return flow
}

func TestCountsAreMatchedAndMet(t *testing.T) {
	n, summary := buildCounted(t, scenario.Measured{Counts: []scenario.Count{
		countAt(100, 10, 500, 60), countAt(100, -5, 700, 90), // one road twice
		countAt(100, 0, 250, 270),
		countAt(205, 200, 1500, 0, 180),
		countAt(100, 0, 9, 0), countAt(100, 200, 9),
	}})
	var between []float64
	for _, l := range n.Links {
		if !l.IsEntry() && (l.From == 2 || l.To == 2) {
			between = append(between, l.Flow)
		}
	}
	slices.Sort(between)
	wantNear(t, "flows between the junctions", between, []float64{250, 600})
	southbound := n.Links[slices.IndexFunc(n.Links, func(l model.Link) bool { return l.IsEntry() && l.Ways[0] == 3 })]
	wantNear(t, "both carriageways", southbound.Flow+exitFlow(n, 4), 1500)
	wantNear(t, "GEH of 600 against 500", summary.Counts.Matched[0].GEH, 100/math.Sqrt(550))

	var reasons []string
	for _, c := range summary.Counts.Unmatched {
		reasons = append(reasons, c.Reason)
	}
	wantNear(t, "unmatched", reasons, []string{"no road near it runs in its heading", "no road of the region is within 40 m"})
	wantNear(t, "origin of the flows", n.Origins().Flows, model.Fitted)
}

func TestCountsKeepOtherMeasurements(t *testing.T) {
	plain, _ := buildCounted(t, scenario.Measured{})
	entry := approach(t, plain, 2, 2)
	turn := plain.Turns[slices.IndexFunc(plain.Turns, func(turn model.Turn) bool { return turn.From == entry.ID })]
	n, summary := buildCounted(t, scenario.Measured{
		Flows:  []scenario.MeasuredFlow{{Link: scenario.LinkRef{ID: entry.ID}, Flow: 123}},
		Turns:  []scenario.MeasuredTurn{{From: scenario.LinkRef{ID: entry.ID}, To: int64(turn.To), Value: 0.9}},
		Counts: []scenario.Count{countAt(100, 0, 800, 90), countAt(0, 200, 0, 0)},
	})
	wantNear(t, "the measured entry", approach(t, n, 2, 2).Flow, 123)
	wantNear(t, "the measured turn", n.Turns[slices.Index(plain.Turns, turn)].Ratio, 0.9)
	wantNear(t, "counts met", summary.Counts.Fit.Good, 1)
}

func TestBadCounts(t *testing.T) {
	for want, c := range map[string]scenario.Count{
		"not on Earth": {Origin: "counts.csv, line 2", Point: orb.Point{531000, 181000}}, "the count is -1": countAt(100, 0, -1),
		"the heading is NaN": countAt(100, 0, 1, math.NaN()), "not swapped": countAt(100, 200, 1),
	} {
		o := scenario.CityOptions()
		o.Measured.Counts = []scenario.Count{c}
		_, _, err := scenario.Build(t.Context(), draw(t, countedStreets, &o), o)
		wantError(t, err, "counts.csv, line 2: ", want)
	}
}

// countOn returns a count in the middle of a link's first step.
func countOn(l *model.Link, flow float64) scenario.Count {
	a, b := l.Geometry[0], l.Geometry[1]
	return scenario.Count{Point: orb.Point{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}, Heading: new(math.Mod(geom.Bearing(a, b)+360, 360)), Flow: flow}
}

// otherTraffic returns the long links of a network whose traffic follows other
// rules than the defaults, in random order.
func otherTraffic(t *testing.T, g *osmimport.Graph) []model.Link {
	t.Helper()
	o := scenario.CityOptions()
	o.DemandSeed, o.DemandSpread, o.StraightWeight = 7, 0.9, 10
	o.ClassWeights.Primary, o.ClassWeights.Tertiary, o.ClassWeights.Residential = 2, 0.4, 0.1
	// With one flow stated as it is, the load only adds inner trips and scales.
	light, _ := build(t, g, o)
	entry := light.Links[slices.IndexFunc(light.Links, func(l model.Link) bool { return l.IsEntry() })]
	o.Load, o.Measured.Flows = 0.8, []scenario.MeasuredFlow{{Link: scenario.LinkRef{ID: entry.ID}, Flow: entry.Flow}}
	truth, _ := build(t, g, o)
	links := slices.DeleteFunc(truth.Links, func(l model.Link) bool {
		return len(l.Geometry) < 2 || geom.Distance(l.Geometry[0], l.Geometry[1]) < 40 || l.Flow < 1
	})
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(links), func(i, j int) { links[i], links[j] = links[j], links[i] })
	return links
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// medianError returns the median factor between the flows of n and of some true
// links, after the common factor that suits those best if rescale is set.
func medianError(n *model.Network, truth []model.Link, rescale bool) float64 {
	index, logs, level := model.NewIndex(n), make([]float64, len(truth)), 0.0
	for i, l := range truth {
		logs[i] = math.Log(n.Links[index.Link(l.ID)].Flow / l.Flow)
	}
	if rescale {
		level = median(logs)
	}
	for i := range logs {
		logs[i] = math.Abs(logs[i] - level)
	}
	return math.Exp(median(logs))
}

func TestFitRecoversOtherTraffic(t *testing.T) {
	for name, graph := range map[string]func(*testing.T) *osmimport.Graph{
		"town":    townGraph,
		"oakland": func(t *testing.T) *osmimport.Graph { return sharedGraph(t, "oakland-downtown", nil) },
	} {
		t.Run(name, func(t *testing.T) {
			g, o := graph(t), scenario.CityOptions()
			plain, _ := build(t, g, o)
			links, noise := otherTraffic(t, g), rand.New(rand.NewPCG(3, 4))
			counted, unseen := links[:len(links)/8], links[len(links)/8:]
			for i := range counted {
				o.Measured.Counts = append(o.Measured.Counts, countOn(&counted[i], counted[i].Flow*math.Exp(0.1*noise.NormFloat64())))
			}
			n, summary := build(t, g, o)
			fitted, scaled, stated := medianError(n, unseen, false), medianError(plain, unseen, true), summary.Counts.HeldOut.MedianFactor
			t.Logf("%d counts: error %.2f, stated %.2f, of the best single scale %.2f", len(counted), fitted, stated, scaled)
			if fitted >= scaled || math.Abs(math.Log(stated/fitted)) > 0.15 || summary.Counts.Fit.Good < 0.95 {
				t.Errorf("the fit is no better than a scale, misstates its error, or meets only %.2f of the counts", summary.Counts.Fit.Good)
			}
		})
	}
}

func TestNoSiteInformsItsOwnPrediction(t *testing.T) {
	g, o := townGraph(t), scenario.CityOptions()
	links := otherTraffic(t, g)
	for i := range 25 {
		o.Measured.Counts = append(o.Measured.Counts, countOn(&links[i], links[i].Flow))
	}
	site := o.Measured.Counts[0]
	site.Heading = nil
	o.Measured.Counts = slices.Insert(o.Measured.Counts, 1, site)
	n, before := build(t, g, o)

	slices.Reverse(o.Measured.Counts)
	if reversed, _ := build(t, g, o); !reflect.DeepEqual(n, reversed) {
		t.Error("the order of the counts changes the network")
	}
	slices.Reverse(o.Measured.Counts)

	o.Measured.Counts[0].Flow *= 5
	o.Measured.Counts[1].Flow *= 7
	_, after := build(t, g, o)
	var same []bool
	for i, c := range after.Counts.Matched {
		same = append(same, *c.HeldOut == *before.Counts.Matched[i].HeldOut)
	}
	if !same[0] || !same[1] || !slices.Contains(same, false) {
		t.Errorf("unchanged predictions: %v; want the first two, and not all", same)
	}
}

func TestLondonCounts(t *testing.T) {
	o := scenario.CityOptions()
	kind := surveys.Kinds[slices.IndexFunc(surveys.Kinds, func(k surveys.Kind) bool { return k.Flag() == "counts" })]
	if _, err := kind.Read(t.Context(), testenv.Shared(t, "counts/london-8am.csv"), &o.Measured); err != nil {
		t.Fatal(err)
	}
	g := sharedGraph(t, "london", nil)
	_, summary := build(t, g, o)
	plain, _ := build(t, g, scenario.CityOptions())

	index := model.NewIndex(plain)
	var gaps, fitted, scaled []float64
	for _, c := range summary.Counts.Matched {
		var flow float64
		for _, link := range c.Links {
			flow += plain.Links[index.Link(link)].Flow
		}
		gaps, fitted = append(gaps, math.Log(max(flow, 1)/c.Count)), append(fitted, math.Abs(math.Log(*c.HeldOut/c.Count)))
	}
	for i, gap := range gaps {
		scaled = append(scaled, math.Abs(gap-median(slices.Delete(slices.Clone(gaps), i, i+1))))
	}
	t.Logf("%d sites: median error %.2f, mean %.2f; of the best single scale %.2f, mean %.2f", len(gaps),
		math.Exp(median(fitted)), math.Exp(stat.Mean(fitted, nil)), math.Exp(median(scaled)), math.Exp(stat.Mean(scaled, nil)))
	if fit := summary.Counts; len(fit.Matched) < 50 || fit.Fit.Good < 0.95 || fit.HeldOut.MedianFactor > 1.45 {
		t.Errorf("%d matched, fit %+v, held out %+v", len(fit.Matched), fit.Fit, *fit.HeldOut)
	}
}
