package netmap

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/export/internal/palette"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
)

func drawn(t *testing.T, write func(io.Writer, *model.Network, *model.Solution, Options) error, n *model.Network, s *model.Solution, o Options) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b, n, s, o); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func decode(t *testing.T, data []byte) image.Image {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// texts parses an SVG, and returns what is written on it.
func texts(t *testing.T, svg []byte) []string {
	t.Helper()
	var page struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(svg, &page); err != nil {
		t.Fatal(err)
	}
	return page.Texts
}

// frame holds the avenue with a block to spare on each side. In a picture of
// 1800 pixels, the map then starts at 32 pixels, and a block is 434.
func frame(west float64) orb.Bound {
	return orb.Bound{Min: orb.Point{west - 0.002, -0.002}, Max: orb.Point{math.Remainder(west+0.006, 360), 0.002}}
}

func colourAt(img image.Image, east, north float64) color.Color {
	return color.RGBAModel.Convert(img.At(int(32+434*(east+1)), int(32+434*(1-north))))
}

func TestColoursOfTheAvenue(t *testing.T) {
	for _, c := range []struct {
		west             float64
		links            Colouring
		avenue, crossing color.RGBA
	}{
		{0, Flow, palette.Flow[5], palette.Flow[2]},
		{179.997, Flow, palette.Flow[5], palette.Flow[2]},
		// The classes are 0.5 vehicles wide. The queues are 2.25 before, 0 after, and 0.53 across.
		{0, ZeroOffsetQueue, palette.Queue[4], palette.Queue[1]},
		{0, Queue, palette.Queue[0], palette.Queue[1]},
		{0, Plain, street, street},
	} {
		img := decode(t, drawn(t, WritePNG, fixture.Avenue(c.west), fixture.GreenWave(), Options{Links: c.links, Frame: frame(c.west)}))
		got := []color.Color{colourAt(img, 1.5, 0), colourAt(img, 1, -0.5), colourAt(img, 0.5, -0.5)}
		want := []color.Color{c.avenue, c.crossing, ground}
		if c.links != Plain {
			got = append(got, colourAt(img, 0.985, 0.015), colourAt(img, 1.985, 0.015), colourAt(img, 1.5, 0.5))
			want = append(want, palette.Offset[1], palette.Offset[2], droppedColour)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%+v: colours %v, want %v", c, got, want)
		}
	}
}

func TestEveryCaseIsDrawn(t *testing.T) {
	for _, c := range fixture.Cases(t) {
		svg := drawn(t, WriteSVG, c.Network, c.Solution, Options{})
		if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
			t.Errorf("%s: a coordinate is no number", c.Name)
		}
		if credit := c.Network.Provenance.Attribution; credit != "" && !slices.Contains(texts(t, svg), credit) {
			t.Errorf("%s: no attribution", c.Name)
		}
		if width := decode(t, drawn(t, WritePNG, c.Network, c.Solution, Options{Width: 300})).Bounds().Dx(); width != 300 {
			t.Errorf("%s: %d pixels wide", c.Name, width)
		}
	}
}

func TestWords(t *testing.T) {
	inner := orb.Bound{Min: orb.Point{0, -0.001}, Max: orb.Point{0.004, 0.001}}
	o := Options{Title: fixture.Names[0], Links: Plain, Frame: frame(0), Boxes: []Box{{fixture.Names[3], inner}}}
	// The frame is 890 m wide.
	want := []string{fixture.Names[3], fixture.Names[0], fixture.Attribution, "100 m"}
	if got := texts(t, drawn(t, WriteSVG, fixture.Avenue(0), nil, o)); !slices.Equal(got, want) {
		t.Errorf("texts %q, want %q", got, want)
	}
	if got := texts(t, drawn(t, WriteSVG, fixture.Bare(), nil, Options{Links: Plain})); len(got) != 1 || !strings.Contains(got[0], "sketch") {
		t.Errorf("a sketch says %q", got)
	}
}

func TestLabelsOfNestedBoxesDoNotOverlap(t *testing.T) {
	p, err := newPicture(fixture.Avenue(0), nil, Options{})
	if err != nil {
		t.Fatal(err)
	}
	var taken []orb.Bound
	for i := range 4 {
		tag := p.placeTag(p.window.Pad(-float64(i)), orb.Point{60, 20}, taken)
		if slices.ContainsFunc(taken, tag.Intersects) || tag.Union(p.window) != p.window {
			t.Errorf("label %d at %v covers one of %v, or leaves the map", i, tag, taken)
		}
		taken = append(taken, tag)
	}
}

func TestBadOptions(t *testing.T) {
	for want, o := range map[string]Options{
		"width":            {Width: 50},
		"unknown":          {Links: 9},
		"needs a solution": {Links: Queue},
		"frame":            {Frame: orb.Bound{Max: orb.Point{1, math.NaN()}}},
		`box "empty"`:      {Boxes: []Box{{Label: "empty"}}},
	} {
		if err := WriteSVG(io.Discard, fixture.Avenue(0), nil, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestSVGLooksLikePNGInLibrsvg(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "rsvg-convert", "librsvg2-bin"))
	o := Options{Width: pageWidth, Frame: frame(0), Boxes: []Box{{"A", orb.Bound{Min: orb.Point{0.001, -0.001}, Max: orb.Point{0.003, 0.001}}}}}
	cmd.Stdin = bytes.NewReader(drawn(t, WriteSVG, fixture.Avenue(0), fixture.GreenWave(), o))
	rendered, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	theirs, ours := decode(t, rendered), decode(t, drawn(t, WritePNG, fixture.Avenue(0), fixture.GreenWave(), o))
	if theirs.Bounds() != ours.Bounds() {
		t.Fatalf("sizes %v and %v", theirs.Bounds(), ours.Bounds())
	}
	grey := func(c color.Color) int { return int(color.GrayModel.Convert(c).(color.Gray).Y) }
	inked, differing := 0, 0
	const mapBottom = 450 // Below it, the text depends on the fonts at hand.
	for y := range mapBottom {
		for x := range pageWidth {
			a, b := grey(theirs.At(x, y)), grey(ours.At(x, y))
			if min(a, b) < 200 {
				inked++
			}
			if max(a-b, b-a) > 64 {
				differing++
			}
		}
	}
	if inked < 5000 || differing > inked/50 {
		t.Errorf("%d of %d inked pixels differ", differing, inked)
	}
}
