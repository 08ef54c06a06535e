package timespace

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"io"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/export/internal/fixture"
)

func TestTheGreenWaveInPixels(t *testing.T) {
	var b bytes.Buffer
	if err := WritePNG(&b, fixture.Avenue(0), fixture.GreenWave(), Options{Width: pageWidth}); err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(&b)
	if err != nil {
		t.Fatal(err)
	}
	// The second panel shows 120 s, and has its middle signal halfway.
	at := func(along, seconds float64) color.Color {
		return img.At(pageWidth/2+plotLeft+int(along*(pageWidth/2-plotLeft-plotRight)), headHeight+plotTop+int(plotHeight*(1-seconds/120)))
	}
	for seconds, want := range map[float64]color.RGBA{13: red, 17: green, 38: green, 41.5: yellow, 45: red, 77: green} {
		if got := at(0.5, seconds); got != want {
			t.Errorf("at %g s the middle signal is %v, want %v", seconds, got, want)
		}
	}
	// Halfway through the second block, the band runs from 22.5 to 47.5 s.
	for seconds, want := range map[float64]bool{21: false, 24: true, 46: true, 49: false, 84: true} {
		if got := at(0.75, seconds) != paper; got != want {
			t.Errorf("at %g s the band is there: %t", seconds, got)
		}
	}
}

func TestEveryCaseIsDrawnOrRefused(t *testing.T) {
	for _, c := range fixture.Cases(t) {
		var b bytes.Buffer
		err := WriteSVG(&b, c.Network, c.Solution, Options{})
		if refused := err != nil; refused != (c.Name == "unsignalized" || c.Name == "lone") {
			t.Errorf("%s: error %v", c.Name, err)
		} else if !refused && (xml.Unmarshal(b.Bytes(), new(struct{})) != nil || strings.Contains(b.String(), "NaN") || strings.Contains(b.String(), "<img")) {
			t.Errorf("%s: no sound SVG:\n%s", c.Name, &b)
		}
	}
}

func TestEnds(t *testing.T) {
	for o, want := range map[Options]string{
		{From: "J0", To: "J2"}: "",
		{From: "C1", To: "10"}: "",
		{From: "J0", To: "10"}: "no route between",
		{From: "J0", To: "J9"}: `no intersection has the id "J9"`,
		{From: "J0"}:           "two different ends",
		{Width: 5}:             "from 200 to 10000",
	} {
		if err := WriteSVG(io.Discard, fixture.Imported(), nil, o); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: error %v, want %q", o, err, want)
		}
	}
}
