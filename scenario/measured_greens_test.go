package scenario_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

// avenueGreens gives the links on the ways 1, 2, … of the avenue a start and a length each.
func avenueGreens(t *testing.T, n *model.Network, times ...[2]float64) (greens []scenario.MeasuredGreen) {
	for i, green := range times {
		link := scenario.LinkRef{ID: approach(t, n, int64(i+1), 1).ID}
		greens = append(greens, scenario.MeasuredGreen{Origin: fmt.Sprint("greens.csv:", i+2), Link: link, Start: green[0], Length: green[1]})
	}
	return greens
}

func TestMeasuredGreensAndOffsetsByHand(t *testing.T) {
	for _, o := range []scenario.Options{scenario.PaperOptions(), scenario.CityOptions()} {
		g := draw(t, avenue, &o)
		n, _ := build(t, g, o)
		o.Measured.Greens = avenueGreens(t, n, [2]float64{10, 50}, [2]float64{66, 29}, [2]float64{10, 50}, [2]float64{66, 29})
		o.Measured.Offsets = []scenario.MeasuredOffset{{Intersection: 1, Offset: 85}}
		n, s := build(t, g, o)
		id := func(way int64) model.LinkID { return approach(t, n, way, 1).ID }
		wantNear(t, "phases", n.Intersections[0].Phases, []model.Phase{
			{Links: []model.LinkID{id(1), id(3)}, Green: 50, Yellow: 3, AllRed: 3}, {Links: []model.LinkID{id(2), id(4)}, Green: 29, Yellow: 3, AllRed: 2},
		})
		wantNear(t, "offset of the first green", *n.Intersections[0].Offset, 5)
		wantNear(t, "split", approach(t, n, 2, 1).GreenSplit, (56+14.5)/90)
		wantNear(t, "warnings", s.Warnings, nil)
		wantNear(t, "origins", []model.Origin{n.Origins().Greens, n.Origins().Offsets}, []model.Origin{model.Measured, model.Measured})
	}
}

func TestAnyMeasuredGreensAreShownAsGiven(t *testing.T) {
	o := scenario.CityOptions()
	g := draw(t, avenue, &o)
	plain, _ := build(t, g, o)
	o.Measured.Offsets = []scenario.MeasuredOffset{{Intersection: 1}}
	testenv.Property(t, func(r *rapid.T) {
		times := make([][2]float64, 4)
		for i := range times {
			times[i] = [2]float64{float64(rapid.IntRange(0, 90).Draw(r, "start")), float64(rapid.IntRange(1, 90).Draw(r, "length"))}
		}
		o.Measured.Greens = avenueGreens(t, plain, times...)
		n, _ := build(t, g, o)
		if err := n.Validate(); err != nil {
			r.Fatal(err)
		}
		l := layoutOf(t, n)
		for i, want := range times {
			for _, m := range l.AllMovements(linksOn(l, int64(i+1))...) {
				got := l.Controllers[0].Greens(m)
				if len(got) != 1 || math.Abs(got[0].End-got[0].Start-want[1]) > 1e-6 ||
					want[1] < 90 && signal.Wrap(*n.Intersections[0].Offset+got[0].Start-want[0], 90) > 1e-6 {
					r.Fatalf("way %d has the greens %v after %v s, want %v", i+1, got, *n.Intersections[0].Offset, want)
				}
			}
		}
	})
}

func TestFaultyGreensAndOffsets(t *testing.T) {
	o := scenario.CityOptions()
	g := draw(t, avenue, &o)
	n, _ := build(t, g, o)
	main := [2]float64{0, 45}
	for want, m := range map[string]scenario.Measured{
		"greens.csv:2: intersection 1 has no green for link": {Greens: avenueGreens(t, n, main)},
		"or set the plan's --cycle":                          {Greens: avenueGreens(t, n, [2]float64{100, 10})},
		"has no length":                                      {Greens: avenueGreens(t, n, [2]float64{})},
		"no signal at node 11":                               {Offsets: []scenario.MeasuredOffset{{Intersection: 11}}},
		"the offset is -1":                                   {Offsets: []scenario.MeasuredOffset{{Intersection: 1, Offset: -1}}},
		"this repeats":                                       {Offsets: []scenario.MeasuredOffset{{Intersection: 1}, {Intersection: 1}}},
	} {
		_, _, err := scenario.Build(t.Context(), g, withMeasured(o, m))
		wantError(t, err, want)
	}
	for start, warnings := range map[float64]int{0: 1, 45: 1, 48: 0} {
		street := [2]float64{start, 30}
		_, s := build(t, g, withMeasured(o, scenario.Measured{Greens: avenueGreens(t, n, main, street, main, street)}))
		wantNear(t, fmt.Sprint("warnings if the street starts at ", start), len(s.Warnings), warnings)
	}
}
