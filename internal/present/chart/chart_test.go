package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"slices"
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
	for want, points := range map[string]plotter.XYs{
		"<a> & b: fitted exponent 1.50": threeRootCubed,
		"<a> & b":                       {{X: 5, Y: 0.5}},
		"Time (no data)":                {{X: 5, Y: math.NaN()}},
	} {
		for _, linear := range []bool{false, true} {
			figure := Figure{Drawing: Scaling{Title: "Time", Series: []Series{{"<a>\x01&\uffffb", points}}, LinearY: linear}}
			var out bytes.Buffer
			if err := figure.WriteSVG(&out); err != nil {
				t.Fatal(err)
			}
			var svg struct {
				Text []string `xml:"g>text"`
			}
			if err := xml.Unmarshal(out.Bytes(), &svg); err != nil || !slices.Contains(svg.Text, want) {
				t.Errorf("want the text %q, got %q, %v", want, svg.Text, err)
			}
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
