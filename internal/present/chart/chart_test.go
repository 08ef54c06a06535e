package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"
)

// threeRootCubed lies on y = 3·x^1.5, but for a point that no fit can use.
var threeRootCubed = plotter.XYs{{X: 1, Y: 3}, {X: 4, Y: 24}, {X: 100, Y: 3000}, {X: 9, Y: 0}}

func TestFitPowerLaw(t *testing.T) {
	law, ok := FitPowerLaw(threeRootCubed)
	if !ok || math.Abs(law.Exponent-1.5) > 1e-12 || math.Abs(law.Scale-3) > 1e-12 {
		t.Errorf("got %+v, %v; want 3·x^1.5", law, ok)
	}
	for _, points := range []plotter.XYs{nil, {{X: 200, Y: 1}, {X: 201, Y: 2}}} {
		if law, ok := FitPowerLaw(points); ok {
			t.Errorf("%v gave the slope %g", points, law.Exponent)
		}
	}
}

func TestScalingDrawsAnyData(t *testing.T) {
	for _, c := range []struct {
		points plotter.XYs
		linear bool
		want   string
	}{
		{threeRootCubed, false, "<a> & b: fitted exponent 1.50"},
		{threeRootCubed, true, "<a> & b"},
		{plotter.XYs{{X: 5, Y: 0.5}}, false, "<a> & b"},
		{plotter.XYs{{X: 5, Y: -2}}, false, "Time (no data)"},
		{plotter.XYs{{X: 5, Y: -2}}, true, "<a> & b"},
		{plotter.XYs{{X: 5, Y: 0}}, true, "<a> & b"},
		{plotter.XYs{{X: 5, Y: math.NaN()}}, true, "Time (no data)"},
	} {
		figure := Figure{Drawing: Scaling{Title: "Time", Series: []Series{{"<a>\x01&\uffffb", c.points}}, LinearY: c.linear}}
		var out bytes.Buffer
		if err := figure.WriteSVG(&out); err != nil {
			t.Fatal(err)
		}
		var svg struct {
			Text []string `xml:"g>text"`
		}
		if err := xml.Unmarshal(out.Bytes(), &svg); err != nil || !slices.Contains(svg.Text, c.want) {
			t.Errorf("want the text %q, got %q, %v", c.want, svg.Text, err)
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, span := range map[string][2]float64{
		"7 8 9": {6.1, 9.2}, "-20 0 20 40 60": {-33, 73}, "0.990 0.995 1.000": {0.987, 1.001},
	} {
		var labels []string
		for _, tick := range roundTicks(span[0], span[1]) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v: got %s, want %s", span, got, want)
		}
	}
}

func TestPNGHasTheFigureSize(t *testing.T) {
	var out bytes.Buffer
	if err := (Figure{Drawing: New("", "x", "y"), Width: 144, Height: 72}).WritePNG(&out); err != nil {
		t.Fatal(err)
	}
	if got, err := png.DecodeConfig(&out); err != nil || got.Width != 400 || got.Height != 200 {
		t.Errorf("got %d × %d, %v; want 400 × 200", got.Width, got.Height, err)
	}
}
